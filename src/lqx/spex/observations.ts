import { walk } from "../../formats/walk";
import type { ElementRef } from "../../model/element";
import type { Model, Observation } from "../../model/model";
import { elementSource } from "../sources";

/** A SPEX variable and the LQX expression that gives it its value after each solution. */
export interface Observed {
  readonly variable: string;
  readonly source: string;
  readonly attribute: string;
  readonly element: ElementRef;
  /** The variable that takes the half-width of this one. */
  readonly interval?: string;
}

/** Results whose name in LQX is not that in LQNX with underscores. */
const RENAMED: Readonly<Record<string, string>> = {
  prob_exceed_max_service_time: "pr_time_exceeded",
  elapsed: "elapsed_time",
  user_cpu: "user_cpu_time",
  system_cpu: "system_cpu_time",
  wait: "waits",
  step: "steps",
  mva_wait: "waits",
  mva_step: "steps",
};

function observed(element: ElementRef, { result, variable, confidence }: Observation): Observed[] {
  const name = result.replaceAll("-", "_");
  const [, phase = "", rest] = /^(phase\d_)?(.*)$/.exec(name) ?? [];
  const onModel = element.kind === "model" ? { waiting: "waits", service_time: "steps" }[name] : undefined;
  const attribute = onModel ?? phase + (RENAMED[rest] ?? rest);
  const owner = elementSource(element);
  const mean = { variable, attribute, element, source: `${owner}.${attribute}`, interval: confidence?.variable };
  if (!confidence) return [mean];
  const source = `conf_int(${owner}, ${confidence.level}).${attribute}`;
  return [mean, { variable: confidence.variable, attribute, element, source }];
}

export function observationsOf(model: Model): Observed[] {
  const found: Observed[] = [];
  walk(model, ({ kind, element }, ref) => {
    const { observations = [] } = kind === "model" ? element.settings : element;
    found.push(...observations.flatMap((observation) => observed(ref, observation)));
  });
  return found;
}
