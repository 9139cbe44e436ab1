import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename } from "node:path";
import { describe, expect, test } from "vitest";
import { solve } from "../../engine/solve";
import { locate, readModel } from "../../formats";
import { corpusModels, corpusPath, hasCorpus } from "../../testing/corpus";
import { checkModel } from ".";

function open(path) {
  const { model, diagnostics, places } = readModel(readFileSync(path), path);
  return { model, diagnostics: locate([...diagnostics, ...(model ? checkModel(model) : [])], places) };
}
const codesOf = (diagnostics, wanted) =>
  diagnostics.filter(({ severity }) => severity === wanted).map(({ code }) => code);

/** The code of each cause, by the start of the file's name. The longest start that fits counts. */
const CAUSES = {
  err_async_request_to_wait: "async-lock",
  err_bad_path_to_join: "unreachable-activity",
  err_cycle_in_activity_graph: "activity-cycle",
  err_cycle_in_call_graph: "call-cycle",
  err_duplicate_activity_lvalue: "two-ways-out",
  err_duplicate_activity_rvalue: "two-ways-in",
  err_duplicate_semaphore: "lock-roles",
  err_duplicate_start: "duplicate-start",
  err_duplicate_symbol: "duplicate-name",
  err_entry_count: "lock-entries",
  "err_external_sync-2": "join-path-mismatch",
  "err_external_sync-3": "foreign-reply",
  err_fork_join_mismatch: "fork-join-mismatch",
  err_invalid_forwarding: "forwarding-sum",
  err_invalid_from_branch: "reply-in-loop",
  err_invalid_or_branch: "branch-probabilities",
  err_invalid_parameter: "out-of-range",
  "err_invalid_parameter-calls": "fractional-calls",
  err_invalid_reply_duplicate: "double-reply",
  err_invalid_reply_for_snr: "reply-to-async",
  "err_invalid_reply_from_branch-1": "reply-in-loop",
  "err_invalid_reply_from_branch-2": "missing-reply",
  err_is_start_activity: "link-to-start",
  err_join_bad_path: "join-from-loop",
  err_mixed_entry_types: "mixed-entry",
  err_no_group: "no-group",
  err_no_reference_tasks: "no-workload",
  err_no_start_activities: "unreachable-activity",
  err_non_ref_think_time: "server-think-time",
  "err_non_unity_replies-and": "double-reply",
  "err_non_unity_replies-or": "missing-reply",
  err_not_defined: "undefined-name",
  err_not_reachable: "unreachable-activity",
  err_not_specified: "empty-entry",
  err_or_branch_probabilities: "branch-probabilities",
  err_range_error: "bad-number",
  err_reference_task_forwarding: "reference-forwards",
  err_reference_task_is_infinite: "infinite-users",
  err_reference_task_is_receiver: "reference-receives",
  err_reference_task_open_arrivals: "reference-arrivals",
  err_reference_task_replies: "reference-replies",
  err_replication: "fan-mismatch",
  err_replication_processor: "processor-replication",
  err_src_equals_dst: "self-call",
  err_task_has_no_entries: "no-entries",
  err_wrong_task_for_entry: "foreign-reply",
  schema_data_type_error: "bad-phase",
  schema_duplicate_unique_value: "duplicate-name",
  "schema_duplicate_unique_value-2": "duplicate-start",
  schema_empty_content: "empty-entry",
  schema_key_for_identity: "undefined-name",
  wrn_entry_has_no_requests: "unused",
  wrn_infinite_multi_server: "infinite-multiplicity",
  wrn_not_used: "unused",
  wrn_scheduling_not_supported: "unsupported-scheduling",
};

/** Files that serve users better when they pass: the reason, and the warnings that remain. */
const ACCEPTED = {
  "err_arrival_rate.lqn": ["overload shows only in a solution, so the solver reports it", []],
  "err_external_sync-1.lqn": ["a join across entries is sound, and the simulator runs it", []],
  "err_join_path_mismatch.in": ["one join may close two nested forks, as in the regression models of lqns", []],
  "err_open_and_closed_classes.lqn": [
    "an entry can serve both kinds of call; only lqns refuses that",
    ["mixed-requests"],
  ],
  "err_reply_not_generated.lqn": ["a request without an explicit reply is answered when its work ends", []],
  "schema_required_attribute.xml": ["an entry's type is plain from its content", ["missing-attribute"]],
};

describe.skipIf(!hasCorpus)("the corpus", () => {
  const faulty = corpusModels("faulty").filter((path) => !basename(path).startsWith("adv_"));

  test.each(faulty.map((path) => basename(path)).filter((name) => !ACCEPTED[name]))(
    "%s is caught for its cause",
    (name) => {
      const { diagnostics } = open(corpusPath("faulty", name));
      const cause = CAUSES[Object.keys(CAUSES).findLast((start) => name.startsWith(start))];
      if (name.startsWith("wrn_")) expect(codesOf(diagnostics, "error")).toEqual([]);
      expect(codesOf(diagnostics, name.startsWith("wrn_") ? "warning" : "error")).toContain(cause);
      expect(diagnostics.filter(({ place }) => !place)).toEqual([]);
    },
  );

  test.each(Object.entries(ACCEPTED).map(([name, rest]) => [name, ...rest]))(
    "%s passes, since %s",
    (name, _, warnings) => {
      const { diagnostics } = open(corpusPath("faulty", name));
      expect([codesOf(diagnostics, "error"), codesOf(diagnostics, "warning")]).toEqual([[], warnings]);
    },
  );

  test("the overload of err_arrival_rate.lqn gets no figures that look sound", () => {
    const { results, diagnostics } = solve(open(corpusPath("faulty", "err_arrival_rate.lqn")).model);
    expect(results?.converged).not.toBe(true);
    expect(diagnostics).not.toEqual([]);
  });

  test("every other model opens without an error", () => {
    const folders = readdirSync(corpusPath()).filter(
      (name) => name !== "faulty" && statSync(corpusPath(name)).isDirectory(),
    );
    const paths = folders.flatMap(corpusModels);
    expect(paths.length).toBeGreaterThan(300);
    expect(paths.filter((path) => codesOf(open(path).diagnostics, "error").length > 0)).toEqual([]);
  });
});
