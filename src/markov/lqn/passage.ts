import type { Generator } from "../chain/generator";
import { scale } from "../chain/vectors";
import { Exploration, type Limits } from "./explore";
import { eventOf, Happening, type Probe } from "./path";
import type { SolvedChain } from "./solved-chain";

/** A time as that until absorption in a chain. What `start` lacks of 1 is the chance that it takes no time. */
export interface Passage {
  readonly generator: Generator;
  readonly start: Float64Array;
}

/** Whether a transition on each trail may begin the passage. */
function beginsOnTrail({ plan, exploration }: SolvedChain, { span, index }: Probe): boolean[] {
  const events = new Set([eventOf(span === "activity" ? Happening.activityBegins : Happening.serviceBegins, index)]);
  plan.portEntry.forEach((entry, port) => {
    if (span === "response" && entry === index) events.add(eventOf(Happening.sent, port));
  });
  const begins: boolean[] = [];
  for (const { event, before } of exploration.machine.path.trails) {
    begins.push(span === "second" || events.has(event) || (before !== undefined && begins[before.id]));
  }
  return begins;
}

/**
 * Follows one tagged request from the states in which its span begins, each as often as that happens in the
 * steady state, until the span ends. Gives nothing if the span never begins.
 */
export function passageOf(chain: SolvedChain, probe: Probe, limits: Limits): Passage | undefined {
  const { machine, states, transitions } = chain.exploration;
  const { path } = machine;
  const begins = beginsOnTrail(chain, probe);
  const tagged = new Exploration(machine, limits);
  let frequency = 0;
  path.probe = probe;
  for (let state = 0; state < states.count; state++) {
    const probability = chain.probability[state];
    const trails = transitions.label.subarray(transitions.starts[state], transitions.starts[state + 1]);
    if (probability === 0 || !trails.some((trail) => begins[trail])) continue;
    tagged.eachPath(states, state, true, (rate) => {
      if (path.tag === "wanted") return;
      frequency += probability * rate;
      if (path.tag === "placed") tagged.enter(probability * rate);
    });
  }
  if (frequency === 0) return undefined;
  tagged.explore();
  const start = tagged.start();
  scale(start, 1 / frequency);
  return { generator: tagged.transitions.toGenerator(), start };
}
