import type { ComponentType } from "react";
import type { ElementRef } from "../../model/element";
import type { Value } from "../../model/model";
import { type Area, diagnosticsOf, type EditorState } from "../store";

/** A tab of one of the areas around the diagram. Each gets a command that shows it. */
export interface Pane {
  readonly id: string;
  /** One short word, if it can be. */
  readonly label: string;
  readonly area: Area;
  /** The pane is unmounted while hidden, so what must last belongs in a store. */
  load(): Promise<ComponentType>;
  /** It draws charts, for which the bottom panel of a low window grows. */
  readonly hasCharts?: boolean;
  /** A count beside the label; nothing for 0. */
  badge?(state: EditorState): number;
}

/** In the order of their tabs. */
export const PANES: readonly Pane[] = [
  { id: "outline", label: "Outline", area: "left", load: async () => (await import("../outline/Outline")).Outline },
  {
    id: "parameters",
    label: "Parameters",
    area: "left",
    load: async () => (await import("../parameters/Parameters")).Parameters,
  },
  { id: "results", label: "Results", area: "bottom", load: async () => (await import("../results/Results")).Results },
  {
    id: "insights",
    label: "Insights",
    area: "bottom",
    load: async () => (await import("../insights/Insights")).Insights,
  },
  {
    id: "problems",
    label: "Problems",
    area: "bottom",
    load: async () => (await import("../problems/Problems")).Problems,
    badge: (state) => diagnosticsOf(state).filter(({ severity }) => severity !== "note").length,
  },
  {
    id: "simulation",
    label: "Simulation",
    area: "bottom",
    hasCharts: true,
    load: async () => (await import("../simulation/Simulation")).Simulation,
  },
  { id: "runs", label: "Runs", area: "bottom", hasCharts: true, load: async () => (await import("../runs/Runs")).Runs },
  {
    id: "distributions",
    label: "Distributions",
    area: "bottom",
    hasCharts: true,
    load: async () => (await import("../distributions/Distributions")).Distributions,
  },
  { id: "layers", label: "Layers", area: "bottom", load: async () => (await import("../layers/Layers")).Layers },
  {
    id: "animation",
    label: "Animation",
    area: "bottom",
    load: async () => (await import("../animation/Animation")).Animation,
  },
  { id: "tables", label: "Tables", area: "bottom", load: async () => (await import("../sheets/Tables")).Tables },
  { id: "text", label: "Text", area: "side", load: async () => (await import("../text/ModelText")).ModelText },
  {
    id: "experiment",
    label: "Experiment",
    area: "side",
    load: async () => (await import("../experiments/Builder")).Builder,
  },
  { id: "program", label: "Program", area: "side", load: async () => (await import("../program/Program")).Program },
];

/** A number of the model, as the inspector offers it to a `ValueAction`. */
export interface ValueTarget {
  readonly element: ElementRef;
  readonly label: string;
  readonly value: Value;
  /** Makes the number a `$parameter`, unless it is one, and returns the parameter's name. */
  toParameter(): string;
}

export interface ValueAction {
  readonly label: string;
  run(target: ValueTarget): unknown;
}

/** Items in the menu of every number in the inspector. */
export const VALUE_ACTIONS: readonly ValueAction[] = [
  { label: "Sweep this", run: async (target) => (await import("../experiments/run-experiment")).sweepValue(target) },
];
