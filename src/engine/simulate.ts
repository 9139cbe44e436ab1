import { bindModel } from "../model/bind";
import { checkModel } from "../model/check";
import { type Diagnostic, hasErrors } from "../model/diagnostic";
import type { Model } from "../model/model";
import type { Results } from "../model/results";
import { type Blueprint, drawBlueprint } from "../simulator/plant";
import { Replication, type Segment, type Stretch } from "../simulator/replication";
import { type Settings, type SimulationOptions, settle } from "../simulator/settings";
import { Study } from "../simulator/study";
import { type Outcome, refusal, success } from "./outcome";

export type { SimulationOptions };

interface Setup {
  readonly blueprint: Blueprint;
  readonly settings: Settings;
}

/** For a Model that `checkModel` passes. Throws a ModelError if it cannot be simulated with these options. */
export function setUp(model: Model, options: SimulationOptions): Setup {
  const overrides = Object.entries(options.pragmas ?? {}).map(([name, value]) => ({ name, value }));
  const network = bindModel({ ...model, pragmas: [...model.pragmas, ...overrides] }, options.bindings);
  const settings = settle(network, options);
  return { blueprint: drawBlueprint(network), settings };
}

/** Runs some of the replications of a simulation: every `of`th, from `share`. Each thread has one. */
export class Runner {
  private replications: Replication[] = [];

  begin(model: Model, options: SimulationOptions, share: number, of: number): void {
    this.adopt(setUp(model, options), share, of);
  }

  adopt({ blueprint, settings }: Setup, share: number, of: number): void {
    this.replications = [];
    for (let stream = share; stream < settings.replications; stream += of) {
      this.replications.push(new Replication(blueprint, settings.seed, stream, settings.capacity));
    }
  }

  /** Stops at the first replication that fails, since the study reports only that one. */
  measure(stretch: Stretch): Segment[] {
    const segments: Segment[] = [];
    for (const replication of this.replications) {
      segments.push(replication.measure(stretch));
      if (segments[segments.length - 1].failure) break;
    }
    return segments;
  }
}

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
    const runner = new Runner();
    runner.adopt(setup, 0, 1);
    for (let stretch = study.next(); stretch; stretch = study.next()) study.absorb(runner.measure(stretch));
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
