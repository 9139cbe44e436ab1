/** What Strata opens. Each is far above real use, and below them time and memory grow linearly. */
export const LIMITS = {
  /** Bytes of a file, or characters of a text. */
  size: 50 * 1024 * 1024,
  tasks: 20_000,
  /** Levels of nested XML elements or JSON values. */
  depth: 64,
  /** Diagnostics of one file, after which the rest are only counted. */
  diagnostics: 1000,
} as const;
