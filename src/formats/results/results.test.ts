import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { simulate } from "../../engine/simulate";
import { solve } from "../../engine/solve";
import { sample } from "../../testing/samples";
import { entry, sketch, task, users } from "../../testing/sketch";
import { readModel, writeResults } from "..";
import { toCsv } from "../csv";
import { formatNumber } from "../numbers";

const TABLES = ["processors", "groups", "tasks", "entries", "activities", "calls", "joins", "decisions"];
const NOT_STORED = ["busyThreads", "responseDistribution"];

/** Rows in one order, to six digits. An entry's service time is stored as its phases, whose sample means need not sum to it. */
function comparable(results) {
  const rounded = (key, value) =>
    NOT_STORED.includes(key) ? undefined : typeof value === "number" ? Number(value.toPrecision(6)) : value;
  const keyOf = ({ name, call, precedence }) => JSON.stringify([name, call?.to, call?.from, precedence]);
  const tables = {
    ...results,
    entries: results.entries.map((row) => ({ ...row, serviceTime: row.serviceTime.value.toPrecision(3) })),
  };
  return TABLES.map((table) =>
    JSON.parse(JSON.stringify(tables[table], rounded)).sort((one, other) => keyOf(one).localeCompare(keyOf(other))),
  );
}

describe.each(["lqxo", "json"])("results stored as %s", (format) => {
  it("come back with their model", () => {
    const { model } = readModel(sample("lqnx"));
    const { results } = solve(model);
    const reading = readModel(writeResults(model, results, format));
    expect(reading.model).toEqual(model);
    expect(reading.results).toMatchObject({ engine: "stored", converged: true, iterations: results.iterations });
    expect(comparable(reading.results)).toEqual(comparable(results));
  });

  it("keep the intervals and the decisions of a simulation, and that it fell short", () => {
    const { model } = readModel(sample("lqn").replace("timeout=0.5", "timeout=0.2"));
    const results = { ...simulate(model, { seed: 1, time: 500 }).results, converged: false };
    const stored = readModel(writeResults(model, results, format)).results;
    expect(stored.converged).toBe(false);
    expect(stored.decisions[0].successProbability.interval).toBeGreaterThan(0);
    expect(comparable(stored)).toEqual(comparable(results));
  });
});

it("stores the wait of open arrivals with their service, as lqns does: 1 / (μ - λ) for M/M/1", () => {
  const model = sketch([task("t", [entry("e", 1, {}, { arrivalRate: 0.5 })])]);
  const text = writeResults(model, solve(model).results, "lqxo");
  expect(Number(/open-wait-time="(.*?)"/.exec(text)[1])).toBeCloseTo(2, 3);
  expect(readModel(text).results.entries[0].openWait.value).toBeCloseTo(1, 3);
});

describe("one user who thinks for 3 and is served for 1", () => {
  const name = '=1+1,"x"';
  const model = sketch([users("u", 1, 3, { [name]: 1 }), task("t", [entry(name, 1)])], { timeUnit: "ms" });
  const { results } = solve(model);

  it("has a row of CSV for each figure, in which a name is no formula", () => {
    const rows = writeResults(model, results, "csv").split("\n");
    expect(rows[0]).toBe("kind,task,name,phase,to,result,value,conf-95");
    expect(rows).toContain(`entry,t,"'=1+1,""x""",,,throughput,0.25,`);
    expect(rows).toContain(`sync-call,u,u,1,"'=1+1,""x""",waiting,0,`);
  });

  it("has tables with units, which say when they did not converge", () => {
    expect(writeResults(model, results, "table")).toMatch(
      /Tasks\n {2}Task +Processor +Throughput \(\/ms\).*\n {2}u +u_cpu +0\.25 /,
    );
    expect(writeResults(model, { ...results, converged: false }, "table")).toContain("NOT CONVERGED");
  });
});

it("keeps numbers of CSV numbers", () => {
  expect(toCsv([[-1, "-1", " @a", Infinity, Number.NaN, undefined]])).toBe("-1,'-1,' @a,inf,,\n");
});

it("formats numbers for people", () => {
  expect([0, 0.1 + 0.2, 1234.56, 123456.7, 1.23456e-7, 2e12, -Infinity].map((value) => formatNumber(value))).toEqual([
    "0",
    "0.3",
    "1235",
    "123457",
    "1.235e-7",
    "2e12",
    "-∞",
  ]);
});

it.each(["lqxo", "lqjo"])("the frozen results of version 1 open from %s", (extension) => {
  const { results, diagnostics } = readModel(readFileSync(`src/testing/samples/results-v1.${extension}`));
  expect(diagnostics).toEqual([]);
  expect(results.tasks[0].throughput).toEqual({ value: 21.6473987, interval: 0.0977641421 });
  expect(results.entries[0].responseTime).toEqual({ value: 0.544201549, interval: 0.0236690536 });
  expect(results.decisions[0].successProbability).toEqual({ value: 0.988889895, interval: 0.00164991063 });
});
