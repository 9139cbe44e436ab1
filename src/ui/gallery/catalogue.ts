/** The models in public/examples. Each carries its own name and description. Links name them by their ids. */

export interface Example {
  readonly id: string;
  readonly file: string;
}

export interface Shelf {
  readonly title: string;
  /** Says where the numbers come from. */
  readonly origin: string;
  readonly examples: readonly Example[];
}

const files = (extension: string, ...ids: string[]): Example[] => ids.map((id) => ({ id, file: `${id}.${extension}` }));

export const SHELVES: readonly Shelf[] = [
  {
    title: "Systems",
    origin: "All values are assumed.",
    examples: files("lqn", "shop", "microservices", "bookstore", "database-locks"),
  },
  {
    title: "Case studies from the papers",
    origin: "A note on each diagram says which values are given, and which are assumed.",
    examples: files("lqn", "li-bookstore", "li-fair-share", "li-web-abort", "li-web-timeout", "li-franks-database"),
  },
  {
    title: "Experiments in LQX",
    origin: "All values are assumed. A program runs only when you press Run.",
    examples: files(
      "lqnx",
      "sweep-users",
      "factorial-design",
      "sensitivity",
      "capacity-search",
      "csma-cd",
      "dps-abort",
      "dps-timeout",
      "dps-retry",
      "dps-fair-share",
    ),
  },
];

export const EXAMPLES: readonly Example[] = SHELVES.flatMap(({ examples }) => examples);

export function exampleOfFile(file: string): Example | undefined {
  return EXAMPLES.find((example) => example.file === file);
}
