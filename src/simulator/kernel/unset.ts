/** For a field that is set before its first use. Declaring it with `!` would cost a check at every read. */
export function unset<Part>(): Part {
  return changetype<Part>(0);
}
