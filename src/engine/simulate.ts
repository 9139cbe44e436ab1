import { checkModel } from "../model/check";
import { type Diagnostic, hasErrors } from "../model/diagnostic";
import type { Model } from "../model/model";
import type { Results } from "../model/results";
import type { Segment, Stretch } from "../simulator/replication";
import { Runner, setUp } from "../simulator/runner";
import type { SimulationOptions } from "../simulator/settings";
import { Study } from "../simulator/study";
import { type Outcome, refusal, success } from "./outcome";

export { Runner, type SimulationOptions };

/** A Runner on this thread or on another. */
export interface RemoteRunner {
  begin(model: Model, options: SimulationOptions, share: number, of: number): void | Promise<void>;
  measure(stretch: Stretch): Segment[] | Promise<Segment[]>;
}

/** What a caller sees of a simulation between two of its rounds. */
export interface SimulationProgress {
  /** From 0 to 1. */
  readonly fraction: number;
  /** The estimates so far, if there are any yet. They are worked out only when asked for. */
  results(): Results | undefined;
  /** Ends the run with what it has. */
  stop(): void;
}

function conclude(study: Study, checks: readonly Diagnostic[]): Outcome {
  const results = study.results();
  if (results) return success(results, checks);
  const message = "The simulation was stopped before it had measured anything.";
  return { diagnostics: [...checks, { severity: "error", code: "stopped", message }] };
}

/** Simulates a model on this thread, until the precision or a budget is met. */
export function simulate(model: Model, options: SimulationOptions = {}): Outcome {
  const checks = checkModel(model, options.bindings);
  if (hasErrors(checks)) return { diagnostics: checks };
  try {
    const setup = setUp(model, options);
    const study = new Study(setup.blueprint, setup.settings);
    new Runner(setup).complete(study);
    return conclude(study, checks);
  } catch (error) {
    return refusal(error, checks);
  }
}

/** As `simulate`, and with the same results, but with the replications shared among `runners`. */
export async function simulateOn(
  runners: readonly RemoteRunner[],
  model: Model,
  options: SimulationOptions = {},
  onRound?: (progress: SimulationProgress) => void | Promise<void>,
): Promise<Outcome> {
  const checks = checkModel(model, options.bindings);
  if (hasErrors(checks)) return { diagnostics: checks };
  try {
    const { blueprint, settings } = setUp(model, options);
    const study = new Study(blueprint, settings);
    const crew = runners.slice(0, settings.replications);
    await Promise.all(crew.map((runner, share) => runner.begin(model, options, share, crew.length)));
    for (let stretch = study.next(); stretch; stretch = study.next()) {
      const round = stretch;
      const shares = await Promise.all(crew.map((runner) => runner.measure(round)));
      const inOrder = (_: unknown, stream: number): Segment =>
        shares[stream % crew.length][Math.floor(stream / crew.length)];
      study.absorb(Array.from({ length: settings.replications }, inOrder).filter(Boolean));
      await onRound?.({ fraction: study.progress, results: () => study.results(), stop: () => study.stop() });
    }
    return conclude(study, checks);
  } catch (error) {
    return refusal(error, checks);
  }
}
