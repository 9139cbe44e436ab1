import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";

const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

export interface Site {
  readonly url: string;
  /** Texts that are served in place of files, by their path in the folder. */
  readonly overrides: Map<string, string>;
  readonly requests: string[];
  close(): void;
}

export const BUILT_PAGE = process.env.STRATA_OUT ?? "dist/page";

/** A plain static host with the built page in `folder`, and nothing anywhere else. */
export async function hostPage(folder: string): Promise<Site> {
  const overrides = new Map<string, string>();
  const requests: string[] = [];
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url ?? "", "http://127.0.0.1");
    requests.push(pathname);
    const path = pathname.slice(folder.length) || "index.html";
    const body = pathname.startsWith(folder)
      ? (overrides.get(path) ?? (await readFile(join(BUILT_PAGE, path)).catch(() => undefined)))
      : undefined;
    response.writeHead(body ? 200 : 404, {
      "Content-Type": TYPES[extname(path)] ?? "text/plain",
      "Cache-Control": "no-store",
      "Access-Control-Allow-Origin": "*",
    });
    response.end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}${folder}`;
  return { url, overrides, requests, close: () => server.close().closeAllConnections() };
}
