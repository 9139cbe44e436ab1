import { LESSON_LIMIT, type Lesson, type LessonModel, type Step } from "../../lessons/lesson";
import type { Progress } from "../../lessons/progress";
import { openModel, openStored } from "../documents/open";
import { useSession } from "../documents/session";
import { type OpenLesson, useGuide } from "../guide/store";
import { closeDialog, messageOf, notify } from "../store";
import { fileLane } from "../worker";
import { prepareStep } from "./figures";
import { judgingLane } from "./lane";
import { changeProgress, keepSource, OWN, progressOf, sourceOf } from "./shelf";

/** The lesson may have lost steps since the progress was stored. */
export function stepOf({ steps }: Lesson, { step }: Progress): number {
  return Math.min(step, steps.length - 1);
}

/** Opens the student's copy of a lesson's model, or makes one. It is a document of its own. */
export async function openLessonModel(lessonKey: string, { key, model }: LessonModel): Promise<void> {
  const id = progressOf(lessonKey).documents[key];
  if (id !== undefined && (id === useSession.getState().id || (await openStored(id).catch(() => false)))) return;
  await openModel(model);
  changeProgress(lessonKey, ({ documents }) => ({ documents: { ...documents, [key]: useSession.getState().id } }));
}

/** The step that was last asked for. One whose figures are at hand may overtake one that waits for them. */
let wanted: Step | undefined;

export async function goToStep({ key, lesson }: OpenLesson, step: number): Promise<void> {
  wanted = lesson.steps[step];
  await prepareStep(wanted);
  if (wanted !== lesson.steps[step]) return;
  await openLessonModel(key, lesson.steps[step].model);
  changeProgress(key, () => ({ step }));
}

export async function loadLesson(key: string): Promise<OpenLesson> {
  const source = await sourceOf(key);
  return { key, source, lesson: await fileLane.run((api) => api.readLesson(source)) };
}

/** Gives whether the lesson opened. One that does not replaces nothing. */
async function begin(name: string, load: () => Promise<OpenLesson>): Promise<boolean> {
  try {
    const open = await load();
    if (judgingLane.isBusy) judgingLane.cancel();
    await goToStep(open, stepOf(open.lesson, progressOf(open.key)));
    useGuide.setState({ lesson: open, manual: undefined });
    closeDialog();
    return true;
  } catch (error) {
    notify({ tone: "error", message: `${name} could not be opened. ${messageOf(error)}` });
    return false;
  }
}

export function openLesson(key: string): Promise<boolean> {
  return begin("The lesson", () => loadLesson(key));
}

/** Opens a lesson from outside the course, and keeps it for the list of lessons. */
export function openOwnLesson(read: () => Promise<string>, name = "The lesson"): Promise<boolean> {
  return begin(name, async () => {
    const source = await read();
    const lesson = await fileLane.run((api) => api.readLesson(source));
    await keepSource(OWN + lesson.id, source);
    return { key: OWN + lesson.id, lesson, source };
  });
}

export function openLessonFile(file: File): Promise<boolean> {
  // A character is at most four bytes, so this is enough for the reader to refuse one that is too long.
  return openOwnLesson(() => file.slice(0, 4 * LESSON_LIMIT + 4).text(), `"${file.name}"`);
}

/** Puts a lesson back beside the model after a reload. */
export async function resumeLesson(key: string): Promise<void> {
  const lesson = await loadLesson(key);
  await prepareStep(lesson.lesson.steps[stepOf(lesson.lesson, progressOf(key))]);
  changeProgress(key, () => ({}));
  useGuide.setState({ lesson });
}

export function closeLesson(): void {
  judgingLane.cancel();
  useGuide.setState({ lesson: undefined });
}
