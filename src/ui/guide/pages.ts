/** The pages of docs/, each in a script of its own that is fetched when it is opened. */
const SOURCES = import.meta.glob<string>("../../../docs/*.md", { query: "?raw", import: "default" });

const PAGES = new Map(Object.entries(SOURCES).map(([path, load]) => [path.replace(/^.*\/|\.md$/g, ""), load]));

/** These come first, in this order. */
const LEADING = ["tutorial", "editor", "modelling"];

export function hasPage(name: string): boolean {
  return PAGES.has(name);
}

export async function loadPage(name: string): Promise<string> {
  return (await PAGES.get(name)?.()) ?? "# No such page\n\nThe manual has no page of that name.";
}

export async function listPages(): Promise<{ name: string; title: string }[]> {
  const titled = async (name: string): Promise<{ name: string; title: string }> => ({
    name,
    title: /^# (.*)/.exec(await loadPage(name))?.[1] ?? name,
  });
  return Promise.all([...new Set([...LEADING, ...PAGES.keys()])].map(titled));
}
