import type { Picture } from "../controls/picture";

const SVG = "http://www.w3.org/2000/svg";
const FONT = "Inter, Helvetica, Arial, sans-serif";

function create(name: string, attributes: Readonly<Record<string, string | number>>): Element {
  const element = document.createElementNS(SVG, name);
  for (const [attribute, value] of Object.entries(attributes)) element.setAttribute(attribute, String(value));
  return element;
}

/** The chart as it stands, legend included, as an SVG file that needs no style sheet. */
export function pictureOf(chart: HTMLElement): Picture {
  const { left, top, width, height } = chart.getBoundingClientRect();
  const root = create("svg", { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": FONT });
  root.append(create("rect", { width, height, fill: "var(--surface)" }));
  for (const part of chart.querySelectorAll(".chart-legend svg, .chart-legend span, .recharts-wrapper > svg")) {
    const box = part.getBoundingClientRect();
    const group = create("g", { transform: `translate(${box.left - left} ${box.top - top})` });
    if (part instanceof SVGElement) group.append(...[...part.childNodes].map((child) => child.cloneNode(true)));
    else
      group
        .appendChild(create("text", { y: box.height / 2 + 4, "font-size": 11, fill: "var(--text)" }))
        .append(part.textContent ?? "");
    root.append(group);
  }
  for (const probe of root.querySelectorAll(".chart-probe")) probe.remove();
  const style = getComputedStyle(chart);
  for (const attribute of [...root.querySelectorAll("*")].flatMap((element) => [...element.attributes])) {
    attribute.value = attribute.value.replace(
      /var\((--[\w-]+)(?:,([^)]*))?\)/g,
      (_, token, otherwise = "") => style.getPropertyValue(token).trim() || otherwise,
    );
  }
  return { svg: new XMLSerializer().serializeToString(root), width, height };
}
