import { type ReactNode, useContext, useMemo } from "react";
import { moved, type Point, rightOf } from "../../diagram/geometry";
import { arrow } from "../../diagram/marks";
import { polyline, roundedBox, roundedLine } from "../../diagram/paths";
import { bottleneckMarks } from "../../diagram/result-marks";
import { drawnAs, type Scene, type SceneArc } from "../../diagram/scene";
import { type ElementRef, elementKey } from "../../model/element";
import { groupBy } from "../../model/group-by";
import { useDiagnostics, useEditor } from "../store";
import { CANVAS_LAYERS } from "./layers";
import { Marks } from "./Marks";
import { PresentationContext } from "./presentation";
import { keysOf, useCanvas } from "./state";
import { partsOf } from "./targets";

/** What is drawn over the diagram: the bottleneck, faults, the selection, and the gesture under way. */

const at = ({ x, y }: Point): string => `translate(${x} ${y})`;

function arcsOf(scene: Scene, refs: readonly ElementRef[]): SceneArc[] {
  const keys = keysOf(refs.filter(({ kind }) => kind === "call" || kind === "forward"));
  return keys.size === 0 ? [] : scene.arcs.filter((arc) => arc.refs.some((ref) => keys.has(elementKey(ref))));
}

function Outlines({
  scene,
  refs,
  className,
}: {
  scene: Scene;
  refs: readonly ElementRef[];
  className: string;
}): ReactNode {
  const parts = [...keysOf(refs.map(drawnAs))].flatMap((key) =>
    partsOf(scene, key).map((place, copy) => ({ ...place, id: `${key}:${copy}` })),
  );
  return (
    <g className={className}>
      {parts.map(({ node, part, id }) => (
        <path key={id} transform={at(node.corner)} d={part.outline} />
      ))}
      {arcsOf(scene, refs).map(({ id, lead, line, caption }) => (
        <g key={id}>
          <path d={roundedLine([...lead, ...line.slice(1)], 14)} />
          {caption && <path className="plate" d={roundedBox(caption.box, 3)} />}
          {caption && (
            <g className="unmarked">
              <Marks marks={caption.marks.slice(1)} />
            </g>
          )}
        </g>
      ))}
    </g>
  );
}

function Bottleneck({ scene }: { scene: Scene }): ReactNode {
  const { readings, stale, far } = useContext(PresentationContext);
  const marks = useMemo(() => readings && bottleneckMarks(scene, readings, far ? 2.2 : 1), [scene, readings, far]);
  if (!marks || stale) return null;
  return (
    <g className="bottleneck" data-testid="bottleneck">
      {marks.outlines.map((outline) => (
        <g key={at(outline)} transform={at(outline)}>
          <Marks marks={[outline.mark]} />
        </g>
      ))}
      <Marks marks={marks.tag} />
    </g>
  );
}

/** Where the sign of a fault goes. What a folded task hides is marked on the task. */
function signPlace(scene: Scene, ref: ElementRef): Point | undefined {
  const box = arcsOf(scene, [ref])[0]?.caption?.box;
  if (box) return { x: rightOf(box) + 7, y: box.y };
  const [place] = partsOf(scene, elementKey(drawnAs(ref)));
  if (!place) return "task" in ref ? signPlace(scene, { kind: "task", name: ref.task }) : undefined;
  const own = moved(place.part.box, place.node.corner);
  if (ref.kind === "task") return { x: own.x, y: own.y + own.height };
  return {
    x: rightOf(own) - (ref.kind === "processor" ? own.width / 8 : 2),
    y: own.y + (ref.kind === "processor" ? 4 : 0),
  };
}

const MOST_SIGNS = 100;

function Faults({ scene }: { scene: Scene }): ReactNode {
  const diagnostics = useDiagnostics();
  const faults = useMemo(() => {
    const found = diagnostics.flatMap(({ element, severity, message }) =>
      element && severity !== "note" ? [{ ref: drawnAs(element), severity, message }] : [],
    );
    return [...groupBy(found, ({ ref }) => elementKey(ref))].slice(0, MOST_SIGNS).map(([key, own]) => ({
      key,
      ref: own[0].ref,
      wrong: own.some(({ severity }) => severity === "error"),
      text: own.map(({ message }) => message).join("\n"),
    }));
  }, [diagnostics]);
  return (
    <>
      <Outlines scene={scene} className="faulty" refs={faults.filter(({ wrong }) => wrong).map(({ ref }) => ref)} />
      {faults.map(({ key, ref, wrong, text }) => {
        const place = signPlace(scene, ref);
        return (
          place && (
            <g key={key} className={wrong ? "sign error" : "sign warning"} transform={at(place)} data-fault={key}>
              <title>{text}</title>
              <path d={wrong ? "M0-7A7 7 0 0 0 0 7A7 7 0 0 0 0-7Z" : "M0-8L8 6H-8Z"} />
              <path className="glyph" d="M0-3.2V.6M0 3.4V3.5" />
            </g>
          )
        );
      })}
    </>
  );
}

/** The ends of the selected arc, and the grip that moves the selected entry. */
function Handles({ scene, selected }: { scene: Scene; selected: ElementRef }): ReactNode {
  const handle = (kind: string, point: Point, title: string, arc?: SceneArc): ReactNode => (
    <g key={`${kind}:${arc?.id}`} className="handle nopan" transform={at(point)} data-handle={kind} data-arc={arc?.id}>
      <title>{title}</title>
      {/* Clear of the entry's name, from which the next call is drawn. */}
      <circle className="grip" r={11} cy={kind === "head" ? -7 : 0} />
      {kind === "entry" ? <path d="M-9-4.5h18v9h-18zM-5-1.2H5M-5 1.2H5" /> : <circle r={4.5} />}
    </g>
  );
  if (selected.kind === "entry") {
    const [place] = partsOf(scene, elementKey(selected));
    return (
      place &&
      handle(
        "entry",
        moved({ x: place.part.box.x + 20, y: -2 }, place.node.corner),
        "Drag to move the entry to another task",
      )
    );
  }
  const paths = scene.arcs.filter(({ path, from }) => path && from.node === elementKey(selected));
  return [...arcsOf(scene, [selected]), ...paths].flatMap((arc) => [
    !arc.path && handle("tail", arc.lead[0], "Drag to another caller", arc),
    handle("head", arc.line[arc.line.length - 1], "Drag to another entry", arc),
  ]);
}

function Gesture({ scene }: { scene: Scene }): ReactNode {
  const [guides, wire, target] = [
    useCanvas((state) => state.dragged?.guides),
    useCanvas((state) => state.wire),
    useCanvas(({ hint }) => (hint?.refused ? undefined : hint?.target)),
  ];
  const ghost = useCanvas((state) => state.ghost);
  const [held] = ghost ? partsOf(scene, elementKey(ghost.ref)) : [];
  return (
    <>
      {ghost && held && (
        <g className="ghost" transform={at(moved(held.node.corner, ghost.by))}>
          <Marks marks={held.part.marks} />
        </g>
      )}
      {guides && <path className="guide" d={guides.map(polyline).join("")} />}
      {target && <Outlines scene={scene} className="drop-target" refs={[target]} />}
      {wire && (
        <g className="wire">
          <Marks marks={arrow(wire, "sync")} />
        </g>
      )}
    </>
  );
}

export function Highlights({ scene, selection }: { scene: Scene; selection: readonly ElementRef[] }): ReactNode {
  const idle = useCanvas(({ wire, dragged, editing }) => !wire && !dragged && !editing);
  const single = useEditor((state) => state.selection.length === 1);
  return (
    <svg className="drawing layer highlights" aria-hidden>
      <Bottleneck scene={scene} />
      <Outlines scene={scene} className="selection" refs={selection} />
      <Faults scene={scene} />
      {CANVAS_LAYERS.map((Layer, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: the list never changes.
        <Layer key={index} scene={scene} />
      ))}
      {idle && single && selection.length === 1 && <Handles scene={scene} selected={selection[0]} />}
      <Gesture scene={scene} />
    </svg>
  );
}
