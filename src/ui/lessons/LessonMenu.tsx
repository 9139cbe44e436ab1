import { Ellipsis } from "lucide-react";
import type { ReactNode } from "react";
import { NO_PROGRESS } from "../../lessons/progress";
import type { Model } from "../../model/model";
import { runCommand } from "../commands/command";
import { download, fileNameFor, IconButton, Menu } from "../controls";
import { lessonsCommand } from "../guide/commands";
import type { OpenLesson } from "../guide/store";
import { edit, messageOf, notify, openDialog } from "../store";
import { HandIn } from "./HandIn";
import { judgingLane } from "./lane";
import { goToStep } from "./open";
import { changeProgress, progressOf } from "./shelf";

async function share(lesson: OpenLesson): Promise<void> {
  const { ShareDialog } = await import("../share/ShareDialog");
  openDialog(<ShareDialog lesson={lesson} />);
}

async function test({ lesson }: OpenLesson): Promise<void> {
  const id = "lesson-test";
  notify({ id, brief: false, message: "Testing the lesson…" });
  const faults = await judgingLane.run((api) => api.verifyLesson(lesson)).catch((error) => [messageOf(error)]);
  if (faults.length > 0) notify({ id, tone: "warning", message: faults.join(" ") });
  else notify({ id, message: "The lesson is sound: its figures can be worked out, and its facts and checks hold." });
}

/** The models of the last attempt stay among the student's own. */
async function startOver(open: OpenLesson): Promise<void> {
  const before = progressOf(open.key);
  changeProgress(open.key, () => NO_PROGRESS);
  await goToStep(open, 0);
  const run = (): Promise<void> => {
    changeProgress(open.key, () => before);
    return goToStep(open, before.step);
  };
  notify({ message: "Your answers were cleared.", actions: [{ label: "Bring them back", run }] });
}

export function LessonMenu({ open, start }: { open: OpenLesson; start?: Model }): ReactNode {
  const items = [
    { label: "All lessons…", run: () => runCommand(lessonsCommand) },
    { label: "Download your answers…", run: () => openDialog(<HandIn open={open} />) },
    { label: "Reset the model", disabled: !start, run: () => edit((model) => start ?? model) },
    { label: "Start over", run: () => startOver(open) },
    { label: "Share this lesson…", run: () => share(open) },
    { label: "Download the lesson's file", run: () => download(fileNameFor(open.lesson.id, "md"), open.source) },
    { label: "Test the lesson", run: () => test(open) },
  ];
  return (
    <Menu items={items}>
      <IconButton icon={Ellipsis} label="Lesson options" />
    </Menu>
  );
}
