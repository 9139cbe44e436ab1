import type { ReactNode } from "react";
import { describeElement, type ElementRef } from "../../model/element";
import { formatNumber, formatPercent } from "../controls";
import { measuresOf } from "../results/figures";
import { useResults } from "../store";
import { explain } from "./explain";
import type { Law, Term } from "./law";

const MOST_TERMS = 8;

/** The largest terms in their own order, and the rest as one. */
function shortened(terms: readonly Term[]): readonly Term[] {
  if (terms.length <= MOST_TERMS) return terms;
  const small = new Set(terms.toSorted((one, other) => other.value - one.value).slice(MOST_TERMS - 1));
  const rest = [...small].reduce((total, { value }) => total + value, 0);
  return [...terms.filter((term) => !small.has(term)), { label: `${small.size} more`, value: rest }];
}

function Working({ law: { working, value }, isShare }: { law: Law; isShare: boolean }): ReactNode {
  const total = <strong data-testid="law-value">{isShare ? formatPercent(value) : formatNumber(value)}</strong>;
  if (typeof working === "string") {
    return (
      <p className="numeric">
        {working} = {total}
      </p>
    );
  }
  return (
    <table className="numeric">
      <tbody>
        {shortened(working).map((term, at) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: the terms have no identity but their order.
          <tr key={at}>
            <th scope="row">{term.label}</th>
            <td className="muted">{term.working && `${term.working} =`}</td>
            <td>{formatNumber(term.value)}</td>
          </tr>
        ))}
      </tbody>
      <tfoot>
        <tr>
          <th scope="row" colSpan={2}>
            in all
          </th>
          <td>{total}</td>
        </tr>
      </tfoot>
    </table>
  );
}

export function Explanation({ element, label }: { element: ElementRef; label: string }): ReactNode {
  const { model, index, results, stale } = useResults();
  const measure = measuresOf(element.kind).find((one) => one.label === label);
  const figure = model && index && measure?.of(index, element, model);
  const explanation = figure && explain(model, index, element, label, figure);
  if (!explanation) return <p className="muted">This result is no longer there.</p>;
  const { definition, law } = explanation;
  return (
    <>
      <h3>
        {label} <span className="muted">of {describeElement(element)}</span>
      </h3>
      <p>{definition}</p>
      {law && (
        <div className={stale ? "explanation-law stale" : "explanation-law"}>
          <h4>{law.name}</h4>
          <p>{law.statement}</p>
          <Working law={law} isShare={!law.isConsequence && (measure?.unit === "share" || measure?.unit === "load")} />
        </div>
      )}
      <p className="muted">
        Method: {results?.method}.
        {figure.interval !== undefined && " The ± is a 95% confidence interval, and a law holds only within it."}
      </p>
    </>
  );
}
