import { ModelError } from "../../model/diagnostic";
import type { Results } from "../../model/results";
import { balance } from "../chain/balance";
import { ABSORBED } from "../chain/generator";
import { grantOf } from "./admission";
import { allLeadTo } from "./cut-off";
import { Exploration, type Limits } from "./explore";
import { Figures } from "./figures";
import { eventOf, type Happening } from "./path";
import { openPort } from "./plan";
import { frequencies, type SolvedChain } from "./solved-chain";
import { Kind } from "./terms";

/**
 * Follows one request that comes at a random moment to an entry that gets no others, until its service ends. In the
 * answer, `probability` is the time that it spends in each state, and `frequency` counts what happens meanwhile, so
 * the means follow by Little's law as in a steady state. There is none if the request may never end, or if its
 * chain does not fit.
 */
export function strayRequest(chain: SolvedChain, entry: number, limits: Limits): SolvedChain | undefined {
  const { machine, states } = chain.exploration;
  const { path, control } = machine;
  const exploration = new Exploration(machine, limits);
  const grant = grantOf(path.network, entry);
  const flux: number[] = [];
  path.probe = { span: "service", index: entry };
  try {
    chain.probability.forEach((probability, state) => {
      if (probability === 0) return;
      do {
        path.marking.load(states.words, states.starts[state], states.starts[state + 1]);
        path.restart(false);
        // It brings the lock that it gives back.
        if (grant !== undefined) path.marking.add(path.terms.leaf(Kind.token, undefined, grant));
        control.send(openPort(path.network, entry), undefined, 0, true);
        machine.settle();
        flux[path.trail.id] = (flux[path.trail.id] ?? 0) + probability * path.weight;
        if (path.tag !== "ended") exploration.enter(probability * path.weight);
      } while (path.backtrack());
    });
    exploration.explore();
  } catch (error) {
    if (error instanceof ModelError) return undefined;
    throw error;
  }
  const { transitions } = exploration;
  const generator = transitions.toGenerator();
  const last = [...generator.exit.keys()].filter((state) =>
    transitions.target.subarray(transitions.starts[state], transitions.starts[state + 1]).includes(ABSORBED),
  );
  if (!allLeadTo(generator, last)) return undefined;
  const spent = new Float64Array(generator.size);
  if (!balance(generator, spent, { inflow: exploration.start(), tolerance: 1e-9 })) return undefined;
  const byEvent = frequencies(exploration, spent, flux);
  const frequency = (kind: Happening, index: number): number => byEvent.get(eventOf(kind, index)) ?? 0;
  return { ...chain, exploration, probability: spent, frequency };
}

/** The figures of a stray request. It has no caller to forward, so it adds the responses where it would be forwarded. */
export function strayResults(stray: SolvedChain, entry: number, steady: Results): Results {
  const { entries, calls } = stray.plan.network;
  const results = new Figures(stray).results();
  const own = results.entries[entry];
  const value = entries.forwards[entry].reduce(
    (time, call) => time + calls.mean[call] * (steady.entries[calls.to[call]].responseTime?.value ?? 0),
    own.responseTime?.value ?? 0,
  );
  return { ...results, entries: results.entries.with(entry, { ...own, responseTime: { value } }) };
}
