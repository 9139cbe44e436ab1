import { didYouMean } from "../../model/check/suggest";
import { badArgument, LqxError } from "../errors";
import { parseBoolean, parseNumber } from "../runtime/format";
import { type Evaluate, type Frame, mismatch } from "../runtime/operators";
import type { Scope } from "../runtime/scope";
import { dependence, describeValue, LqxArray, toText, type Value } from "../runtime/values";
import { FileHandle, WordReader } from "../runtime/words";
import { type Call, type Expression, isGlobal } from "../syntax/tree";
import type { Builtin } from "./builtin";

/** Arguments that are read as words, not as variables. */
export const FILE_WORDS: readonly string[] = ["read", "write", "append", "stdin", "read_loop"];

function wordOf(arg: Expression): string | undefined {
  if (arg.kind === "literal") return String(arg.value);
  return arg.kind === "variable" ? arg.name : undefined;
}

function open({ args }: Call, scope: Scope): Evaluate {
  const { runtime } = scope;
  const [held, name] = args.slice(0, 2).map((arg) => scope.expression(arg));
  const store = scope.store(args[0]);
  const mode = wordOf(args[2]);
  return (frame) => {
    const old = held(frame);
    const path = name(frame);
    if (typeof path !== "string" && typeof path !== "number") throw mismatch(args[1], path, "the name of a file");
    if (old instanceof FileHandle && !old.closed) {
      throw new LqxError("lqx-file", `This variable still holds the open file "${old.path}". Close that first.`);
    }
    const file = toText(path);
    if (mode === "read") {
      const chunks = [runtime.host.files.read(file)];
      store(frame, new FileHandle(file, new WordReader(() => chunks.pop())));
    } else if (mode === "write" || mode === "append") {
      if (runtime.solutions.share) throw dependence("every shard would write the same file");
      const output = runtime.host.files.open(file, mode);
      runtime.openFiles.add(output);
      store(frame, new FileHandle(file, output));
    } else throw badArgument("The third argument of file_open() must be read, write or append.");
    return null;
  };
}

/** The next word as a value of the type that `old` has. A variable with no value takes whatever comes. */
function readLike(reader: WordReader, old: Value, name: string): Value {
  const word = reader.next();
  if (word === undefined) throw new LqxError("lqx-input", `The input ends before the value of ${name}.`);
  const asText = word.replace(/^"(.*)"$/s, "$1");
  if (old === undefined || old === null) return parseNumber(word) ?? parseBoolean(word) ?? asText;
  if (typeof old === "string") return asText;
  const value = typeof old === "number" ? parseNumber(word) : typeof old === "boolean" ? parseBoolean(word) : null;
  if (value !== null) return value;
  throw new LqxError(
    "lqx-input",
    `The input has ${JSON.stringify(word)} for ${name}, which holds ${describeValue(old)}.`,
  );
}

/** Reads pairs of a name, or `name["key"]`, and a value. */
function readPairs(reader: WordReader, scope: Scope, frame: Frame): void {
  for (let word = reader.next(); word !== "STOP_READ"; word = reader.next()) {
    if (word === undefined) throw new LqxError("lqx-input", "The input ends before STOP_READ.");
    const [, name = word, key] = /^(.+)\["(.*)"\]$/.exec(word) ?? [];
    const known = isGlobal(name) ? scope.runtime.globals : scope.slots;
    if (!known.has(name) || name[0] === "@") {
      throw new LqxError(
        "lqx-input",
        `The input names ${name}, which is no variable.${didYouMean(name, known.keys())}`,
      );
    }
    const old = scope.load(name)(frame);
    if (key === undefined) scope.storeVariable(name)(frame, readLike(reader, old, name));
    else if (old instanceof LqxArray && old.has(key)) old.put(key, readLike(reader, old.at(key), word));
    else throw new LqxError("lqx-input", `The input names ${word}, but ${name} has no such key.`);
  }
}

function read({ args: [source, ...targets], labels }: Call, scope: Scope): Evaluate {
  const { runtime } = scope;
  const handle = /^(stdin|-)$/.test(wordOf(source) ?? "") ? undefined : scope.expression(source);
  const readerOf = (frame: Frame): WordReader => {
    if (!handle && runtime.solutions.share) throw dependence("it reads standard input");
    if (!handle) return runtime.input;
    const file = handle(frame);
    if (file instanceof FileHandle) return file.reader;
    throw mismatch(source, file, "an open file or stdin");
  };
  const loops = wordOf(targets[0]) === "read_loop";
  const places = loops ? [] : targets.map((target) => ({ load: scope.expression(target), store: scope.store(target) }));
  return (frame) => {
    const reader = readerOf(frame);
    if (loops) readPairs(reader, scope, frame);
    places.forEach(({ load, store }, index) => {
      store(frame, readLike(reader, load(frame), labels[index + 1]));
    });
    return null;
  };
}

export const FILES: readonly Builtin[] = [
  {
    signature: "file_open(variable, path, mode)",
    help: "Opens a file into the variable. The mode is the word read, write or append.",
    effect: "changes",
    compile: open,
  },
  {
    signature: "file_close(file)",
    help: "Closes a file.",
    effect: "changes",
    run([file], runtime, { args }) {
      if (!(file instanceof FileHandle)) throw mismatch(args[0], file, "a file");
      if (!(file.stream instanceof WordReader) && runtime.openFiles.delete(file.stream)) file.stream.close();
      file.closed = true;
      return null;
    },
  },
  {
    signature: "read_data(file, variable, ...more)",
    help: "Reads a word from a file or stdin into each variable. With read_loop, reads names and values up to STOP_READ.",
    effect: "changes",
    compile: read,
  },
];
