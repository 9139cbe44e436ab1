import { expect, it } from "vitest";
import { solve } from "../../engine/solve";
import { entry, phase, sketch, task, users } from "../../testing/sketch";

const model = sketch([
  users("many", 4, 2, { short: 1, file: 1 }),
  users("few", 2, 4, { long: 1 }),
  task("pool", [entry("short", 0.3), entry("long", 2)], { multiplicity: 2, processor: "host" }),
  task("files", [entry("file", 0, {}, { phases: [phase(1, 0.2), phase(2, 0.2)] })], { processor: "host" }),
]);
const said = (pragmas, method = "mva", subject = model) =>
  solve(subject, { method, pragmas })
    .diagnostics.filter(({ element }) => element?.kind === "pragma")
    .map(({ severity, message }) => `${severity}: ${message}`);

/** As in the manual of lqns 5.32, with `zhou` and Strata's `refined`. */
const VALUES = {
  layering: "batched batched-back hwsw mol mol-back squashed srvn",
  mva: "exact-mva fast-linearizer linearizer one-step one-step-linearizer schweitzer",
  multiserver: "bruell conway reiser reiser-ps rolia rolia-ps schmidt suri zhou",
  interlocking: "no yes f t refined",
  overtaking: "markov none rolia simple special",
  threads: "exponential hyper mak none",
  variance: "init-only mol no-entry none stochastic",
};

it.each(Object.entries(VALUES))(
  "every value of %s gives figures of its own, or says what it is taken as",
  (name, values) => {
    const answers = new Set();
    for (const value of values.split(" ")) {
      const { results } = solve(model, { method: "mva", pragmas: { [name]: value } });
      expect(results.converged, value).toBe(true);
      const messages = said({ [name]: value });
      if (messages.length > 0) expect(messages).toEqual([expect.stringMatching(/^note: .* is taken as /)]);
      else answers.add(results.tasks[0].throughput.value.toPrecision(5));
    }
    const distinct = { layering: 2, mva: 3, multiserver: 8, interlocking: 3, overtaking: 3, threads: 1, variance: 2 };
    expect(answers.size).toBeGreaterThanOrEqual(distinct[name]);
  },
);

it.each([
  ["convergence-value", "0.01", /^note: .*its own damping and limits/],
  ["severity-level", "run-time", /^note: .*steers lqns/],
  ["prune", "", /^note: The pragma prune steers lqns/],
  ["block-period", "2000", /^note: .*steers lqsim/],
  ["multiservers", "conway", /^warning: .*is unknown.*Did you mean "multiserver"/],
  ["mva", "bounds", /^warning: .*not one of/],
  ["interlocking", "yes", /^note: .*changes no figure under the default method/],
  ["interlocking", "refined", /^warning: .*selects layered MVA/],
])("the pragma %s=%s is answered", (name, value, message) => {
  expect(said({ [name]: value }, "auto")).toEqual([expect.stringMatching(message)]);
});

it("a pragma that another part follows gets no message", () => {
  expect(said({ "seed-value": "3", "spex-header": "no", cycles: "no", ties: "random" })).toEqual([]);
});

it("the pragma multiserver says where it decides nothing", () => {
  const pool = (rest, multiplicity) =>
    sketch([users("users", 5, 9, { job: 1 }), task("pool", [entry("job", 1, {}, rest)], { multiplicity })]);
  const conway = { multiserver: "conway" };
  expect(said(conway, "mva", pool({}, 2))).toEqual([]);
  expect(said(conway, "mva", pool({}, 1))).toEqual([expect.stringMatching(/no effect.*several servers/)]);
  expect(said(conway, "mva", pool({ arrivalRate: 0.1 }, 2))).toEqual([
    expect.stringMatching(/reiser at "pool".*open traffic/),
  ]);
});
