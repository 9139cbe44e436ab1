import type { Diagnostic } from "../model/diagnostic";

/** Messages and progress go to standard error, so that standard output holds results alone. */

const CLEAR_LINE = "\r\x1b[K";
const PROGRESS_INTERVAL = 100;

let progressShown = false;
let progressTime = -Infinity;

/** Names come from files, and must not be able to steer the terminal. */
function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, "\ufffd");
}

export function clearProgress(): void {
  if (progressShown) process.stderr.write(CLEAR_LINE);
  progressShown = false;
}

/** Shows one line of progress in place of the last, on a terminal only, and at most ten times a second. */
export function showProgress(text: string): void {
  if (!process.stderr.isTTY || (progressShown && performance.now() - progressTime < PROGRESS_INTERVAL)) return;
  process.stderr.write(CLEAR_LINE + printable(text).slice(0, (process.stderr.columns || 80) - 1));
  progressShown = true;
  progressTime = performance.now();
}

export function printMessage(text: string): void {
  clearProgress();
  process.stderr.write(`${printable(text)}\n`);
}

export function printOutput(text: string): void {
  clearProgress();
  process.stdout.write(process.stdout.isTTY ? printable(text) : text);
}

/** `FILE:LINE:COLUMN: severity: sentence`, as editors expect it. */
export function diagnosticLine(file: string, { place, severity, message }: Diagnostic): string {
  return `${file}${place ? `:${place.line}:${place.column}` : ""}: ${severity}: ${message.replace(/\s*\n\s*/g, " ")}`;
}
