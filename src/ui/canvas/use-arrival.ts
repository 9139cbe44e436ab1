import { useEffect, useMemo, useState } from "react";
import type { Scene } from "../../diagram/scene";
import { useEditor } from "../store";
import { isLarge } from "./state";

const NODES_IN_A_FRAME = 32;

/** The part of a scene that is on the page so far. A large one that has just been opened arrives over several frames. */
export function useArrival(scene: Scene): Scene {
  const opened = useEditor((state) => state.opened);
  const [progress, setProgress] = useState({ opened, count: 0 });
  const count = progress.opened === opened ? progress.count : 0;
  const total = isLarge(scene) ? scene.nodes.length : 0;
  useEffect(() => {
    if (count === Infinity) return;
    const next = count + NODES_IN_A_FRAME;
    const frame = requestAnimationFrame(() => setProgress({ opened, count: next < total ? next : Infinity }));
    return () => cancelAnimationFrame(frame);
  }, [opened, count, total]);
  return useMemo(() => {
    if (count >= total) return scene;
    const { nodes, arcs } = scene;
    return { ...scene, nodes: nodes.slice(0, count), arcs: arcs.slice(0, (arcs.length * count) / total) };
  }, [scene, count, total]);
}
