import { closeSync, existsSync, lstatSync, openSync, readSync, realpathSync, writeSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { LqxError } from "../lqx/errors";
import type { Files, OutputFile } from "../lqx/host";
import { CommandError } from "./exit";
import { fileError, readInput } from "./files";

/** Waits out a pipe that is full or empty, which Node may have made non-blocking. */
function patiently<Result>(operation: () => Result): Result {
  for (;;) {
    try {
      return operation();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** A program never returns to the event loop, so its text must be written before it goes on. */
export function writeAll(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; ) at += patiently(() => writeSync(descriptor, bytes, at));
}

/** Where a path really leads, through links, even if its end does not exist yet. Undefined for a link to nowhere. */
function destination(path: string): string | undefined {
  if (existsSync(path)) return realpathSync(path);
  const parent = dirname(path);
  const folder = parent === path ? parent : destination(parent);
  if (folder === undefined) return undefined;
  const target = join(folder, basename(path));
  return lstatSync(folder, { throwIfNoEntry: false })?.isDirectory() && lstatSync(target, { throwIfNoEntry: false })
    ? undefined
    : target;
}

function isInside(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

function asProgramFault<Result>(verb: string, path: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    if (error instanceof LqxError) throw error;
    throw new LqxError("lqx-file", (error instanceof CommandError ? error : fileError(verb, path, error)).message);
  }
}

/**
 * The files of a program: those in the working folder, the model's folder and the `allowed` folders. A path starts
 * at the working folder, as in lqns; a file to read that is not there is sought beside the model.
 */
export function programFiles(modelFolder: string, allowed: readonly string[], beforeInput: () => void): Files {
  const permit = (path: string, given: string): string => {
    const real = destination(resolve(path));
    const folders = [".", modelFolder, ...allowed].map((folder) => destination(resolve(folder)));
    if (real && folders.some((folder) => folder && isInside(real, folder))) return real;
    const message = `"${given}" is outside the working folder and the model's folder. Permit its folder with --allow.`;
    throw new LqxError("lqx-file-denied", message);
  };
  const decoder = new TextDecoder();
  return {
    read(path) {
      const beside = resolve(modelFolder, path);
      const found = !existsSync(path) && existsSync(beside) ? beside : path;
      return asProgramFault("read", path, () => new TextDecoder().decode(readInput(permit(found, path))));
    },
    open(path, mode): OutputFile {
      const descriptor = asProgramFault("write", path, () =>
        openSync(permit(path, path), mode === "append" ? "a" : "w"),
      );
      return {
        write: (text) => asProgramFault("write", path, () => writeAll(descriptor, text)),
        close: () => closeSync(descriptor),
      };
    },
    readInput() {
      beforeInput();
      const bytes = Buffer.alloc(65536);
      const length = asProgramFault("read", "standard input", () => patiently(() => readSync(0, bytes)));
      return length === 0 ? undefined : decoder.decode(bytes.subarray(0, length), { stream: true });
    },
  };
}
