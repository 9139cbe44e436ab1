import { diagramSvg } from "../diagram";
import { escapeXml } from "../formats/lqnx/print-xml";
import { writeLqnx } from "../formats/lqnx/write";
import { formatNumber, formatPercent } from "../formats/numbers";
import { columnTitle, describeRun, resultTables, type Table, type TableCell } from "../formats/results/tables";
import { findBottleneck } from "../insight/bottleneck";
import { describeElement } from "../model/element";
import type { Model } from "../model/model";
import type { Results } from "../model/results";
import { inputTables } from "./inputs";
import { STYLE } from "./style";

function cellHtml(cell: TableCell = ""): string {
  if (typeof cell === "string") return escapeXml(cell);
  return (
    formatNumber(cell.value) +
    (cell.interval === undefined ? "" : ` <small>± ${formatNumber(cell.interval, 2)}</small>`)
  );
}

function tableHtml({ title, columns, rows }: Table, timeUnit: string | undefined): string {
  const classes = columns.map(({ kind }) => (kind === "name" ? ' class="name"' : ""));
  const head = columns.map(
    (column, index) => `<th scope="col"${classes[index]}>${escapeXml(columnTitle(column, timeUnit))}</th>`,
  );
  const body = rows.map(
    (row) => `<tr>${row.map((cell, index) => `<td${classes[index]}>${cellHtml(cell)}</td>`).join("")}</tr>\n`,
  );
  return `<div class="table"><table><caption>${escapeXml(title)}</caption>\n<thead><tr>${head.join("")}</tr></thead>\n<tbody>\n${body.join("")}</tbody></table></div>`;
}

const paragraph = (kind: string, text: string | undefined): string =>
  text ? `<p class="${kind}">${escapeXml(text)}</p>` : "";

function finding(model: Model, results: Results): string | undefined {
  const bottleneck = findBottleneck(model, results);
  if (!bottleneck) return undefined;
  const busy = `${describeElement(bottleneck.element)}, at ${formatPercent(bottleneck.saturation)} of its capacity`;
  return bottleneck.saturated
    ? `The bottleneck is ${busy}.`
    : `Nothing is saturated. The first limit in sight is ${busy}.`;
}

function summary(model: Model, results: Results): string[] {
  return [
    paragraph(results.converged ? "muted" : "warning", describeRun(results)),
    paragraph("finding", finding(model, results)),
    ...results.diagnostics.map(({ severity, message }) =>
      paragraph(severity === "note" ? "muted" : "warning", message),
    ),
  ];
}

/** One HTML file with the diagram, the results and the model that gave them. It has no script and loads nothing. */
export function writeReport(model: Model, results?: Results): string {
  const tables = (list: readonly Table[]): string[] => list.map((table) => tableHtml(table, model.timeUnit));
  const name = escapeXml(model.name);
  const source = writeLqnx(model)
    .split("\n")
    .map((line) => escapeXml(line).replaceAll("&quot;", '"'));
  const parts = [
    '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">\n<meta name="generator" content="Strata">',
    `<title>${name}</title>\n<style>${STYLE}</style>\n</head>\n<body>\n<main>\n<h1>${name}</h1>`,
    paragraph("muted", model.description),
    paragraph("muted", model.settings.comment),
    ...(results ? summary(model, results) : [paragraph("muted", "The model has not been solved.")]),
    `<figure>${diagramSvg(model, { results })}</figure>`,
    ...(results ? ["<h2>Results</h2>", ...tables(resultTables(model, results))] : []),
    "<h2>Model</h2>",
    ...tables(inputTables(model)),
    `<details><summary>The model as LQNX</summary><pre>${source.join("\n")}</pre></details>`,
    "</main>\n</body>\n</html>\n",
  ];
  return parts.filter(Boolean).join("\n");
}
