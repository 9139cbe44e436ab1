import { checkModel } from "../model/check";
import { type Diagnostic, hasErrors } from "../model/diagnostic";
import type { Model } from "../model/model";
import { setUp } from "../simulator/runner";
import type { SimulationOptions } from "../simulator/settings";
import { type TraceEvent, type TraceKind, type TraceLegend, Tracer } from "../simulator/trace";
import { refusal } from "./outcome";

export type { TraceEvent, TraceKind, TraceLegend };

/** Without events, the run is over, and the diagnostics say why. */
export interface TraceChunk {
  readonly events: readonly TraceEvent[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface Trace {
  /** Absent when the model cannot be simulated. */
  readonly legend?: TraceLegend;
  readonly diagnostics: readonly Diagnostic[];
  /** What happens over the next `steps` events of the simulator. */
  next(steps: number): TraceChunk;
}

/** The first replication of `simulate` with this seed, to be stepped through from its empty start. */
export function beginTrace(
  model: Model,
  options: Pick<SimulationOptions, "seed" | "bindings" | "pragmas"> = {},
): Trace {
  const refused = (diagnostics: readonly Diagnostic[]): Trace => ({
    diagnostics,
    next: () => ({ events: [], diagnostics }),
  });
  const checks = checkModel(model, options.bindings);
  if (hasErrors(checks)) return refused(checks);
  try {
    const tracer = new Tracer(setUp(model, options));
    const next = (steps: number): TraceChunk => {
      try {
        return { events: tracer.next(steps), diagnostics: [] };
      } catch (error) {
        return { events: [], diagnostics: refusal(error).diagnostics };
      }
    };
    return { legend: tracer.legend, diagnostics: checks, next };
  } catch (error) {
    return refused(refusal(error, checks).diagnostics);
  }
}
