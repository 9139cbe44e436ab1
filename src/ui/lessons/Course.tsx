import { CircleCheck, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { scoreOf } from "../../lessons/progress";
import { Button, Callout, Dialog, Empty, IconButton } from "../controls";
import { type OpenLesson, showManual } from "../guide/store";
import { useLoaded } from "../guide/use-loaded";
import { closeDialog } from "../store";
import { loadLesson, openLesson, openLessonFile } from "./open";
import { forgetSource, OWN, ownKeys, progressOf } from "./shelf";
import { SYLLABUS } from "./syllabus";
import "./lessons.css";

/** The course, and then the user's own lessons as far as they can be read. */
async function loadAll(): Promise<OpenLesson[]> {
  const own = (await ownKeys().catch(() => [])).map((key) => loadLesson(key).catch(() => []));
  return (await Promise.all([...SYLLABUS.map(loadLesson), ...own])).flat();
}

function Row({ open: { key, lesson } }: { open: OpenLesson }): ReactNode {
  const [right, all] = scoreOf(lesson, progressOf(key));
  const [isRemoved, setRemoved] = useState(false);
  if (isRemoved) return null;
  return (
    <li className="row">
      <button type="button" className="course-row" onClick={() => openLesson(key)}>
        <span className="muted numeric">{SYLLABUS.indexOf(key) + 1 || ""}</span>
        <span>
          <strong>{lesson.title}</strong>
          <span className="muted">{lesson.summary}</span>
        </span>
        <span className="muted numeric">
          {right > 0 && (right === all ? <CircleCheck role="img" aria-label="Finished" /> : `${right} of ${all}`)}
        </span>
      </button>
      {key.startsWith(OWN) && (
        <IconButton
          icon={Trash2}
          label={`Remove ${lesson.title} from the list`}
          onClick={() => forgetSource(key).then(() => setRemoved(true))}
        />
      )}
    </li>
  );
}

function chooseFile(): void {
  const input = Object.assign(document.createElement("input"), { type: "file", accept: ".md,.markdown" });
  input.onchange = () => input.files?.[0] && openLessonFile(input.files[0]);
  input.click();
}

function showHowToWrite(): void {
  closeDialog();
  showManual("teaching", "writing-a-lesson");
}

/** The list of lessons, with the progress in each. */
export function Course(): ReactNode {
  const { value: lessons, failure } = useLoaded(loadAll);
  const actions = (
    <>
      <Button variant="quiet" onClick={showHowToWrite}>
        How to write one
      </Button>
      <Button onClick={chooseFile}>Open a lesson file…</Button>
    </>
  );
  return (
    <Dialog title="Lessons" width={620} actions={actions}>
      <p className="muted">About ten minutes each, beside a live model. Your progress stays in this browser.</p>
      {failure && <Callout tone="error">The lessons could not be loaded. {failure}</Callout>}
      {!lessons && !failure && <Empty>Loading…</Empty>}
      <ul className="course">
        {lessons?.map((open) => (
          <Row key={open.key} open={open} />
        ))}
      </ul>
    </Dialog>
  );
}
