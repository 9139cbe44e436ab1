import { mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { LIMITS } from "../formats/limits";
import { CommandError } from "./exit";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is not a folder",
  EEXIST: "a part of its path is not a folder",
  EACCES: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
};

export function fileError(verb: string, path: string, error: unknown): CommandError {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new CommandError(`Cannot ${verb} "${path}": ${CAUSES[code] ?? message}.`);
}

/** The bytes of a file, or of standard input for `-`. */
export function readInput(path: string): Uint8Array {
  try {
    if (path === "-") return readFileSync(0);
    if (statSync(path).size <= LIMITS.size) return readFileSync(path);
  } catch (error) {
    throw fileError("read", path, error);
  }
  throw new CommandError(`Cannot read "${path}": it is larger than ${LIMITS.size / 2 ** 20} MB.`);
}

/** Writes a file, and makes its folder if need be. */
export function writeOutput(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } catch (error) {
    throw fileError("write", path, error);
  }
}

/** The path of a file of the build, from the folder of the command line: a `*-worker.js`, or `../page`. */
export function builtPath(name: string): string {
  return join(__dirname, name);
}
