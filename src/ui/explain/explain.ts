import type { ElementRef } from "../../model/element";
import type { Model } from "../../model/model";
import type { Figure, ResultIndex } from "../../model/results";
import { DECISION } from "./decisions";
import { ENTRY } from "./entries";
import { contextOf, type Law, type Meaning } from "./law";
import { GROUP, PROCESSOR, TASK } from "./resources";
import { CALL, JOIN, WORK } from "./work";

const MEANINGS: Partial<Record<ElementRef["kind"], Readonly<Record<string, Meaning>>>> = {
  task: TASK,
  entry: ENTRY,
  phase: WORK,
  activity: WORK,
  processor: PROCESSOR,
  group: GROUP,
  call: CALL,
  forward: CALL,
  precedence: JOIN,
  decision: DECISION,
};

/** How far a law may be from the figure, beyond the figure's own interval, and still be said to give it. */
const AGREEMENT = 0.01;

export interface Explanation {
  readonly definition: string;
  readonly law?: Law;
}

/**
 * What a result means, and the law behind it. A law is worked out from other numbers, and is given only if it does
 * come to the figure. So one whose conditions this model breaks (losses, replicas) gives way to the next.
 */
export function explain(
  model: Model,
  index: ResultIndex,
  element: ElementRef,
  label: string,
  { value, interval = 0 }: Figure,
): Explanation | undefined {
  const meaning = MEANINGS[element.kind]?.[label];
  const holds = (law: Law): boolean =>
    law.isConsequence
      ? Number.isFinite(law.value)
      : Math.abs(law.value - value) <= AGREEMENT * Math.abs(value) + 2 * interval + 1e-12;
  return (
    meaning && {
      definition: meaning.definition,
      law: meaning.laws(contextOf(model, index), element, value).find(holds),
    }
  );
}
