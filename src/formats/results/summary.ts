import type { Results } from "../../model/results";

/** What lqns and lqsim record of a run. For a simulation, they give its precision and its replications. */
export interface Summary {
  readonly solver: string;
  readonly convergence: number;
  readonly iterations: number;
}

export function summarize({ engine, method, residual, iterations, simulation }: Results): Summary {
  return {
    solver: engine === "stored" ? method : `Strata: ${method}`,
    convergence: residual ?? simulation?.precision ?? 0,
    iterations: iterations ?? simulation?.replications ?? 0,
  };
}
