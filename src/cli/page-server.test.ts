import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../testing/cli";
import { createPageServer } from "./page-server";

async function served(withModel) {
  const folder = scratchFolder();
  mkdirSync(join(folder, "page/assets"), { recursive: true });
  const files = {
    "page/index.html": "page",
    "page/assets/a.js": "script",
    "model.lqn": "model",
    "private.txt": "private",
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const server = createPageServer(join(folder, "page"), withModel ? join(folder, "model.lqn") : undefined);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const ask = async (path, options) => {
    const [response] = await once(
      request({ host: "127.0.0.1", port: server.address().port, path, agent: false, ...options }).end(),
      "response",
    );
    return [response.statusCode, await text(response), response.headers["content-type"]];
  };
  return { ask, folder };
}

test("serves the page, and the model as it now is on disk", async () => {
  const { ask, folder } = await served(true);
  expect(await ask("/?file=model.lqn")).toEqual([200, "page", "text/html; charset=utf-8"]);
  expect(await ask("/assets/a.js")).toEqual([200, "script", "text/javascript; charset=utf-8"]);
  writeFileSync(join(folder, "model.lqn"), "changed");
  expect(await ask("/file")).toEqual([200, "changed", "application/octet-stream"]);
});

test("serves nothing else, and only under its own name", async () => {
  const { ask } = await served(false);
  for (const path of ["/file", "/../private.txt", "/%2e%2e/private.txt", "/assets", "/model.lqn", "/%"]) {
    expect((await ask(path))[0], path).toBe(404);
  }
  expect((await ask("/", { headers: { host: "other.invalid" } }))[0]).toBe(403);
  expect((await ask("/", { method: "PUT" }))[0]).toBe(405);
});
