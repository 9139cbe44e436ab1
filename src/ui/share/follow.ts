import { EMPTY_MODEL } from "../../model/model";
import { runCommand } from "../commands/command";
import { openModel } from "../documents/open";
import { galleryCommand, lessonsCommand } from "../guide/commands";
import { showManual } from "../guide/store";
import { SYLLABUS } from "../lessons/syllabus";
import { messageOf, notify } from "../store";
import { fileLane } from "../worker";
import { contentOf } from "./content";
import { fetchText } from "./fetch-text";
import { isEmbedded, setMode } from "./mode";
import { unpack } from "./packing";
import { showView } from "./view";

/** A reload must go on with the reader's copy. An embedded page has none. */
function dropFragment(): void {
  if (!isEmbedded()) history.replaceState(null, "", location.pathname + location.search);
}

async function openShared(packed: string): Promise<boolean> {
  const { model: text, view, lesson } = contentOf(await unpack(packed));
  if (lesson !== undefined) return (await import("../lessons/open")).openOwnLesson(async () => lesson);
  if (text === undefined) throw new Error("It holds neither a model nor a lesson.");
  const { model, read, checked } = await fileLane.run((api) => api.openFile(text, "shared.lqnx"));
  if (!model) throw new Error(read[0].message);
  await openModel(model, { faults: { read, checked }, scratch: isEmbedded() });
  if (view) showView(view);
  return true;
}

/** A lesson of the course by its id, or any other by its address. Another host is asked only with consent. */
async function openNamedLesson(name: string): Promise<boolean> {
  const { openLesson, openOwnLesson } = await import("../lessons/open");
  if (SYLLABUS.includes(name)) return openLesson(name);
  const address = new URL(name, location.href);
  if (!/^https?:$/.test(address.protocol) || !/[./]/.test(name))
    throw new Error(`"${name}" is neither a lesson of the course nor a web address.`);
  const run = (): Promise<boolean> => openOwnLesson(() => fetchText(address));
  if (address.origin === location.origin) return run();
  const message = `This link is to a lesson on another site, ${address.host}.`;
  notify({
    message,
    brief: false,
    actions: [{ label: "Fetch the lesson", run: async () => (await run()) && dropFragment() }],
  });
  return false;
}

/** What each name in a fragment does with its value. Each gives whether it has opened a model. */
const TARGETS: Readonly<Record<string, (value: string) => unknown>> = {
  share: openShared,
  lesson: openNamedLesson,
  example: async (id) => (await import("../gallery/open")).openExample(id),
  lessons: () => runCommand(lessonsCommand),
  examples: () => runCommand(galleryCommand),
  manual: (page) => showManual(page || undefined),
};

/** Opens what a link asks for, always beside the reader's own work. Gives whether that was a model. */
export async function follow(fragment: string): Promise<boolean> {
  const wanted = new URLSearchParams(fragment);
  const mode = wanted.get("mode");
  if (mode === "embed" || mode === "present") setMode(mode);
  const target = Object.keys(TARGETS).find((name) => wanted.has(name));
  try {
    if (!target && !wanted.has("mode"))
      throw new Error("It names nothing that Strata knows. It may have been cut off.");
    const isOpen = target !== undefined && (await TARGETS[target](wanted.get(target) ?? "")) === true;
    // A lesson that could not be fetched keeps its address, for another try.
    if (isOpen || target !== "lesson") dropFragment();
    return isOpen;
  } catch (error) {
    notify({ id: "link", tone: "error", message: `The link could not be opened. ${messageOf(error)}` });
    // In a course page, the reader's last model would pass for the one that was meant.
    if (isEmbedded()) await openModel(EMPTY_MODEL, { scratch: true });
    return isEmbedded();
  }
}
