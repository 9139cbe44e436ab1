import { LESSON_LIMIT } from "../../lessons/lesson";
import { readUpTo } from "./read-up-to";

/** A lesson or an example, by its address from the page. */
export async function fetchText(address: string | URL): Promise<string> {
  const response = await fetch(address, { referrerPolicy: "no-referrer" }).catch(() => {
    throw new Error("There is no network, or its server does not let other sites read it.");
  });
  if (!response.ok || !response.body) throw new Error(`Its server answered ${response.status}.`);
  const content = await readUpTo(response.body, LESSON_LIMIT);
  if (!content) throw new Error(`It is larger than ${LESSON_LIMIT / 1e6} MB.`);
  return content.text();
}
