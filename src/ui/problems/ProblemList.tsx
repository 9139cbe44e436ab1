import type { ReactNode } from "react";
import type { Diagnostic } from "../../model/diagnostic";
import { ToneIcon } from "../controls";
import { useGrowingList } from "../controls/growing-list";
import "./problems.css";

const ORDER = ["error", "warning", "note"];

interface ProblemListProps {
  diagnostics: readonly Diagnostic[];
  /** Called for a click on one that names an element. */
  onPick?(diagnostic: Diagnostic): void;
}

/** Diagnostics, the gravest first. */
export function ProblemList({ diagnostics, onPick }: ProblemListProps): ReactNode {
  const sorted = [...diagnostics.entries()].sort(
    ([, one], [, other]) => ORDER.indexOf(one.severity) - ORDER.indexOf(other.severity),
  );
  const [visible, more] = useGrowingList(sorted);
  return (
    <>
      <ul className="problems" aria-label="Problems">
        {visible.map(([key, diagnostic]) => {
          const { severity, message, place, element } = diagnostic;
          const content = (
            <>
              <ToneIcon tone={severity === "note" ? "info" : severity} />
              <span className="spacer">{message}</span>
              {place && <span className="problem-place">{`line ${place.line}, column ${place.column}`}</span>}
            </>
          );
          return (
            <li key={key}>
              {onPick && element ? (
                <button type="button" className="problem" onClick={() => onPick(diagnostic)}>
                  {content}
                </button>
              ) : (
                <div className="problem">{content}</div>
              )}
            </li>
          );
        })}
      </ul>
      {more}
    </>
  );
}
