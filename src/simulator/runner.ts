import { bindModel } from "../model/bind";
import type { Model } from "../model/model";
import { type Blueprint, drawBlueprint } from "./blueprint";
import { Kernel } from "./instance";
import { Replication, type Segment, type Stretch } from "./replication";
import { type Settings, type SimulationOptions, settle } from "./settings";
import type { Study } from "./study";

export interface Setup {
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

/** Runs the replications of a simulation, or one thread's share of them. */
export class Runner {
  private replications: Replication[] = [];

  constructor(setup?: Setup) {
    if (setup) this.adopt(setup, 0, 1);
  }

  /** Takes on every `of`th replication, from `share`. */
  begin(model: Model, options: SimulationOptions, share: number, of: number): void {
    this.adopt(setUp(model, options), share, of);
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

  /** Runs a whole study, of which it has all the replications. */
  complete(study: Study): void {
    for (let stretch = study.next(); stretch; stretch = study.next()) study.absorb(this.measure(stretch));
  }

  private adopt({ blueprint, settings }: Setup, share: number, of: number): void {
    const kernel = new Kernel();
    this.replications = [];
    for (let stream = share; stream < settings.replications; stream += of) {
      this.replications.push(new Replication(kernel, blueprint, settings, stream));
    }
  }
}
