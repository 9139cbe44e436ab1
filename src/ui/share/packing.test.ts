import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { contentOf } from "./content";
import { LINK_LIMIT, pack, unpack } from "./packing";

const linkOf = (json) => {
  const data = deflateSync(json).toString("base64url");
  return `1.${data.length}.${data}`;
};

test("any text comes back, from a link that needs no escaping", async () => {
  const property = fc.asyncProperty(fc.string({ unit: "binary" }), async (model) => {
    const packed = await pack({ model });
    expect(packed).toMatch(/^1\.\d+\.[\w-]+$/);
    expect(await unpack(packed)).toEqual({ model });
    expect(await unpack(`${packed}).`)).toEqual({ model });
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test("a link that is cut off anywhere says so, and a changed one is damaged", async () => {
  const packed = await pack({ model: "A model of some length, with a name and a few words." });
  for (let end = 0; end < packed.length; end++) await expect(unpack(packed.slice(0, end))).rejects.toThrow("cut off");
  await expect(unpack(`${packed.slice(0, 30)}AAAA${packed.slice(34)}`)).rejects.toThrow("damaged");
  await expect(unpack(linkOf("not JSON"))).rejects.toThrow("damaged");
  await expect(unpack(`2${packed.slice(1)}`)).rejects.toThrow("later version");
});

test("the size limit holds both ways, to the byte", async () => {
  const json = (size) => JSON.stringify("x".repeat(size - 2));
  expect(await unpack(linkOf(json(LINK_LIMIT)))).toHaveLength(LINK_LIMIT - 2);
  await expect(unpack(linkOf(json(LINK_LIMIT + 1)))).rejects.toThrow("more than 8 MB");
  await expect(pack({ model: json(LINK_LIMIT) })).rejects.toThrow("too large for a link");
});

test("content of the wrong shape is left out", () => {
  const view = { frame: { x: 0, y: 0, width: "9", height: 9 }, selection: [1, "task:a"], panes: "all" };
  expect(contentOf({ model: {}, view })).toEqual({ view: { selection: ["task:a"], panes: [] } });
  expect(contentOf(null)).toEqual({ view: { selection: [], panes: [] } });
});
