import { expect, test } from "vitest";
import { writeModel } from "../formats";
import { runCli } from "../testing/cli";
import { entry, sketch, task } from "../testing/sketch";

const queue = sketch([task("server", [entry("job", 2, {}, { arrivalRate: "$rate" })])], {
  parameters: [{ name: "$rate", value: 0.3 }],
});
const strata = (command, ...words) => runCli([command, "-", ...words], { input: writeModel(queue, "lqnx").text });
const cells = ({ stdout }) =>
  stdout
    .trim()
    .split("\n")
    .map((line) => line.split(","));

test("distribution prints the percentiles of M/M/1", { timeout: 60_000 }, () => {
  const [header, row] = cells(strata("distribution", "--percentile", "95", "--format", "csv"));
  expect(header).toEqual(["Time of", "Mean", "95%"]);
  expect(row.slice(1).map(Number)).toEqual([expect.closeTo(5, 4), expect.closeTo(5 * Math.log(20), 3)]);
  expect(strata("distribution", "--entry", "jib")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Did you mean "job"'),
  });
});

test("states prints the probability that all threads are busy", () => {
  expect(JSON.parse(strata("states", "--task", "server", "--format", "json").stdout).allBusy).toBeCloseTo(0.6, 6);
  expect(strata("states").status).toBe(2);
});

test("transient follows a queue from one steady state to the next", () => {
  const rows = cells(
    strata(
      "transient",
      "--task",
      "server",
      "--before",
      "rate=0.4",
      "--until",
      "900",
      "--points",
      "1",
      "--format",
      "csv",
    ),
  );
  expect(rows.slice(1).map(([, requests]) => Number(requests))).toEqual([expect.closeTo(4, 3), expect.closeTo(1.5, 3)]);
});
