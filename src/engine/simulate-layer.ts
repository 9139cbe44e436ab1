import { ModelError } from "../model/diagnostic";
import type { Model } from "../model/model";
import type { Results } from "../model/results";
import { simulate } from "./simulate";

/** Simulates the submodel of a layer whose method is `simulation`. One seed keeps its runs comparable. */
export function simulateLayer(submodel: Model): Results {
  const { results, diagnostics } = simulate(submodel, { seed: 1, precision: 1, events: 2e6 });
  if (!results) throw new ModelError(diagnostics);
  return results;
}
