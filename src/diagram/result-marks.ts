import { elementKey } from "../model/element";
import { type Box, bottomOf, boxAround, centreOf, moved, rightOf } from "./geometry";
import { LabelPlacer } from "./label-places";
import { isText, type Mark, type Part, textAt } from "./marks";
import { ellipse, parallelogram, roundedBox } from "./paths";
import type { Reading, Readings } from "./readings";
import type { Scene, SceneArc } from "./scene";
import { LINE, nameText } from "./shapes/shape";
import { textWidth } from "./text";

/** Results as marks, in the room that the scene keeps for them. */

function slotMarks(slot: Box | undefined, reading: Reading | undefined): Mark[] {
  if (!slot || !reading) return [];
  const step = slot.height / Math.round(slot.height / LINE);
  return reading.lines.flatMap((wordings, line) => {
    const text = wordings.find((wording) => textWidth(wording, "result") <= slot.width);
    return text === undefined
      ? []
      : [textAt({ font: "result", text }, { x: centreOf(slot).x, y: slot.y + (line + 0.5) * step })];
  });
}

export function gaugeMarks({ gauge }: Pick<Part, "gauge">, reading?: Reading): Mark[] {
  if (!gauge || !reading?.level) return [];
  const path =
    gauge.shape === "bar"
      ? parallelogram(gauge.box, gauge.slant, reading.level)
      : ellipse(gauge.box, Math.min(reading.level, 0.9995));
  return [{ ink: reading.saturated ? "overload" : "load", path }];
}

/** All marks of a part: its shapes, the fill of its utilization, and then its texts. */
export function partMarks(part: Part, reading?: Reading): readonly Mark[] {
  if (!reading) return part.marks;
  const shapes = part.marks.filter((mark) => !isText(mark));
  return [...shapes, ...gaugeMarks(part, reading), ...part.marks.filter(isText), ...slotMarks(part.slot, reading)];
}

/** An arc's label, with the solved probability if it is a decision's path. */
export function captionMarks({ caption, path, refs: [ref] }: SceneArc, readings?: Readings): readonly Mark[] {
  const reading = path && ref.kind === "decision" ? readings?.ofPath(ref.name, path) : undefined;
  return [...(caption?.marks ?? []), ...slotMarks(caption?.slot, reading)];
}

export interface BottleneckMarks {
  /** A heavy outline wherever the element is drawn, each from the corner of its node. */
  readonly outlines: readonly { readonly x: number; readonly y: number; readonly mark: Mark }[];
  readonly tag: readonly Mark[];
  readonly box: Box;
}

/** Marks the bottleneck by a word and a heavy outline, so that it shows without colour. `scale` is for the view from afar. */
export function bottleneckMarks(scene: Scene, { bottleneck }: Readings, scale = 1): BottleneckMarks | undefined {
  if (!bottleneck) return undefined;
  const key = elementKey(bottleneck.element);
  const places = scene.nodes.flatMap((node) =>
    node.shape.parts
      .filter(({ ref }) => ref.kind === bottleneck.element.kind && elementKey(ref) === key)
      .map((part) => ({ node, part })),
  );
  if (places.length === 0) return undefined;
  const [{ node, part }] = places;
  const own = node.id === key;
  const name = bottleneck.saturated ? "bottleneck" : "busiest";
  const text = own ? name : `${name}: ${nameText(bottleneck.element.name)}`;
  const size = { width: (textWidth(text, "tag") + 14) * scale, height: 17 * scale };
  const { box: host } = node;
  const below = bottomOf(host) + 4 + size.height / 2;
  const level = centreOf(moved(part.gauge?.box ?? part.box, node.corner)).y;
  const centres = [
    { x: centreOf(host).x, y: below },
    { x: rightOf(host) - size.width / 2 - 10, y: below },
    { x: host.x + size.width / 2, y: below },
    { x: host.x - size.width / 2 - 4, y: level },
    { x: rightOf(host) + size.width / 2 + 4, y: level },
    { x: rightOf(host) + size.width / 2 - 10, y: below },
    { x: host.x - size.width / 2 + 10, y: below },
  ];
  const placer = new LabelPlacer(
    [...scene.nodes.map(({ solid }) => solid), ...scene.arcs.flatMap(({ caption }) => caption?.box ?? [])],
    scene.arcs.map(({ line }) => line),
  );
  const box = placer.choose(centres.map((centre) => boxAround(centre, size)));
  const outlines = places.map((place) => ({
    ...place.node.corner,
    mark: { ink: own ? "bottleneck" : "bottleneckBadge", path: place.part.outline } as const,
  }));
  return {
    outlines: bottleneck.saturated && (own || scale === 1) ? outlines : [],
    tag: [
      { ink: bottleneck.saturated ? "tag" : "quietTag", path: roundedBox(box, size.height / 2) },
      textAt({ font: "tag", text, scale }, centreOf(box)),
    ],
    box,
  };
}
