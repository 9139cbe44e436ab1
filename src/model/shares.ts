import type { Network } from "./network";

/**
 * The cores that each group is entitled to. Shares that sum to more than 1 are all scaled down, and otherwise
 * the guarantees are scaled up to fill what the caps leave (equations 7.1 and 7.2 of Li's thesis).
 */
export function entitledCores({ groups, processors }: Network): number[] {
  const caps = new Float64Array(processors.count);
  const guarantees = new Float64Array(processors.count);
  groups.processor.forEach((processor, group) => {
    (groups.capped[group] ? caps : guarantees)[processor] += groups.share[group];
  });
  return Array.from(groups.share, (share, group) => {
    const processor = groups.processor[group];
    const total = caps[processor] + guarantees[processor];
    if (share === 0) return 0;
    const scale = total > 1 ? 1 / total : groups.capped[group] ? 1 : (1 - caps[processor]) / guarantees[processor];
    return share * scale * processors.cores[processor];
  });
}
