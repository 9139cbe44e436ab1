import { expect, test } from "vitest";
import { Calendar } from "./calendar";
import { Random } from "./random";

test.each([5, 30, 400])("gives events in order of time among %i, with cancellations", (size) => {
  const random = new Random(size, 0);
  const calendar = new Calendar();
  const pending = new Map();
  let now = 0;
  let taken = 0;
  for (let turn = 0; turn < 20_000; turn++) {
    const id = random.below(size);
    if (!pending.has(id)) {
      pending.set(id, now + random.exponential() * (id % 3 === 0 ? 50 : 1));
      calendar.add(id, pending.get(id));
    } else if (random.uniform() < 0.3) {
      calendar.cancel(id);
      pending.delete(id);
    } else {
      now = calendar.nextTime;
      const first = calendar.take();
      if (now !== Math.min(...pending.values()) || pending.get(first) !== now)
        throw new Error(`Out of order at ${turn}`);
      pending.delete(first);
      taken++;
    }
  }
  expect(taken).toBeGreaterThan(5000);
});
