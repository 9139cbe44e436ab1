import { tabLesson } from "../guide/store";

/** Opens what the fragment of the page's address asks for. Gives whether that was a model. */
export async function openAddress(): Promise<boolean> {
  return location.hash.length > 1 && (await import("./follow")).follow(location.hash.slice(1));
}

/** A link that is followed while the page is open changes only the fragment, and loads nothing. */
export function followLinks(): void {
  addEventListener("hashchange", openAddress);
  const lesson = location.hash.length > 1 ? undefined : tabLesson();
  // If it cannot be had now, the list of lessons says why.
  if (lesson) import("../lessons/open").then(({ resumeLesson }) => resumeLesson(lesson)).catch(() => undefined);
}
