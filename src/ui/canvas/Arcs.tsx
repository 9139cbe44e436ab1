import { memo, type ReactNode, useContext } from "react";
import { polyline } from "../../diagram/paths";
import type { Readings } from "../../diagram/readings";
import { captionMarks } from "../../diagram/result-marks";
import type { SceneArc } from "../../diagram/scene";
import { elementKey } from "../../model/element";
import { Marks } from "./Marks";
import { tooltipOf } from "./NodeView";
import { PresentationContext } from "./presentation";

interface ArcProps {
  arc: SceneArc;
  dimmed: boolean;
  far?: boolean;
  readings?: Readings;
  stale?: boolean;
}

const signatures = new WeakMap<SceneArc, string>();

/** Each edit routes all arcs anew, but most come out as they were. */
function signatureOf(arc: SceneArc): string {
  const signature = signatures.get(arc) ?? JSON.stringify([arc.marks, arc.caption?.marks, arc.refs[0]]);
  signatures.set(arc, signature);
  return signature;
}

function alike(one: ArcProps, other: ArcProps): boolean {
  const same =
    one.dimmed === other.dimmed &&
    one.far === other.far &&
    one.readings === other.readings &&
    one.stale === other.stale;
  return same && (one.arc === other.arc || signatureOf(one.arc) === signatureOf(other.arc));
}

function attributesOf({ arc, dimmed, far }: ArcProps): Record<string, string> {
  const className = `arc nopan${dimmed ? " dimmed" : ""}${far ? " far" : ""}`;
  return { className, "data-arc": arc.id, ...(arc.style !== "host" && { "data-element": elementKey(arc.refs[0]) }) };
}

const Line = memo(function Line(props: ArcProps): ReactNode {
  const { line, marks, style } = props.arc;
  return (
    <g {...attributesOf(props)}>
      {style !== "host" && <path className="reach" d={polyline(line)} />}
      <Marks marks={marks} />
    </g>
  );
}, alike);

const Caption = memo(function Caption(props: ArcProps): ReactNode {
  const { arc, readings, stale = false } = props;
  return (
    <g {...attributesOf(props)} data-caption>
      <title>{tooltipOf({ ref: arc.refs[0] }, readings?.of(arc.refs[0]), stale)}</title>
      <Marks marks={captionMarks(arc, readings)} />
    </g>
  );
}, alike);

/** All arcs in one SVG, with the labels above all lines. */
export const Arcs = memo(function Arcs({ arcs }: { arcs: readonly SceneArc[] }): ReactNode {
  const { readings, stale, path, detailed } = useContext(PresentationContext);
  const dimmed = ({ refs, style, from }: SceneArc): boolean =>
    path !== undefined && !(style === "host" ? path.has(from.node) : refs.some((ref) => path.has(elementKey(ref))));
  return (
    <svg className="drawing layer" aria-hidden>
      <g>
        {arcs.map((arc) => (
          <Line key={arc.id} arc={arc} dimmed={dimmed(arc)} far={!detailed(arc.box)} />
        ))}
      </g>
      <g>
        {arcs.map(
          (arc) =>
            arc.caption &&
            detailed(arc.caption.box) && (
              <Caption key={arc.id} arc={arc} dimmed={dimmed(arc)} readings={readings} stale={stale} />
            ),
        )}
      </g>
    </svg>
  );
});
