/** Kinds of random model. Each stresses one part of the solver. */

type Span = readonly [least: number, most: number];

export interface Family {
  readonly userGroups: Span;
  readonly users: Span;
  readonly tiers: Span;
  readonly tasksPerTier: Span;
  readonly entriesPerTask: Span;
  readonly threads: readonly number[];
  readonly cores: readonly number[];
  readonly tasksPerProcessor: number;
  /** The chance of each call to the next tier, and to the tiers beyond it. */
  readonly callChance: number;
  readonly skipChance: number;
  readonly callCounts: readonly number[];
  /** Chances that a processor, entry or task has each feature. */
  readonly sharing?: number;
  readonly priorities?: number;
  readonly secondPhases?: number;
  readonly forwarding?: number;
  readonly variability?: number;
  readonly forks?: number;
  readonly asyncCalls?: number;
  readonly arrivals?: number;
}

const layered: Family = {
  userGroups: [1, 3],
  users: [1, 12],
  tiers: [2, 3],
  tasksPerTier: [1, 3],
  entriesPerTask: [1, 2],
  threads: [1, 1, 2, 3, 4],
  cores: [1, 1, 1, 2],
  tasksPerProcessor: 1.3,
  callChance: 0.5,
  skipChance: 0.1,
  callCounts: [0.5, 1, 1, 1.5, 2, 3],
  sharing: 0.15,
};

export const FAMILIES = {
  layered,
  interlock: { ...layered, userGroups: [1, 2], users: [1, 6], tasksPerProcessor: 3, skipChance: 0.3, cores: [1] },
  pools: { ...layered, users: [15, 100], threads: [2, 4, 8, 16, 32], cores: [1, 2, 4], tasksPerProcessor: 1.6 },
  phases: { ...layered, secondPhases: 0.5, forwarding: 0.25, variability: 0.4 },
  open: { ...layered, asyncCalls: 0.25, arrivals: 1 },
  forkjoin: { ...layered, entriesPerTask: [1, 1], forks: 0.55 },
  priority: {
    ...layered,
    userGroups: [2, 3],
    tiers: [1, 2],
    tasksPerTier: [2, 3],
    tasksPerProcessor: 3,
    priorities: 1,
  },
  services: {
    ...layered,
    users: [40, 200],
    tiers: [3, 4],
    tasksPerTier: [2, 4],
    entriesPerTask: [1, 3],
    threads: [4, 8, 16, 32, 64, Infinity],
    cores: [1, 2, 4],
    tasksPerProcessor: 2,
    callChance: 0.3,
    callCounts: [0.2, 0.3, 0.5, 1],
  },
  mixed: {
    ...layered,
    users: [1, 40],
    threads: [1, 1, 2, 4, 8, Infinity],
    tasksPerProcessor: 2,
    priorities: 0.25,
    secondPhases: 0.25,
    forwarding: 0.15,
    variability: 0.25,
    forks: 0.2,
    asyncCalls: 0.1,
    arrivals: 0.3,
  },
} as const satisfies Record<string, Family>;

export type FamilyName = keyof typeof FAMILIES;
