import { readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type Server } from "node:http";
import { extname, join } from "node:path";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".json": "application/json",
  ".webmanifest": "application/manifest+json",
  ".md": "text/markdown; charset=utf-8",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".ico": "image/x-icon",
  ".ttf": "font/ttf",
  ".woff2": "font/woff2",
};

/** Where the page asks for the model that it was started with. */
const MODEL_URL = "/file";

interface Reply {
  readonly status: number;
  readonly body: string | Uint8Array;
  readonly type?: string;
  readonly cache?: string;
}

/** The files under a folder, by URL. Requests are looked up here, and never turned into paths. */
function listFiles(folder: string, url: string): [string, string][] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((item): [string, string][] => {
    const [path, itemUrl] = [join(folder, item.name), `${url}/${encodeURI(item.name)}`];
    if (item.isDirectory()) return listFiles(path, itemUrl);
    return item.isFile() ? [[itemUrl, path]] : [];
  });
}

async function reply(
  { method, url = "", headers }: IncomingMessage,
  files: ReadonlyMap<string, string>,
): Promise<Reply> {
  // Another site could reach this port under its own host name, and read the model.
  if (!/^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i.test(headers.host ?? "")) {
    return { status: 403, body: "Strata answers only at localhost.\n" };
  }
  if (method !== "GET" && method !== "HEAD") return { status: 405, body: "Strata only serves files.\n" };
  const [wanted] = url.split("?");
  const path = files.get(wanted === "/" ? "/index.html" : wanted);
  const body = path && (await readFile(path).catch(() => undefined));
  if (!path || !body) return { status: 404, body: "Not found.\n" };
  const bytes = "application/octet-stream";
  if (wanted === MODEL_URL) return { status: 200, body, type: bytes };
  // The names of assets hold a hash of their content.
  const cache = wanted.startsWith("/assets/") ? "max-age=31536000, immutable" : "no-cache";
  return { status: 200, body, type: TYPES[extname(path)] ?? bytes, cache };
}

/** A server of the built page and of one model file, read afresh for each request, and of nothing else. */
export function createPageServer(pageFolder: string, modelFile?: string): Server {
  const files = new Map(listFiles(pageFolder, ""));
  if (modelFile !== undefined) files.set(MODEL_URL, modelFile);
  return createServer(async (request, response) => {
    const { status, body, type = "text/plain; charset=utf-8", cache = "no-store" } = await reply(request, files);
    response.writeHead(status, {
      "Content-Type": type,
      "Content-Length": Buffer.byteLength(body),
      "Cache-Control": cache,
      "X-Content-Type-Options": "nosniff",
      "Cross-Origin-Resource-Policy": "same-origin",
    });
    response.end(body);
  });
}
