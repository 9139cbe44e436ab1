import { describe, expect, it } from "vitest";
import { checkModel } from "../../model/check";
import { readModel, writeModel } from "..";

const phase = (inner = "", attributes = 'host-demand-mean="1"') =>
  `<entry-phase-activities><activity phase="1" ${attributes}>${inner}</activity></entry-phase-activities>`;
const CALL = '<synch-call dest="e" calls-mean="1"/>';
const SERVER = `<task name="t"><entry name="e" type="PH1PH2">${phase()}</entry></task>`;

const file = ({ call = CALL, server = SERVER, rest = "" } = {}) => `<lqn-model name="m">
<processor name="p"><task name="u" scheduling="ref"><entry name="u" type="PH1PH2">${phase(call)}</entry></task>
${server}
</processor>${rest}</lqn-model>`;

const graph = (links, activities = "a b c") =>
  `<task name="t"><entry name="e" type="Graph"/><task-activities>${activities
    .split(" ")
    .map((name, index) => `<activity name="${name}" ${index === 0 ? 'bound-to-entry="e"' : ""}/>`)
    .join("")}${links}</task-activities></task>`;
const fork = (kind, weight = "") =>
  `<precedence><pre><activity name="a"/></pre><${kind}><activity name="b" ${weight}/><activity name="c" ${weight}/></${kind}></precedence>`;

describe("what other tools write", () => {
  it("may have any letter case, no settings, and no demand", () => {
    const server =
      '<TASK Name="t" SCHEDULING="FCFS"><Entry name="e" type="ph1ph2"><entry-phase-activities><activity phase="1"/></entry-phase-activities></Entry></TASK>';
    const { model, diagnostics } = readModel(file({ server }));
    expect(diagnostics).toEqual([]);
    expect(model).toEqual(readModel(file({ server: SERVER.replace('mean="1"', 'mean="0"') })).model);
  });

  it("may give unlimited threads as a multiplicity", () => {
    const read = (attribute) => readModel(file({ server: SERVER.replace('name="t"', `name="t" ${attribute}`) })).model;
    expect(read('multiplicity="inf"')).toEqual(read('scheduling="inf"'));
  });

  it("may leave replies implicit, at the end of each OR branch", () => {
    const { model } = readModel(file({ server: graph(fork("post-OR", 'prob="0.5"')) }));
    expect(model.tasks[1].activities.map(({ replies }) => replies)).toEqual([undefined, ["e"], ["e"]]);
    expect(checkModel(model)).toEqual([]);
  });

  it("gets no reply where parallel branches end apart, since none is meant more than the other", () => {
    const { model } = readModel(file({ server: graph(fork("post-AND")) }));
    expect(model.tasks[1].activities.some(({ replies }) => replies)).toBe(false);
  });

  it("may hold an entry's graph inside the entry", () => {
    const server = `<task name="t"><entry name="e" type="GRAPH"><entry-activity-graph><activity name="b"/><activity name="a" first-activity="1"/>
      <reply-activity name="a"/></entry-activity-graph></entry></task>`;
    expect(readModel(file({ server })).model.tasks[1]).toMatchObject({
      entries: [{ start: "a" }],
      activities: [{ name: "b" }, { replies: ["e"] }],
    });
  });

  it("may give fans on calls", () => {
    const { tasks } = readModel(file({ call: CALL.replace("/>", ' fanout="3" fanin="2"/>') })).model;
    expect([tasks[0].fanOut, tasks[1].fanIn]).toEqual([[{ task: "t", count: 3 }], [{ task: "u", count: 2 }]]);
  });

  it("may list calls one by one", () => {
    const { model } = readModel(file({ call: '<call-list><synch-call dest="e"/><synch-call dest="e"/></call-list>' }));
    expect(model.tasks[0].entries[0].phases[0]).toMatchObject({
      callOrder: "deterministic",
      calls: [{ to: "e", mean: 2 }],
    });
  });

  it("keeps foreign attributes and elements, with one warning for each kind", () => {
    const reading = readModel(
      file({ rest: '<layout zoom="2"><!-- mine --></layout>' }).replaceAll("<task ", '<task pcm:id="7" '),
    );
    expect(reading.diagnostics.map(({ severity, code }) => `${severity} ${code}`)).toEqual([
      "warning unknown-attribute",
      "warning unknown-element",
    ]);
    const { text } = writeModel(reading.model, "lqnx");
    expect(text.match(/pcm:id="7"/g)).toHaveLength(2);
    expect(text.match(/<!-- mine -->/g)).toHaveLength(1);
    expect(text).toContain('<layout zoom="2"><!-- mine --></layout>');
  });

  it("gives each comment to the element that it is about", () => {
    const server = `<!-- before --><task name="t"> <!-- beside -->\n<entry name="e" type="PH1PH2">\n<!-- inside -->${phase()}</entry></task>`;
    expect(readModel(file({ server })).model.tasks[1]).toMatchObject({
      comment: "before\nbeside",
      entries: [{ comment: "inside" }],
    });
  });
});

describe("faults", () => {
  it("are all reported, and the model opens", () => {
    const { model, diagnostics } = readModel(
      file({
        call: '<sync-call dest="e" calls-mean="1"/>',
        server: SERVER.replace('name="t"', 'name="t" scheduling="fcsf" multiplicity="many"'),
      }),
    );
    expect(model.tasks[1].multiplicity).toBe("many");
    expect(diagnostics.map(({ severity, place, message }) => [severity, place.line, message])).toEqual([
      ["error", 2, "LQNX has no element <sync-call>. Did you mean <synch-call>?"],
      ["error", 3, 'The scheduling of task "t" is "fcsf", which LQNX does not know. Did you mean "fcfs"?'],
      [
        "error",
        3,
        'The multiplicity of task "t" cannot be read: "many" is not a number. If it is a parameter, write $many.',
      ],
    ]);
  });

  it("of syntax name the element that is open", () => {
    const { model, diagnostics } = readModel(`\n\n${file({ server: SERVER.replace("</task>", "") })}`);
    expect(model).toBeUndefined();
    expect(diagnostics).toMatchObject([
      { place: { line: 6, column: 1 }, message: expect.stringContaining("<task> of line 5") },
    ]);
  });
});

it("reads a decision in the dialect of lqns 6 as the decision that it means", () => {
  const server = `<task name="t" scheduling="inf-retry">
    <decision name="d" type="inf-retry" sleep="1" fromEntry="nobody"><path type="succ" toEntry="e"/><path type="abort" toEntry="x"/></decision>
    <entry name="e" type="PH1PH2"><forwarding dest="x" prob="1"/>${phase()}</entry></task>
    <task name="x"><entry name="x" type="PH1PH2">${phase()}</entry></task>`;
  const { model, diagnostics } = readModel(file({ server }));
  expect(model.decisions).toEqual([
    { name: "d", type: "retry", maxRetries: -1, sleep: 1, resource: "e", abortTo: "x" },
  ]);
  expect(model.tasks[1]).toMatchObject({ scheduling: "fcfs", entries: [{ forwards: [] }] });
  expect(diagnostics.map(({ code }) => code)).toEqual(["ignored-placeholder", "ignored-placeholder"]);
});
