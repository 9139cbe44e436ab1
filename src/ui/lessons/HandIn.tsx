import { type ReactNode, useState } from "react";
import type { Model } from "../../model/model";
import { Button, Dialog, download, Field, fileNameFor } from "../controls";
import { loadDocument } from "../documents/database";
import { useSession } from "../documents/session";
import type { OpenLesson } from "../guide/store";
import { closeDialog, currentModel } from "../store";
import { readPreference, writePreference } from "../store/preferences";
import { fileLane } from "../worker";
import { progressOf } from "./shelf";

async function modelOf(id: string | undefined): Promise<Model | undefined> {
  if (id === useSession.getState().id) return currentModel();
  return id === undefined ? undefined : (await loadDocument(id).catch(() => undefined))?.model;
}

async function downloadAnswers({ key, lesson }: OpenLesson, student: string): Promise<void> {
  const progress = progressOf(key);
  const copies = Object.entries(progress.documents).map(async ([model, id]) => [model, await modelOf(id)]);
  const models = Object.fromEntries(await Promise.all(copies));
  const work = { student, date: new Date().toLocaleDateString("sv"), progress, models };
  const text = await fileLane.run((api) => api.writeHandIn(lesson, work));
  download(fileNameFor(`${lesson.id} - ${student || "answers"}`, "md"), text, "text/markdown");
}

export function HandIn({ open }: { open: OpenLesson }): ReactNode {
  const [student, setStudent] = useState(() => readPreference("student", ""));
  const finish = async (): Promise<void> => {
    writePreference("student", student);
    await downloadAnswers(open, student.trim());
    closeDialog();
  };
  const action = (
    <Button variant="primary" onClick={finish}>
      Download
    </Button>
  );
  return (
    <Dialog title="Download your answers" width={420} actions={action}>
      <div className="stack">
        <p className="muted">
          One file with every answer that you gave, and your model. Your teacher opens it in Strata.
        </p>
        <Field label="Your name">
          <span className="input">
            <input
              aria-label="Your name"
              value={student}
              onChange={({ target }) => setStudent(target.value)}
              onKeyDown={({ key }) => key === "Enter" && finish()}
            />
          </span>
        </Field>
      </div>
    </Dialog>
  );
}
