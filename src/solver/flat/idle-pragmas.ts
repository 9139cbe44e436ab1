import { didYouMean } from "../../model/check/suggest";
import type { Diagnostic } from "../../model/diagnostic";
import { layerOfPragma } from "../../model/methods";
import type { Network } from "../../model/network";

/** The pragmas of lqns 5.32 and its companions that no layer reads, and what to say of them. */

const ABOUT_LAYERS = ["hvfcfs", "interlocking", "layering", "multiserver", "mva", "overtaking", "threads", "variance"];
/** These are read by `readChoices`, or by another part of Strata. */
const FOLLOWED = [
  ...ABOUT_LAYERS,
  ...["method", "cycles", "precision", "queue-size", "seed-value", "ties"],
  ...["comment", "convergence", "header", "iteration-limit", "underrelaxation"].map((name) => `spex-${name}`),
];

/** With these lqns solves another model than the one that is written. */
const CHANGE_THE_MODEL = ["force-infinite", "processor-scheduling", "task-scheduling"];

const WITHOUT_EFFECT: readonly (readonly [reason: string, names: readonly string[]])[] = [
  [
    "steers lqns, and has no effect on this solver",
    [
      ...["bcmp", "default-output", "force-multiserver", "prune", "replication", "save-marginal-probabilities"],
      ...["quorum-delayed-calls", "quorum-distribution", "quorum-idle-time", "severity-level", "tau"],
      ...["stop-on-bogus-utilization", "stop-on-message-loss"],
    ],
  ],
  [
    "has no effect, because this solver chooses its own damping and limits",
    ["convergence-value", "iteration-limit", "mol-underrelaxation", "underrelaxation"],
  ],
  [
    "steers lqsim, and has no effect on this solver",
    [
      ...["block-period", "initial-delay", "initial-loops", "max-blocks", "nice", "quorum-reply", "run-time"],
      ...["reschedule-on-async-send", "scheduling", "scheduling-model"],
    ],
  ],
  ["steers the Petri-net solver, and has no effect on this one", ["disjoint-customers", "force-random-queueing"]],
];

/** "The pragma NAME=VALUE", and then `what`. */
export function aboutPragma(
  { pragmas }: Network,
  severity: "note" | "warning",
  name: string,
  what: string,
): Diagnostic {
  const message = `The pragma ${pragmas[name] ? `${name}=${pragmas[name]}` : name} ${what}`;
  return { severity, code: "pragma-without-effect", message, element: { kind: "pragma", name } };
}

export function idlePragmas(network: Network): Diagnostic[] {
  return Object.entries(network.pragmas).flatMap(([name, value]) => {
    if (FOLLOWED.includes(name) || layerOfPragma(name) !== undefined) return [];
    if (CHANGE_THE_MODEL.includes(name)) {
      const what = "is not followed, so lqns will give other results. Set the scheduling in the model instead.";
      return /^(default|none)$/i.test(value) ? [] : [aboutPragma(network, "warning", name, what)];
    }
    const idle = WITHOUT_EFFECT.find(([, names]) => names.includes(name));
    if (idle) return [aboutPragma(network, "note", name, `${idle[0]}.`)];
    const known = [...FOLLOWED, ...CHANGE_THE_MODEL, ...WITHOUT_EFFECT.flatMap(([, names]) => names)];
    return [aboutPragma(network, "warning", name, `is unknown, and has no effect.${didYouMean(name, known)}`)];
  });
}

/** For a method that solves the model whole. */
export function idlePragmasWithoutLayers(network: Network): Diagnostic[] {
  const unread = Object.keys(network.pragmas)
    .filter((name) => ABOUT_LAYERS.includes(name) || layerOfPragma(name) !== undefined)
    .map((name) => aboutPragma(network, "note", name, "has no effect, because this method has no layers."));
  return [...unread, ...idlePragmas(network)];
}
