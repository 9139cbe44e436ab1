import { useViewportStore } from "@xyflow/react";
import { useEffect, useMemo, useState } from "react";
import { FAR_ZOOM } from "../../diagram/far-view";
import { type Box, overlaps } from "../../diagram/geometry";
import { nextTiles, TILE, tilesIn } from "../../diagram/tiles";
import { currentScene } from "./state";

export interface Detail {
  readonly far: boolean;
  /** Whether what lies in this box is drawn in full. */
  detailed(box: Box): boolean;
}

/** A large diagram is drawn in full only in and around the view, and gains or loses detail a little in each frame. */
export function useDetail(large: boolean): Detail {
  const far = useViewportStore(({ transform }) => transform[2] < FAR_ZOOM);
  // A text, so that it changes only when the view enters other tiles.
  const edges = useViewportStore(({ transform: [x, y, zoom], width, height }) =>
    large && zoom >= FAR_ZOOM
      ? [-x, -y, width - x, height - y].map((edge, at) => Math.round(edge / zoom / TILE) + (at < 2 ? -1 : 1)).join()
      : "",
  );
  const [tiles, setTiles] = useState<readonly Box[]>([]);
  useEffect(() => {
    const [left, top, right, bottom] = edges.split(",").map(Number);
    const wanted = edges ? tilesIn({ left, top, right, bottom }) : [];
    const frame = requestAnimationFrame(() => setTiles(nextTiles(tiles, wanted, currentScene().nodes)));
    return () => cancelAnimationFrame(frame);
  }, [edges, tiles]);
  return useMemo(
    () => ({ far, detailed: (box) => (large ? tiles.some((tile) => overlaps(tile, box)) : !far) }),
    [far, large, tiles],
  );
}
