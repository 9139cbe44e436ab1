import { expose } from "comlink";
import { afterEach, expect, test } from "vitest";
import { Lane } from "./lane";

let workers = [];

/** A worker in this thread, at the other end of a real channel. */
function spawn() {
  const { port1: worker, port2 } = new MessageChannel();
  const crash = () => worker.dispatchEvent(Object.assign(new Event("error"), { message: "Out of memory" }));
  const never = () => new Promise(() => {});
  expose(
    {
      double: (number) => 2 * number,
      hang: never,
      crashUntil: (count) => (workers.length < count ? never(crash()) : "done"),
    },
    port2,
  );
  workers.push(Object.assign(worker, { terminate: () => worker.close() }));
  return worker;
}

afterEach(() => {
  for (const worker of workers) worker.terminate();
  workers = [];
});

test("only the last of several jobs answers, on the same worker", async () => {
  const lane = new Lane(spawn);
  expect(await Promise.all([1, 2, 3].map((number) => lane.latest((api) => api.double(number))))).toEqual([
    undefined,
    undefined,
    6,
  ]);
  expect(workers).toHaveLength(1);
});

test("a long job that is overtaken loses its worker", async () => {
  const lane = new Lane(spawn);
  const stale = lane.latest((api) => api.hang());
  await expect.poll(() => workers.length).toBe(1);
  expect(await lane.latest((api) => api.double(4))).toBe(8);
  expect([await stale, workers.length]).toEqual([undefined, 2]);
});

test("a job runs again after one crash, and fails after two", async () => {
  const lane = new Lane(spawn);
  expect(await lane.run((api) => api.crashUntil(2))).toBe("done");
  await expect(lane.run((api) => api.crashUntil(9))).rejects.toThrow("Out of memory");
  expect(await lane.run((api) => api.double(1))).toBe(2);
});

test.each([
  ["answered", (_lane, answer) => answer()],
  ["cancelled", (lane) => lane.cancel()],
  ["overtaken", (lane) => void lane.latest((api) => api.double(1))],
])("progress is heard until its job is %s", async (_, end) => {
  const lane = new Lane(spawn);
  const heard = [];
  const job = {};
  lane.latest(
    (_api, relay) => new Promise((answer) => Object.assign(job, { answer, report: relay((text) => heard.push(text)) })),
  );
  await expect.poll(() => job.report).toBeDefined();
  job.report("in time");
  await end(lane, job.answer);
  job.report("late");
  lane.cancel();
  expect(heard).toEqual(["in time"]);
});
