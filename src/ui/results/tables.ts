import { workName } from "../../insight/work-name";
import { findElement } from "../../model/edit";
import type { ElementRef } from "../../model/element";
import type { Model } from "../../model/model";
import type { Results } from "../../model/results";
import { describeLink } from "../inspector/sentences";

export interface ResultRow {
  readonly ref: ElementRef;
  /** Under the table's `headings`. */
  readonly names: readonly string[];
}

export interface ResultTable {
  readonly label: string;
  readonly kind: ElementRef["kind"];
  readonly headings: readonly string[];
  readonly rows: readonly ResultRow[];
}

const CALL_KINDS = { sync: "Synchronous", async: "Asynchronous" };

/** The tables that these results have rows for. */
export function tablesOf(model: Model, results: Results): ResultTable[] {
  const named = (
    label: string,
    heading: string,
    kind: "task" | "processor" | "group" | "decision",
    rows: readonly { name: string }[],
  ): ResultTable => ({
    label,
    kind,
    headings: [heading],
    rows: rows.map(({ name }) => ({ ref: { kind, name }, names: [name] })),
  });
  const tables: ResultTable[] = [
    {
      label: "Entries",
      kind: "entry",
      headings: ["Entry", "Task"],
      rows: results.entries.map(({ name, task }) => ({ ref: { kind: "entry", name }, names: [name, task] })),
    },
    named("Tasks", "Task", "task", results.tasks),
    named("Processors", "Processor", "processor", results.processors),
    named("Groups", "Group", "group", results.groups),
    {
      label: "Calls",
      kind: "call",
      headings: ["From", "To", "Kind"],
      rows: results.calls.map(({ call }) => ({
        ref: call,
        names:
          call.kind === "call"
            ? [workName(call.from), call.to, CALL_KINDS[call.call]]
            : [call.from, call.to, "Forwarding"],
      })),
    },
    {
      label: "Phases",
      kind: "phase",
      headings: ["Entry", "Phase"],
      rows: results.entries.flatMap(({ name, phases }) =>
        phases.map(
          ({ phase }): ResultRow => ({ ref: { kind: "phase", entry: name, phase }, names: [name, String(phase)] }),
        ),
      ),
    },
    {
      label: "Activities",
      kind: "activity",
      headings: ["Activity", "Task"],
      rows: results.activities.map(({ name, task }) => ({
        ref: { kind: "activity", task, name },
        names: [name, task],
      })),
    },
    {
      label: "Joins",
      kind: "precedence",
      headings: ["Join", "Task"],
      rows: results.joins.map(({ task, precedence: index }) => {
        const ref = { kind: "precedence", task, index } as const;
        const link = findElement(model, ref);
        return { ref, names: [link ? describeLink(link) : "", task] };
      }),
    },
    named("Decisions", "Decision", "decision", results.decisions),
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}
