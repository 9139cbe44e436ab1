import { create } from "zustand";
import type { Outcome } from "../../engine/outcome";
import type { SimulationOptions } from "../../engine/simulate";
import type { Model } from "../../model/model";
import { readPreference, writePreference } from "../store/preferences";

export type Choices = Pick<SimulationOptions, "seed" | "precision" | "time">;

/** A simulation of one state of the model. Until it ends, its results are the estimates so far. */
export interface Run extends Outcome {
  readonly model: Model;
  readonly isRunning: boolean;
  readonly fraction: number;
}

interface SimulationState {
  readonly choices: Choices;
  readonly view: "times" | "solver";
  /** The simulation that the user asked for. */
  readonly run?: Run;
  readonly checksWhenIdle: boolean;
  /** The short one that checks the solver. */
  readonly check?: Run;
}

const CHECK_PREFERENCE = "check-when-idle";

export const useSimulation = create<SimulationState>(() => ({
  choices: {},
  view: "times",
  checksWhenIdle: readPreference(CHECK_PREFERENCE, true),
}));

export function choose(choices: Choices): void {
  useSimulation.setState((state) => ({ choices: { ...state.choices, ...choices } }));
}

export function setChecksWhenIdle(checksWhenIdle: boolean): void {
  useSimulation.setState({ checksWhenIdle });
  writePreference(CHECK_PREFERENCE, checksWhenIdle);
}
