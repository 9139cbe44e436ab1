import type { TextFormat } from "../../formats/text-view";
import { useSession } from "../documents/session";
import { readPreference, writePreference } from "../store/preferences";

/** Text that has not reached its model, kept so that a reload or another model does not lose it. */
interface TextDraft {
  readonly document: string;
  readonly format: TextFormat;
  readonly text: string;
}

const NAME = "text-drafts";
const MOST_DRAFTS = 5;

function drafts(): TextDraft[] {
  const stored = readPreference<unknown>(NAME, []);
  return Array.isArray(stored) ? stored.filter((draft) => typeof draft?.text === "string") : [];
}

/** That of the open document. */
export function keptDraft(): TextDraft | undefined {
  return drafts().find(({ document }) => document === useSession.getState().id);
}

/** Without a draft, forgets that of the open document. A model that is not stored keeps none. */
export function keepDraft(draft?: Omit<TextDraft, "document">): void {
  const document = useSession.getState().id;
  if (document === undefined) return;
  const others = drafts().filter((one) => one.document !== document);
  writePreference(NAME, (draft ? [{ document, ...draft }, ...others] : others).slice(0, MOST_DRAFTS));
}
