import { memo, type ReactNode, useContext } from "react";
import type { Scene, SceneNode } from "../../diagram/scene";
import { elementKey } from "../../model/element";
import { PresentationContext } from "../canvas/presentation";
import { type Comparison, compareElement, isHeadline, type Rivals } from "./agreement";
import { differenceText } from "./CheckMark";
import { useShownRivals } from "./rivals";

const LETTERS: Readonly<Record<string, string>> = { Throughput: "X", "Response time": "R", Utilization: "U", Use: "U" };

function Flag({ x, y, comparison }: { x: number; y: number; comparison: Comparison }): ReactNode {
  const text = `${LETTERS[comparison.measure.label] ?? ""} ${differenceText(comparison)}`.trim();
  const width = 5.6 * text.length + 8;
  return (
    <g className="check-flag" transform={`translate(${x - width + 4} ${y - 9})`}>
      <rect width={width} height={13} rx={6.5} />
      <text x={width / 2} y={9.6}>
        {text}
      </text>
    </g>
  );
}

const Flags = memo(function Flags({
  shape,
  x,
  y,
  rivals,
}: Pick<SceneNode, "shape"> & SceneNode["corner"] & { rivals: Rivals }): ReactNode {
  const keys = shape.parts.map(({ ref }) => elementKey(ref));
  return shape.parts.map(({ ref, box }, place) => {
    // An element's later parts are the ports that its calls leave from.
    if (keys.indexOf(keys[place]) < place) return null;
    // A task shares its top right corner with its last entry, whose figures tell the same.
    const [worst] = (ref.kind === "task" ? [] : compareElement(rivals, ref))
      .filter((comparison) => comparison.verdict === "disputed" && isHeadline(comparison))
      .sort((one, other) => other.gravity - one.gravity);
    // biome-ignore lint/suspicious/noArrayIndexKey: a faulty model may repeat a name.
    return worst && <Flag key={place} x={x + box.x + box.width} y={y + box.y} comparison={worst} />;
  });
});

/** Flags each element that is drawn in full and whose results simulation disputes, with how far the solver is off. */
export function CheckLayer({ scene }: { scene: Scene }): ReactNode {
  const rivals = useShownRivals();
  const { detailed } = useContext(PresentationContext);
  if (!rivals) return null;
  return scene.nodes
    .filter(({ box }) => detailed(box))
    .map(({ id, shape, corner }) => <Flags key={id} shape={shape} {...corner} rivals={rivals} />);
}
