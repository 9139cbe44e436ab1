import type { Diagnostic } from "../model/diagnostic";

export interface Decoded {
  readonly text: string;
  readonly diagnostics: readonly Diagnostic[];
}

/** Bytes 0x80 to 0x9F of Windows-1252, which some releases of Node decode as Latin-1 control characters. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const UTF8 = new TextDecoder("utf-8", { fatal: true });

function decodeAs(label: string, bytes: Uint8Array): string | undefined {
  try {
    const decoder = label === "utf-8" ? UTF8 : new TextDecoder(label, { fatal: true });
    const text = decoder.decode(bytes);
    if (decoder.encoding !== "windows-1252") return text;
    return text.replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80]);
  } catch {
    return undefined;
  }
}

/** By the byte-order mark or, since every format starts with ASCII, by the zero byte beside the first letter. */
function wideEncoding([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return undefined;
}

/** UTF-8 with a few bytes of something else. Text in a code page hardly ever forms a valid sequence by chance. */
function mostlyUtf8(bytes: Uint8Array): Decoded | undefined {
  const text = new TextDecoder().decode(bytes);
  const count = (signs: RegExp): number => text.length - text.replace(signs, "").length;
  if (count(/\ufffd/g) > count(/[\x80-\ufffc]/g)) return undefined;
  const before = text.slice(0, text.indexOf("\ufffd")).split(/\r\n?|\n/);
  const place = { line: before.length, column: before[before.length - 1].length + 1 };
  const message =
    'The file is UTF-8, but has bytes that are not. Each is read as "\ufffd"; type those characters again.';
  return { text, diagnostics: [{ severity: "warning", code: "damaged-encoding", message, place }] };
}

function decodeBytes(bytes: Uint8Array): Decoded {
  const wide = wideEncoding(bytes);
  if (wide) return { text: new TextDecoder(wide).decode(bytes), diagnostics: [] };
  // Valid UTF-8 goes before the declaration, which editors leave as it was when they save in another encoding.
  const utf8 = decodeAs("utf-8", bytes);
  if (utf8 !== undefined) return { text: utf8, diagnostics: [] };
  const body = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
  const western = decodeAs("windows-1252", body) ?? "";
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)/.exec(western.slice(0, 1000))?.[1];
  const asDeclared = declared && !/^utf/i.test(declared) ? decodeAs(declared, body) : undefined;
  if (asDeclared !== undefined) return { text: asDeclared, diagnostics: [] };
  const damaged = mostlyUtf8(bytes);
  if (damaged) return damaged;
  const message =
    "The file is not UTF-8 and names no other encoding, so it was read as Windows-1252 (Latin-1). If names look wrong, save it as UTF-8.";
  return { text: western, diagnostics: [{ severity: "note", code: "assumed-encoding", message }] };
}

/** The text of a file, without byte-order marks or the end-of-file mark of DOS, and with "\n" for every line end. */
export function decode(source: string | Uint8Array): Decoded {
  const decoded = typeof source === "string" ? { text: source, diagnostics: [] } : decodeBytes(source);
  let text = decoded.text.replace(/^\ufeff+/, "");
  if (text.includes("\r")) text = text.replace(/\r\r?\n|\r/g, "\n");
  if (text.endsWith("\x1a")) text = text.slice(0, -1);
  // A model that was copied from a web page or a chat may come inside a code fence. Its lines keep their numbers.
  if (/^\s*```/.test(text))
    text = text
      .replace(/```\w*/, "")
      .trimEnd()
      .replace(/```$/, "");
  return { text, diagnostics: decoded.diagnostics };
}
