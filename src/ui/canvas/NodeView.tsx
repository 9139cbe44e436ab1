import type { Node, NodeProps } from "@xyflow/react";
import { memo, type ReactNode, useContext } from "react";
import { farMarks } from "../../diagram/far-view";
import { bottomOf, centreOf } from "../../diagram/geometry";
import type { Part } from "../../diagram/marks";
import type { Reading, Readings } from "../../diagram/readings";
import { partMarks } from "../../diagram/result-marks";
import type { SceneNode } from "../../diagram/scene";
import type { Shape } from "../../diagram/shapes/shape";
import { describeElement, elementKey } from "../../model/element";
import { Marks } from "./Marks";
import { PresentationContext } from "./presentation";

export type FlowNode = Node<{ node: SceneNode }, "shape">;

export function tooltipOf({ ref }: Pick<Part, "ref">, reading: Reading | undefined, stale: boolean): string {
  const name = describeElement(ref).replace(/^./, (letter) => letter.toUpperCase());
  return reading && !stale ? `${name}: ${reading.words}` : name;
}

interface DrawingProps {
  shape: Shape;
  detailed: boolean;
  readings?: Readings;
  stale: boolean;
  path?: ReadonlySet<string>;
}

function PartView({ part, detailed, shape, readings, stale, path }: DrawingProps & { part: Part }): ReactNode {
  const { ref, box } = part;
  const key = elementKey(ref);
  const reading = readings?.of(ref);
  // A drag that starts on a caller is one of `startWiring`; anywhere else it moves the node.
  const calls = box.width > 0 && (ref.kind === "entry" || ref.kind === "activity");
  const classes = ["part", calls && `caller ${ref.kind} nodrag nopan`, path && !path.has(key) && "dimmed"];
  return (
    <g className={classes.filter(Boolean).join(" ")} data-element={key}>
      <title>{tooltipOf(part, reading, stale)}</title>
      {(ref.kind === "precedence" || ref.kind === "group") && <path className="reach" d={part.outline} />}
      {ref.kind === "group" && <rect className="grip" width={part.slot?.width ?? 80} height={box.height} />}
      {ref.kind === "processor" && part !== shape.parts[0] && <path className="grip" d={part.outline} />}
      <Marks marks={detailed ? partMarks(part, reading) : farMarks(shape, reading)} />
      {calls && (
        <g
          className="port"
          transform={`translate(${centreOf(box).x - (ref.kind === "entry" ? 4 : 0)} ${bottomOf(box)})`}
        >
          {ref.kind === "activity" && <circle className="grip" r={6} cy={1} />}
          <circle className="dot" r={3.5} />
        </g>
      )}
    </g>
  );
}

const Drawing = memo(function Drawing(props: DrawingProps): ReactNode {
  const { box, parts } = props.shape;
  return (
    <svg
      className={props.detailed ? "drawing" : "drawing far"}
      aria-hidden
      width={box.width}
      height={box.height}
      viewBox={`${box.x} ${box.y} ${box.width} ${box.height}`}
    >
      {(props.detailed ? parts : parts.slice(0, 1)).map((part, at) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a faulty model may repeat a name.
        <PartView key={at} part={part} {...props} />
      ))}
    </svg>
  );
});

/** A task, processor, decision, group or note, as a node of React Flow. */
export const NodeView = memo(function NodeView({ data: { node } }: NodeProps<FlowNode>): ReactNode {
  const { readings, stale, path, detailed } = useContext(PresentationContext);
  return <Drawing shape={node.shape} detailed={detailed(node.box)} readings={readings} stale={stale} path={path} />;
});
