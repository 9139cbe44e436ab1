import { useRuns } from "../runs/store";
import { messageOf, notify, type ResultsOf, useEditor } from "../store";
import { deleteKept, loadKept, saveKept } from "./database";
import { saveEvenIfUntouched, useSession } from "./session";
import { type Kept, type KeptContent, restore, STORED_FORM } from "./stored";

/** The baseline, the runs and the measurements of a document outlast the page, and come back when it is opened. */

let writing: Promise<void> = Promise.resolve();
/** The baseline that came from storage, which need not go there again. */
let restored: ResultsOf | undefined;

/** Writes in the order of asking. A model that is only being shown has no `id`, and keeps nothing. */
function write(id: string | undefined, work: (id: string) => Promise<void>): void {
  if (id === undefined) return;
  writing = writing
    .then(() => work(id))
    .catch((error) => {
      // Then the user has been told of the storage already.
      if (useSession.getState().failed) return;
      notify({ id: "kept", tone: "warning", message: `These results will not outlast the page: ${messageOf(error)}` });
    });
}

export function keep(document: string | undefined, content: KeptContent, { time = Date.now(), most = 1 } = {}): void {
  write(document, async (id) => {
    if (id === useSession.getState().id) await saveEvenIfUntouched();
    await saveKept(id, { form: STORED_FORM, time, ...content }, most);
  });
}

export function forget(document: string | undefined, kind: Kept["kind"], time?: number): void {
  write(document, (id) => deleteKept(id, kind, time));
}

async function bringBack(id: string, opened: number): Promise<void> {
  await writing;
  const all = (await loadKept(id)).map(restore);
  const runs = all.filter((kept) => kept.kind === "run");
  const keeper = runs.length > 0 ? await import("../runs/keeping") : undefined;
  if (useEditor.getState().opened !== opened) return;
  for (const kept of all) {
    if (kept.kind === "measured") useRuns.setState(({ measured }) => ({ measured: { ...measured, ...kept.measured } }));
    if (kept.kind !== "baseline" || useEditor.getState().baseline) continue;
    restored = kept.baseline;
    useEditor.setState({ baseline: restored });
  }
  keeper?.bringBackRuns(id, runs);
}

export function keepResults(): void {
  useEditor.subscribe(({ opened, baseline }, before) => {
    const { id, revision } = useSession.getState();
    if (opened !== before.opened) {
      if (id === undefined || revision === 0) return;
      bringBack(id, opened).catch((error) =>
        notify({
          tone: "warning",
          message: `The runs and the baseline of this model cannot be read: ${messageOf(error)}`,
        }),
      );
    } else if (baseline !== before.baseline) {
      if (!baseline) forget(id, "baseline");
      else if (baseline !== restored) keep(id, { kind: "baseline", baseline });
    }
  });
}
