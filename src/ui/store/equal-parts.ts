/** `next`, made of the parts of `previous` wherever they are equal. The page tells what has changed by identity. */
export function shareEqualParts<Part>(previous: unknown, next: Part): Part {
  if (typeof previous !== "object" || typeof next !== "object" || !previous || !next) return next;
  const old = previous as Record<string, unknown>;
  const entries = Object.entries(next).map(([key, value]) => [key, shareEqualParts(old[key], value)] as const);
  const size = Object.values(old).filter((value) => value !== undefined).length;
  if (size === entries.length && entries.every(([key, value]) => value === old[key])) return previous as Part;
  return (Array.isArray(next) ? entries.map(([, value]) => value) : Object.fromEntries(entries)) as Part;
}
