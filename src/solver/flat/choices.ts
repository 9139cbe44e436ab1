import { didYouMean } from "../../model/check/suggest";
import { type Diagnostic, modelError } from "../../model/diagnostic";
import { LAYER_METHODS, LAYERINGS, type Layering, type LayerMethod, layerOfPragma } from "../../model/methods";
import type { Network } from "../../model/network";
import { MULTISERVERS, type Multiserver } from "../../queueing/network";
import { aboutPragma, idlePragmas } from "./idle-pragmas";

/** What a model's pragmas ask of its layers. */
export interface Choices {
  readonly layering: Layering;
  /** For the layers that have none of their own. */
  readonly method: LayerMethod;
  /** By layer, from 1. */
  readonly byLayer: ReadonlyMap<number, LayerMethod>;
  readonly multiserver: Multiserver | undefined;
  /** `refined` takes the interlock probabilities of Li's thesis in the place of one over the source's customers. */
  readonly interlocking: "basic" | "refined" | "none";
  /** Whether the branches of a fork meet each other by their overlap, rather than as independent customers. */
  readonly overlap: boolean;
  /** Whether the rest of a service depends on how long the arrival has been away. */
  readonly interpolatesResiduals: boolean;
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
  share: "batched",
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
const MULTISERVER_VALUES = same(MULTISERVERS);
const all = <Meaning>(values: readonly string[], meaning: Meaning): Record<string, Meaning> =>
  Object.fromEntries(values.map((value) => [value, meaning]));
const INTERLOCKING_VALUES: Record<string, Choices["interlocking"]> = {
  ...all(["yes", "y", "true", "t", "throughput"], "basic"),
  ...all(["no", "n", "false", "f", "none"], "none"),
  refined: "refined",
};
const THREADS_VALUES = { mak: true, hyper: true, exponential: true, none: false };
const HVFCFS_VALUES = { eager: true, reiser: false };
const OVERTAKING_VALUES: Record<string, Choices["overtaking"]> = {
  ...same(["markov", "simple", "none"]),
  rolia: "simple",
  special: "markov",
};
const VARIANCE_VALUES = { stochastic: true, mol: true, "no-entry": true, "init-only": true, none: false };

const SAME_FIGURES = "which comes to the same figures by other steps";

/** Values that are taken for a close relative, and what that is. */
const STAND_INS: Readonly<Record<string, string>> = {
  "layering=batched-back": `batched, ${SAME_FIGURES}`,
  "layering=mol-back": `mol, ${SAME_FIGURES}`,
  ...all(["layering=processor", "layering=share"], "batched"),
  ...all(["mva=fast", "mva=fast-linearizer", "mva=one-step-linearizer"], `linearizer, ${SAME_FIGURES}`),
  "mva=one-step": `schweitzer, ${SAME_FIGURES}`,
  "overtaking=rolia": "simple",
  "overtaking=special": "markov",
  ...all(["threads=hyper", "threads=exponential"], "mak"),
  ...all(["variance=mol", "variance=no-entry", "variance=init-only"], "stochastic"),
};

/** These need identical queues, which a layer with one server always has. */
const NEED_LOOSE: readonly LayerMethod[] = ["comom", "laguerre", "legendre"];

export function readChoices(network: Network): Choices {
  const { pragmas } = network;
  const diagnostics = idlePragmas(network);
  const say = (severity: "note" | "warning", name: string, what: string): void => {
    diagnostics.push(aboutPragma(network, severity, name, `${what}.`));
  };
  const read = <Meaning>(name: string, values: Readonly<Record<string, Meaning>>): Meaning | undefined => {
    const value = pragmas[name]?.toLowerCase();
    if (!value || value === "default") return undefined;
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
  }
  const mva = read("mva", MVA_VALUES);
  const multiserver = read("multiserver", MULTISERVER_VALUES);
  const interlocking = read("interlocking", INTERLOCKING_VALUES);
  const named = readMethod("method", ["auto", "layered", "exact"]);
  const selectors = { mva, multiserver, interlocking: interlocking === "basic" ? undefined : interlocking };
  const [selector] = Object.entries(selectors).find(([, value]) => value !== undefined) ?? [];
  const asksForMva = selector !== undefined && pragmas.method?.toLowerCase() !== "layered";
  const method = named === "mva" || (!named && asksForMva) ? (mva ?? "mva") : (named ?? "auto");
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
  const threads = read("threads", THREADS_VALUES);
  const hvfcfs = read("hvfcfs", HVFCFS_VALUES);
  if ([method, ...byLayer.values()].every((chosen) => chosen === "auto")) {
    for (const [name, value] of Object.entries({
      layering,
      multiserver,
      interlocking,
      overtaking,
      variance,
      threads,
      hvfcfs,
    })) {
      if (value !== undefined) say("note", name, "changes no figure under the default method; method=mva follows it");
    }
  } else if (threads && interlocking === "none") say("note", "threads", "has no effect without interlocking");
  if (mva && method !== mva) say("note", "mva", `has no effect, because the method is ${method}`);
  return {
    layering: layering ?? (NEED_LOOSE.includes(method) ? "loose" : "batched"),
    method,
    byLayer,
    multiserver,
    interlocking: interlocking ?? "basic",
    overlap: (threads ?? true) && interlocking !== "none",
    interpolatesResiduals: hvfcfs ?? true,
    overtaking: overtaking ?? "markov",
    variance: variance ?? true,
    diagnostics,
  };
}
