import { type Network, NONE } from "./network";

/** For each link: the AND joins all of whose inputs follow from it. Empty unless it is an AND fork. */
export function joinsUnderForks({ links, activities }: Network): number[][] {
  return links.fork.map((fork, link) => {
    if (fork !== "and") return [];
    const reached = new Set(links.to[link]);
    const joins = new Set<number>();
    for (const activity of reached) {
      const next = activities.next[activity];
      if (next === NONE) continue;
      if (links.join[next] === "and") {
        if (!links.from[next].every((input) => reached.has(input))) continue;
        joins.add(next);
      }
      for (const following of [...links.to[next], links.end[next]]) if (following !== NONE) reached.add(following);
    }
    return [...joins];
  });
}
