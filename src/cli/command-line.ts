import { existsSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { closestName } from "../model/check/suggest";
import type { Range } from "../model/ranges";
import { reportFailure } from "./batch";
import { EXIT, endWith, usageError } from "./exit";
import { addExamples, numberIn } from "./options";
import type { ServeOptions } from "./serve";

export interface Subcommand {
  readonly name: string;
  readonly summary: string;
  /** Its file, which is loaded only when it runs. `define` adds the arguments, options, examples and action. */
  load(): Promise<{ define(command: Command): void }>;
}

const PORT: Range = {
  words: "a whole number from 0 (any free port) to 65535",
  accepts: (port) => Number.isInteger(port) && port >= 0 && port <= 65535,
};

const EXIT_HELP = `
Exit codes:
  0  done
  1  a model is invalid or cannot be solved
  2  wrong usage
  3  results were written, but did not converge`;

async function openEditor(
  words: readonly string[],
  options: ServeOptions,
  subcommands: readonly Subcommand[],
): Promise<void> {
  const [first] = words;
  if (first !== undefined && /^[\w-]+$/.test(first) && !existsSync(first)) {
    const closest = closestName(
      first,
      subcommands.map(({ name }) => name),
    );
    throw usageError(
      `"${first}" is neither a command nor a file. ${closest ? `Did you mean "${closest}"?` : "See strata --help."}`,
    );
  }
  if (words.length > 1)
    throw usageError("The editor opens one file. To work on several, name a command first, such as solve.");
  await (await import("./serve")).serve(first, options);
}

async function createProgram(words: readonly string[], subcommands: readonly Subcommand[]): Promise<Command> {
  const program = new Command("strata")
    .usage("[options] [file]\n       strata <command> [options] <file...>")
    .description(
      "Draw, solve and simulate layered queueing networks.\nWithout a command, serves the editor on this computer.",
    )
    .version(version)
    .exitOverride()
    .enablePositionalOptions()
    .helpCommand(true)
    .showHelpAfterError("Add --help for usage.")
    .argument("[file...]", "a model to open in the editor")
    .option("--port <number>", "port of the editor (default: the first free one from 7872)", numberIn(PORT))
    .option("--no-open", "do not start a browser")
    .action((files: string[], options: ServeOptions) => openEditor(files, options, subcommands));
  addExamples(program, {
    "strata shop.lqnx": "Open a model in the editor.",
    "strata solve shop.lqnx --set users=200": "Solve it with another value for $users.",
    "strata help solve": "Show the options of a command.",
  }).addHelpText("after", EXIT_HELP);
  for (const { name, summary, load } of subcommands) {
    const command = program.command(name).description(summary);
    if (words.includes(name)) (await load()).define(command);
  }
  return program;
}

/** Runs `strata` with the words that follow its name, and sets the process's exit code. */
export async function runCommandLine(words: readonly string[], subcommands: readonly Subcommand[]): Promise<void> {
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    // A reader such as `head` has seen enough.
    if (error.code !== "EPIPE") reportFailure(error);
    process.exit();
  });
  try {
    await (await createProgram(words, subcommands)).parseAsync(words, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) endWith(error.exitCode === 0 ? EXIT.done : EXIT.usage);
    else reportFailure(error);
  }
}
