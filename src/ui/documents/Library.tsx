import { Trash2 } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { EMPTY_MODEL } from "../../model/model";
import { runCommand } from "../commands/command";
import { Button, Callout, Dialog, Empty, IconButton } from "../controls";
import { closeDialog, edit, messageOf } from "../store";
import { lastSaved, listDocuments, loadDocument } from "./database";
import { discard, openModel, openStored } from "./open";
import { saveNow, useSession } from "./session";
import type { Head } from "./stored";
import "./documents.css";

const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

const countTasks = (tasks = 0): string => (tasks === 1 ? "1 task" : `${tasks} tasks`);

function useHeads(): { heads?: Head[]; failure?: string; reload(): void } {
  const [state, setState] = useState<{ heads?: Head[]; failure?: string }>({});
  const [reload] = useState(() => (): void => {
    saveNow()
      .then(listDocuments)
      .then(
        (heads) => setState({ heads }),
        (error) => setState({ failure: `The browser's storage cannot be read: ${messageOf(error)}` }),
      );
  });
  useEffect(reload, [reload]);
  return { ...state, reload };
}

function closeAnd(label: string, run: () => Promise<unknown>): void {
  closeDialog();
  runCommand({ name: "library", label, run });
}

/** The models that this browser keeps. */
export function Library(): ReactNode {
  const { heads, failure, reload } = useHeads();
  const open = useSession((session) => session.id);
  return (
    <Dialog title="Your models" width={600}>
      {failure && <Callout tone="error">{failure}</Callout>}
      {heads?.length === 0 && <Empty>Models that you open or edit are kept here, in this browser.</Empty>}
      <ul className="documents">
        {heads?.map((head) => (
          <li key={head.id}>
            <button
              type="button"
              className="document"
              onClick={() => closeAnd("Open", async () => head.id === open || openStored(head.id))}
            >
              <strong className="ellipsis">{head.name}</strong>
              <span className="muted ellipsis">
                {[countTasks(head.versions.at(-1)?.tasks), head.file?.name, MOMENT.format(lastSaved(head))]
                  .filter(Boolean)
                  .join(" · ")}
              </span>
            </button>
            {head.id === open && <span className="badge">Open</span>}
            <IconButton
              icon={Trash2}
              label={`Delete ${head.name}`}
              onClick={() =>
                runCommand({ name: "delete", label: "Delete", run: () => discard(head.id, EMPTY_MODEL).then(reload) })
              }
            />
          </li>
        ))}
      </ul>
    </Dialog>
  );
}

async function restoreVersion(id: string, version: number): Promise<void> {
  const stored = await loadDocument(id, version);
  if (!stored) return;
  useSession.setState({ newVersion: true });
  edit(() => stored.model, { select: [] });
}

async function copyVersion(id: string, version: number): Promise<void> {
  const stored = await loadDocument(id, version);
  if (stored) await openModel({ ...stored.model, name: `${stored.model.name} (earlier version)` });
}

/** The earlier versions of the open model. */
export function Versions(): ReactNode {
  const { heads, failure } = useHeads();
  const id = useSession((session) => session.id);
  const head = heads?.find((one) => one.id === id);
  return (
    <Dialog title="Earlier versions" width={520}>
      {failure && <Callout tone="error">{failure}</Callout>}
      <p className="muted">A version is kept for every few minutes of editing. Restoring one can be undone.</p>
      <ul className="documents">
        {head?.versions.toReversed().map((version, at) => (
          <li key={version.id}>
            <span className="document">
              <strong>{MOMENT.format(version.savedAt)}</strong>
              <span className="muted">{countTasks(version.tasks)}</span>
            </span>
            {at === 0 ? (
              <span className="badge">Current</span>
            ) : (
              <>
                <Button variant="quiet" onClick={() => closeAnd("Open a copy", () => copyVersion(head.id, version.id))}>
                  Open a copy
                </Button>
                <Button onClick={() => closeAnd("Restore", () => restoreVersion(head.id, version.id))}>Restore</Button>
              </>
            )}
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
