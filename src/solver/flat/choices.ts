import { didYouMean } from "../../model/check/suggest";
import { type Diagnostic, modelError } from "../../model/diagnostic";
import { LAYER_METHODS, LAYERINGS, type Layering, type LayerMethod, layerOfPragma } from "../../model/methods";
import type { Network } from "../../model/network";
import { MULTISERVERS, type Multiserver } from "../../queueing/network";

/** What a model's pragmas ask of its layers. */
export interface Choices {
  readonly layering: Layering;
  /** For the layers that have none of their own. */
  readonly method: LayerMethod;
  /** By layer, from 1. */
  readonly byLayer: ReadonlyMap<number, LayerMethod>;
  readonly multiserver: Multiserver | undefined;
  readonly interlocking: boolean;
  readonly overtaking: "markov" | "simple" | "none";
  readonly variance: boolean;
  readonly diagnostics: readonly Diagnostic[];
}

const same = <Name extends string>(names: readonly Name[]): Record<string, Name> =>
  Object.fromEntries(names.map((name) => [name, name]));

/** Each pragma's values, lqns's among them, with what they mean here. */
const METHOD_VALUES = same(Object.keys(LAYER_METHODS) as LayerMethod[]);
const LAYERING_VALUES: Record<string, Layering> = {
  ...same(Object.keys(LAYERINGS) as Layering[]),
  "batched-back": "batched",
  processor: "batched",
  srvn: "loose",
  "mol-back": "mol",
};
const MVA_VALUES: Record<string, LayerMethod> = {
  exact: "exact-mva",
  "exact-mva": "exact-mva",
  linearizer: "linearizer",
  fast: "linearizer",
  "fast-linearizer": "linearizer",
  "one-step-linearizer": "linearizer",
  schweitzer: "schweitzer",
  "one-step": "schweitzer",
};
const MULTISERVER_VALUES: Record<string, Multiserver> = {
  ...same(MULTISERVERS),
  bruell: "reiser-ps",
  schmidt: "reiser",
};
const SWITCH_VALUES = { yes: true, true: true, throughput: true, no: false, false: false, none: false };
const OVERTAKING_VALUES: Record<string, Choices["overtaking"]> = {
  ...same(["markov", "simple", "none"]),
  rolia: "simple",
  special: "markov",
};
const VARIANCE_VALUES = { stochastic: true, mol: true, "no-entry": true, "init-only": true, none: false };

/** Values that are taken for a close relative, and what that is. */
const STAND_INS: Readonly<Record<string, string>> = {
  "multiserver=bruell": "reiser-ps, which agrees with it on product forms",
  "multiserver=schmidt": "reiser, which agrees with it on product forms",
  "variance=mol": "stochastic",
};

/** Pragmas of lqns that steer what this solver does differently or not at all. */
const WITHOUT_EFFECT = [
  "force-multiserver",
  "mol-underrelaxation",
  "quorum-distribution",
  "quorum-idle-time",
  "replication",
  "tau",
  "threads",
];

/** With these lqns solves another model than the one that is written. */
const CHANGE_THE_MODEL = ["force-infinite", "processor-scheduling", "task-scheduling"];

/** These need identical queues, which a layer with one server always has. */
const NEED_LOOSE: readonly LayerMethod[] = ["comom", "laguerre", "legendre"];

export function readChoices({ pragmas }: Network): Choices {
  const diagnostics: Diagnostic[] = [];
  const say = (severity: "note" | "warning", name: string, what: string): void => {
    const message = `The pragma ${name}=${pragmas[name]} ${what}.`;
    diagnostics.push({ severity, code: "pragma-without-effect", message, element: { kind: "pragma", name } });
  };
  const read = <Meaning>(name: string, values: Readonly<Record<string, Meaning>>): Meaning | undefined => {
    const value = pragmas[name]?.toLowerCase();
    if (value === undefined || value === "default") return undefined;
    if (Object.hasOwn(STAND_INS, `${name}=${value}`)) say("note", name, `is taken as ${STAND_INS[`${name}=${value}`]}`);
    if (Object.hasOwn(values, value)) return values[value];
    say("warning", name, `has no effect, because its value is not one of ${Object.keys(values).join(", ")}`);
    return undefined;
  };
  const readMethod = (name: string, others: readonly string[]): LayerMethod | undefined => {
    const value = pragmas[name]?.toLowerCase();
    if (value === undefined || others.includes(value)) return undefined;
    if (Object.hasOwn(METHOD_VALUES, value)) return METHOD_VALUES[value];
    const known = [...new Set([...others, ...Object.keys(METHOD_VALUES)])];
    const message = `There is no method "${pragmas[name]}".${didYouMean(value, known)} The methods are ${known.join(", ")}.`;
    throw modelError("unknown-method", message, { kind: "pragma", name });
  };

  const byLayer = new Map<number, LayerMethod>();
  for (const name of Object.keys(pragmas)) {
    const layer = layerOfPragma(name);
    if (layer !== undefined) byLayer.set(layer, readMethod(name, []) ?? "auto");
    if (WITHOUT_EFFECT.includes(name)) say("note", name, "steers lqns, and has no effect on this solver");
    if (CHANGE_THE_MODEL.includes(name) && !/^(default|none)$/i.test(pragmas[name]))
      say("warning", name, "is not followed, so lqns will give other results. Set the scheduling in the model instead");
  }
  const mva = read("mva", MVA_VALUES);
  const multiserver = read("multiserver", MULTISERVER_VALUES);
  const interlocking = read("interlocking", SWITCH_VALUES) ?? true;
  const named = readMethod("method", ["auto", "layered", "exact"]);
  const steersMva = mva !== undefined || multiserver !== undefined || !interlocking;
  const asksForMva = steersMva && pragmas.method?.toLowerCase() !== "layered";
  const method = named === "mva" || (!named && asksForMva) ? (mva ?? "mva") : (named ?? "auto");
  const selector = ["mva", "multiserver", "interlocking"].find((name) => pragmas[name] !== undefined);
  if (!named && method !== "auto" && selector) {
    diagnostics.push({
      severity: "warning",
      code: "pragma-selects-mva",
      message: `The pragma ${selector}=${pragmas[selector]} selects layered MVA, as in lqns, which is usually less accurate than the default method. Remove the pragma, or set the method to layered.`,
      element: { kind: "pragma", name: selector },
    });
  }
  const layering = read("layering", LAYERING_VALUES);
  const overtaking = read("overtaking", OVERTAKING_VALUES);
  const variance = read("variance", VARIANCE_VALUES);
  if ([method, ...byLayer.values()].every((chosen) => chosen === "auto")) {
    for (const [name, value] of Object.entries({ layering, overtaking, variance })) {
      if (value !== undefined) say("note", name, "changes no figure under the default method; method=mva follows it");
    }
  }
  if (mva && method !== mva) say("note", "mva", `has no effect, because the method is ${method}`);
  return {
    layering: layering ?? (NEED_LOOSE.includes(method) ? "loose" : "batched"),
    method,
    byLayer,
    multiserver,
    interlocking,
    overtaking: overtaking ?? "markov",
    variance: variance ?? true,
    diagnostics,
  };
}
