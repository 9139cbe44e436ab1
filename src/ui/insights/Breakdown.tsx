import { type ReactNode, useMemo, useState } from "react";
import { breakdownsOf, type Part } from "../../insight/breakdown";
import { sourcesOf } from "../../insight/workload";
import { groupBy } from "../../model/group-by";
import type { Model } from "../../model/model";
import type { Results } from "../../model/results";
import { formatNumber, formatPercent, Select } from "../controls";
import { reveal, useEditor } from "../store";
import { CAUSES } from "./wording";

const MOST_PARTS = 8;
const LEADING_PARTS = 5;

/** All the parts if they are few; else the largest, and the rest added up by cause under no name. */
function leadingParts(parts: readonly Part[]): readonly Part[] {
  if (parts.length <= MOST_PARTS) return parts;
  const rest = [...groupBy(parts.slice(LEADING_PARTS), ({ cause }) => cause)].map(([cause, members]) => ({
    cause,
    name: "",
    time: members.reduce((sum, { time }) => sum + time, 0),
  }));
  return [...parts.slice(0, LEADING_PARTS), ...rest];
}

/** Where the response time of one entry is spent. It follows the selection. */
export function Breakdown({ model, results }: { model: Model; results: Results }): ReactNode {
  const selected = useEditor(({ selection: [first] }) => (first?.kind === "entry" ? first.name : undefined));
  const timeUnit = useEditor((state) => state.model.timeUnit ?? "");
  const [picked, pick] = useState<{ entry: string; over?: string }>();
  const of = useMemo(() => breakdownsOf(model, results), [model, results]);
  const names = useMemo(
    () => [
      ...new Set([...sourcesOf(model, results).map(({ entry }) => entry), ...results.entries.map(({ name }) => name)]),
    ],
    [model, results],
  );
  const wanted = selected === undefined || picked?.over === selected ? picked?.entry : selected;
  const entry = wanted !== undefined && names.includes(wanted) ? wanted : names[0];
  const breakdown = of.response(entry);
  const time = (value: number): string => `${formatNumber(value, 3)} ${timeUnit}`;
  const parts = breakdown ? leadingParts(breakdown.parts) : [];
  const row = ({ cause, name, time: spent }: Part, total: number): ReactNode => (
    <li key={`${cause} ${name}`}>
      <button
        type="button"
        className="insight-row"
        disabled={name === ""}
        onClick={() => reveal({ kind: cause === "decision" ? "decision" : "task", name })}
      >
        <span className="swatch" style={{ background: CAUSES[cause].colour }} />
        <span className="insight-name">
          {name || "Elsewhere"} <span className="muted">{CAUSES[cause].words}</span>
        </span>
        <span className="numeric">{time(spent)}</span>
        <span className="insight-share muted">{formatPercent(spent / total)}</span>
      </button>
    </li>
  );
  return (
    <section aria-label="Response time">
      <div className="insight-head">
        <h3>Response of</h3>
        <Select
          label="Entry"
          value={entry}
          options={names.map((name) => ({ value: name, label: name }))}
          onChange={(name) => pick({ entry: name, over: selected })}
        />
        {breakdown && <strong className="numeric">{time(breakdown.total)}</strong>}
      </div>
      {!breakdown && <p className="muted">It has no finite response time above zero.</p>}
      {breakdown && (
        <>
          <div className="stacked-bar" aria-hidden>
            {parts.map(({ cause, name, time: spent }) => (
              <span
                key={`${cause} ${name}`}
                style={{ flexGrow: spent / breakdown.total, background: CAUSES[cause].colour }}
              />
            ))}
          </div>
          <ul>{parts.map((part) => row(part, breakdown.total))}</ul>
          {breakdown.scaled && (
            <p className="muted">
              The parts are scaled to fit the total, as parallel branches overlap and simulated figures vary.
            </p>
          )}
        </>
      )}
    </section>
  );
}
