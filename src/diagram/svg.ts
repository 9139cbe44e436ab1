import { escapeXml } from "../formats/lqnx/print-xml";
import type { Model } from "../model/model";
import type { Results } from "../model/results";
import { type Box, bottomOf, boundsOf, centreOf, grown, type Point } from "./geometry";
import { baselineOf, isText, type Mark, type TextMark, textAt } from "./marks";
import { fontStyles, inkStyles, PALETTES, type Style, type Theme } from "./palette";
import { tidy } from "./paths";
import { readingsOf } from "./readings";
import { bottleneckMarks, captionMarks, partMarks } from "./result-marks";
import { buildScene } from "./scene";
import { FONT_FAMILY, FONTS, textWidth, wrap } from "./text";

export interface SvgOptions {
  /** They must be results of this model. */
  readonly results?: Results;
  /** `light` when absent. `print` is black on white. */
  readonly theme?: Theme;
  /** Leaves out the background. */
  readonly transparent?: boolean;
}

export interface Figure {
  /** A whole SVG document, which can also stand inside HTML. */
  readonly svg: string;
  readonly width: number;
  readonly height: number;
}

const MARGIN = 16;

function attributes(style: Style): string {
  return Object.entries(style)
    .map(([name, value]) => ` ${name}="${value}"`)
    .join("");
}

/** Says what the letters mean and where the figures come from, since a figure is read far from its editor. */
function legendMarks({ method, converged, simulation }: Results, marks: readonly Mark[], drawing: Box): TextMark[] {
  const meanings = { U: "utilization", X: "throughput", R: "response time", S: "service time" };
  const texts = marks.filter(isText).flatMap(({ font, text }) => (font === "result" ? text.split(" · ") : []));
  const key = Object.entries(meanings).filter(([letter]) => texts.some((text) => text.startsWith(`${letter} `)));
  const source = [
    `Method: ${method}`,
    ...(simulation ? [`±${Number(simulation.precision.toPrecision(2))}% at 95% confidence`] : []),
  ];
  const paragraphs = [
    key.map((pair) => pair.join(" ")).join(" · "),
    `${converged ? "" : "NOT CONVERGED. "}${source.join(", ")}`,
  ];
  return paragraphs
    .flatMap((paragraph) => (paragraph ? wrap(paragraph, "detail", Math.max(drawing.width, 280)) : []))
    .map((text, line) =>
      textAt(
        { font: "detail", text },
        { x: drawing.x + textWidth(text, "detail") / 2, y: bottomOf(drawing) + 26 + 15 * line },
      ),
    );
}

/** The diagram as plain paths and text, with no style sheet, script or marker, so that any drawing program reads it. */
export function drawFigure(model: Model, { results, theme = "light", transparent }: SvgOptions = {}): Figure {
  const scene = buildScene(model, { results: results !== undefined });
  const palette = PALETTES[theme];
  const [inks, fonts] = [inkStyles(palette), fontStyles(palette)];
  const draw = (mark: Mark): string => {
    if (!isText(mark)) return `<path d="${mark.path}"${attributes(inks[mark.ink])}/>`;
    const place = { x: tidy(centreOf(mark.box).x), y: tidy(baselineOf(mark)), "font-size": FONTS[mark.font].size };
    return `<text${attributes({ ...place, ...fonts[mark.font] })}>${escapeXml(mark.text)}</text>`;
  };
  const group = (marks: readonly Mark[], at?: Point): string =>
    marks.length === 0
      ? ""
      : `<g${at ? ` transform="translate(${tidy(at.x)} ${tidy(at.y)})"` : ""}>${marks.map(draw).join("")}</g>\n`;

  const readings = results && readingsOf(model, results);
  const nodes = scene.nodes.map(({ shape, corner }) => ({
    corner,
    marks: shape.parts.flatMap((part) => partMarks(part, readings?.of(part.ref))),
  }));
  const bottleneck = readings && bottleneckMarks(scene, readings);
  const drawing = boundsOf([scene.bounds, ...(bottleneck ? [bottleneck.box] : [])]);
  const legend = results
    ? legendMarks(
        results,
        nodes.flatMap(({ marks }) => marks),
        drawing,
      )
    : [];
  const frame = grown(boundsOf([drawing, ...legend.map(({ box }) => box)]), MARGIN);
  const [x, y, width, height] = [
    Math.floor(frame.x),
    Math.floor(frame.y),
    Math.ceil(frame.width),
    Math.ceil(frame.height),
  ];
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `${x} ${y} ${width} ${height}`,
    role: "img",
    "font-family": FONT_FAMILY,
    "text-anchor": "middle",
    "text-rendering": "geometricPrecision",
    "stroke-linejoin": "round",
  };
  const svg = [
    `<svg${attributes(root)}>\n<title>${escapeXml(model.name)}</title>\n`,
    transparent ? "" : `<rect${attributes({ x, y, width, height, fill: palette.paper })}/>\n`,
    ...nodes.map(({ marks, corner }) => group(marks, corner)),
    ...(bottleneck?.outlines ?? []).map((outline) => group([outline.mark], outline)),
    ...scene.arcs.map(({ marks }) => group(marks)),
    ...scene.arcs.map((arc) => group(captionMarks(arc, readings))),
    group(bottleneck?.tag ?? []),
    group(legend),
    "</svg>\n",
  ].join("");
  return { svg, width, height };
}

export function diagramSvg(model: Model, options?: SvgOptions): string {
  return drawFigure(model, options).svg;
}
