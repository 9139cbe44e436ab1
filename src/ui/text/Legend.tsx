import type { ReactNode } from "react";
import { Dialog } from "../controls";

const LINES: readonly (readonly [line: string, meaning: string])[] = [
  ["p cpu f m 4", "A processor with 4 cores: f first come, s time sharing, i infinite, p priority, c fair share."],
  ["t users r visit -1 desks z 5 m 100", "100 users with the entry visit, on the processor desks, who think for 5."],
  ["t web f page login -1 cpu m 8", "A task with two entries and 8 threads. With i for f, it has no limit."],
  ["s page 0.02 0.01 -1", "The demands of an entry, by phase."],
  ["y page query 3 0 -1", "Synchronous calls, by phase. z makes asynchronous calls."],
  ["F page render 0.3 -1", "Forwarding, with its probability."],
  ["a page 2.5", "Open arrivals, by their rate."],
  ["A page parse", "The first activity of an entry. The section “A web” has the task’s graph."],
  ["parse -> (0.7)hit + (0.3)miss;", "An OR fork. & forks and joins in parallel, and hit[page] replies."],
  ["$users = 100", "A parameter, before the G line. Arithmetic stands in braces: {1 - $hit}."],
  ["#@ decision guard type=timeout resource=query timeout=0.5", "A decision. lqns takes #@ lines for comments."],
];

/** A reminder of the classic text format, by example. */
export function Legend(): ReactNode {
  return (
    <Dialog title="The classic text format" width={680}>
      <dl className="text-legend">
        {LINES.map(([line, meaning]) => (
          <div key={line}>
            <dt>{line}</dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
    </Dialog>
  );
}
