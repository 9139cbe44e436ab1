/** The lessons in public/lessons, in the order of the course. Links name them by these ids. */
export const SYLLABUS: readonly string[] = [
  "queue",
  "knee",
  "software-bottleneck",
  "thread-pool",
  "second-phase",
  "fork-join",
  "interlocks",
  "retry-storm",
  "queue-limits",
  "fair-share",
  "first-experiment",
];
