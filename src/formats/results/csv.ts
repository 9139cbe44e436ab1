import type { ElementRef } from "../../model/element";
import type { Model } from "../../model/model";
import type { Results } from "../../model/results";
import { type Cell, toCsv } from "../csv";
import { roundResult } from "../numbers";
import { walk } from "../walk";
import { ResultAttributes } from "./attributes";

const HEADER = ["kind", "task", "name", "phase", "to", "result", "value", "conf-95"];

/** The columns from "kind" to "to". A call goes by the entry or activity that makes it. */
function identify(ref: ElementRef, taskOf: ReadonlyMap<string, string>): Cell[] {
  switch (ref.kind) {
    case "model":
      return [];
    case "task":
      return [ref.kind, ref.name, ref.name, "", ""];
    case "entry":
      return [ref.kind, taskOf.get(ref.name), ref.name, "", ""];
    case "phase":
      return [ref.kind, taskOf.get(ref.entry), ref.entry, ref.phase, ""];
    case "activity":
      return [ref.kind, ref.task, ref.name, "", ""];
    case "precedence":
      return ["join", ref.task, ref.index + 1, "", ""];
    case "call":
      return [`${ref.call}-call`, ...identify(ref.from, taskOf).slice(1, 4), ref.to];
    case "forward":
      return ["forwarding", taskOf.get(ref.from), ref.from, "", ref.to];
    default:
      return [ref.kind, "", ref.name, "", ""];
  }
}

/** One row for each figure, under the names that results have in LQNX: the form that pivot tables and data frames take. */
export function writeCsv(model: Model, results: Results): string {
  const attributes = new ResultAttributes(model, results);
  const taskOf = new Map(model.tasks.flatMap((task) => task.entries.map(({ name }) => [name, task.name] as const)));
  const rows: Cell[][] = [HEADER, ["model", "", model.name, "", "", "converged", Number(results.converged), ""]];
  walk(model, (_visited, ref) => {
    for (const [result, figure] of Object.entries(attributes.of(ref))) {
      if (figure)
        rows.push([
          ...identify(ref, taskOf),
          result,
          roundResult(figure.value),
          figure.interval && roundResult(figure.interval),
        ]);
    }
  });
  return toCsv(rows);
}
