import { type ReactNode, useMemo } from "react";
import type { Scene } from "../../diagram";
import { type Comparison, compareElement, isHeadline } from "./agreement";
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

/** Flags each element on the diagram whose results simulation disputes, with how far the solver is off. */
export function CheckLayer({ scene }: { scene: Scene }): ReactNode {
  const rivals = useShownRivals();
  return useMemo(() => {
    if (!rivals) return null;
    return scene.nodes.flatMap(({ id, shape, corner }) =>
      shape.parts.flatMap(({ ref, box }, place) => {
        // A task shares its top right corner with its last entry, whose figures tell the same.
        const [worst] = (ref.kind === "task" ? [] : compareElement(rivals, ref))
          .filter((comparison) => comparison.verdict === "disputed" && isHeadline(comparison))
          .sort((one, other) => other.gravity - one.gravity);
        const key = `${id} ${place}`;
        return worst ? <Flag key={key} x={corner.x + box.x + box.width} y={corner.y + box.y} comparison={worst} /> : [];
      }),
    );
  }, [scene, rivals]);
}
