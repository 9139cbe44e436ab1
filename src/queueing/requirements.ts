import { busyServers, hasCorrections, hasPriorities, isOpen, type QueueingNetwork } from "./network";

/** What methods ask of a network. Each gives the reason why it is not met, or nothing. */
export type Requirement = (network: QueueingNetwork) => string | undefined;

export function requireAll(...requirements: Requirement[]): Requirement {
  return (network) => {
    for (const requirement of requirements) {
      const reason = requirement(network);
      if (reason) return reason;
    }
    return undefined;
  };
}

export const closed: Requirement = ({ chains }) => {
  const open = chains.find(isOpen);
  return open && `it needs a closed network, and "${open.name}" sends open arrivals`;
};

export const wholePopulations: Requirement = ({ chains }) => {
  const split = chains.find((chain) => !isOpen(chain) && !Number.isInteger(chain.population));
  return split && `it needs whole customers, and "${split.name}" has ${split.population}`;
};

export const noPriorities: Requirement = ({ stations }) => {
  const ranked = stations.find(hasPriorities);
  return ranked && `it knows no priorities, and "${ranked.name}" has them`;
};

export const uncorrected: Requirement = ({ stations }) => {
  const corrected = stations.find(hasCorrections);
  return corrected && `it knows no second phases or interlocks, and "${corrected.name}" has them`;
};

export const stable: Requirement = ({ chains, stations }) => {
  const rates = chains.map((chain) => (isOpen(chain) ? (chain.arrivalRate ?? 0) : 0));
  const overloaded = stations.find((station) => busyServers(station, rates) >= station.servers);
  return overloaded && `open arrivals overload "${overloaded.name}"`;
};

/** Refuses a network whose `size`, counted in `units`, is above `limit`. */
export function atMost(limit: number, units: string, size: (network: QueueingNetwork) => number): Requirement {
  const count = (value: number): string => (value < 1e12 ? Math.round(value).toLocaleString("en") : "over 10^12");
  return (network) => {
    const needed = size(network);
    return needed > limit ? `it would take ${count(needed)} ${units}, and its limit is ${count(limit)}` : undefined;
  };
}
