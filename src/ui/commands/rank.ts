/**
 * The items whose texts hold every word of the query. Those whose first text is the query come first, then those
 * where it starts with the query, then those where it holds it.
 */
export function rank<Item>(items: readonly Item[], query: string, textsOf: (item: Item) => readonly string[]): Item[] {
  const wanted = query.trim().toLowerCase();
  const words = wanted.split(/\s+/);
  const places: Item[][] = [[], [], [], []];
  for (const item of items) {
    const texts = textsOf(item).map((text) => text.toLowerCase());
    if (!words.every((word) => texts.some((text) => text.includes(word)))) continue;
    const title = texts[0].replace(/…$/, "");
    places[[title === wanted, title.startsWith(wanted), title.includes(wanted), true].indexOf(true)].push(item);
  }
  return places.flat();
}
