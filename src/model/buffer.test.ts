import { expect, test } from "vitest";
import { entry, sketch, task, users } from "../testing/sketch";
import { bindModel } from "./bind";
import { bufferOf } from "./buffer";

test.each([
  [undefined, undefined, Infinity],
  [3, undefined, 3],
  [3, "5", 5],
  [3, "0", 3],
  [3, "-1", 3],
  [undefined, "-1", Infinity],
  [3, "many", 3],
])("a queue length of %s with the pragma queue-size=%s leaves room for %s", (queueLength, value, room) => {
  const model = sketch([task("server", [entry("serve", 1)], { queueLength }), users("users", 1, 1, { serve: 1 })]);
  const network = bindModel({ ...model, pragmas: value ? [{ name: "queue-size", value }] : [] });
  expect(bufferOf(network, network.tasks.name.indexOf("server"))).toBe(room);
});
