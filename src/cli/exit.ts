/** The exit codes of `strata`. Scripts rely on them. */
export const EXIT = { done: 0, failed: 1, usage: 2, notConverged: 3 } as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

/** Ends the command with a sentence for the user. */
export class CommandError extends Error {
  constructor(
    message: string,
    readonly exitCode: ExitCode = EXIT.failed,
  ) {
    super(message);
  }
}

export function usageError(message: string): CommandError {
  return new CommandError(message, EXIT.usage);
}

/** Records how a part of the work ended. A failure outweighs a missed convergence. */
export function endWith(code: ExitCode): void {
  if (code !== EXIT.done && process.exitCode !== EXIT.failed) process.exitCode = code;
}
