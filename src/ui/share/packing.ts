import { readUpTo } from "./read-up-to";

/**
 * What a link carries: `VERSION.LENGTH.DATA`. DATA is JSON, compressed by zlib, which adds a checksum, and written in
 * base64url. LENGTH counts its characters, so that a link that was cut off is told from a damaged one.
 */

const LINK_VERSION = 1;

/** Bytes of JSON. A few kilobytes of link can inflate to gigabytes, so inflating stops here. */
export const LINK_LIMIT = 8_000_000;

/** Characters of DATA. Browsers take addresses of up to 2 MiB. */
const LONGEST = 1_000_000;

const LIMIT_TEXT = `${LINK_LIMIT / 1e6} MB`;

export async function pack(content: object): Promise<string> {
  const json = new Blob([JSON.stringify(content)]);
  const compressed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(compressed), (byte) => String.fromCharCode(byte)).join(""));
  const data = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  if (json.size > LINK_LIMIT || data.length > LONGEST)
    throw new Error("It is too large for a link. Send it as a file.");
  return `${LINK_VERSION}.${data.length}.${data}`;
}

async function inflate(data: string): Promise<Blob | undefined> {
  const bytes = Uint8Array.from(atob(data.replaceAll("-", "+").replaceAll("_", "/")), (sign) => sign.charCodeAt(0));
  // In small pieces, since each one is inflated whole.
  let at = 0;
  const pieces = new ReadableStream<Uint8Array<ArrayBuffer>>({
    pull(controller) {
      if (at >= bytes.length) return controller.close();
      controller.enqueue(bytes.subarray(at, at + 4096));
      at += 4096;
    },
  });
  return readUpTo(pieces.pipeThrough(new DecompressionStream("deflate")), LINK_LIMIT);
}

/** The content of a link, of unknown shape. Throws a sentence that says what is wrong with it. */
export async function unpack(packed: string): Promise<unknown> {
  const [version, length, ...rest] = packed.split(".");
  const damaged = (): never => {
    throw new Error("It is damaged. Ask for it again, or for the model as a file.");
  };
  if (!/^\d*$/.test(version)) damaged();
  if (Number(version) > LINK_VERSION) throw new Error("A later version of Strata made it. Update Strata to open it.");
  // What a sentence or a chat program has put after the link is no part of it.
  const data = rest.join(".").slice(0, Number(length));
  if (rest.length === 0 || data.length < Number(length)) {
    const part = rest.length > 0 ? `: only ${data.length} of its ${length} characters are here` : "";
    throw new Error(`It has been cut off${part}. Copy the whole link, or ask for the model as a file.`);
  }
  const json = await inflate(data).catch(damaged);
  if (!json) throw new Error(`It holds more than ${LIMIT_TEXT}, the most that a link may.`);
  return json.text().then(JSON.parse).catch(damaged);
}
