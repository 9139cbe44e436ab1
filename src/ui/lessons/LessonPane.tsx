import { X } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import { checksOf, type Step } from "../../lessons/lesson";
import { attemptsAt, NO_PROGRESS, type Progress, scoreOf } from "../../lessons/progress";
import { Button, Callout, IconButton } from "../controls";
import { useSession } from "../documents/session";
import { type OpenLesson, useGuide } from "../guide/store";
import { Sliders } from "../share/Sliders";
import { openDialog, useEditor } from "../store";
import { CheckCard } from "./CheckCard";
import { prepareStep } from "./figures";
import { HandIn } from "./HandIn";
import { LessonMenu } from "./LessonMenu";
import { LiveText } from "./LiveText";
import { closeLesson, goToStep, openLesson, openLessonModel, stepOf } from "./open";
import { useProgress } from "./shelf";
import { SYLLABUS } from "./syllabus";
import "./lessons.css";

interface PartProps {
  open: OpenLesson;
  progress: Progress;
}

function isDone(step: Step, progress: Progress): boolean {
  const checks = checksOf([step]);
  return checks.length > 0 && checks.every(({ key }) => attemptsAt(progress, key)?.right);
}

function Steps({ open, progress }: PartProps): ReactNode {
  return (
    <nav className="lesson-steps" aria-label="Steps">
      {open.lesson.steps.map((step, at) => (
        <button
          // biome-ignore lint/suspicious/noArrayIndexKey: steps never move, and their titles may repeat.
          key={at}
          type="button"
          title={step.title}
          aria-label={`Step ${at + 1}: ${step.title}${isDone(step, progress) ? ", done" : ""}`}
          aria-current={at === stepOf(open.lesson, progress) ? "step" : undefined}
          data-done={isDone(step, progress) || undefined}
          onClick={() => goToStep(open, at)}
        />
      ))}
    </nav>
  );
}

function Ending({ open, progress }: PartProps): ReactNode {
  const [right, all] = scoreOf(open.lesson, progress);
  const next = SYLLABUS.includes(open.key) ? SYLLABUS[SYLLABUS.indexOf(open.key) + 1] : undefined;
  if (all === 0) return null;
  return (
    <div className="lesson-ending stack">
      <strong>{right === all ? "You have finished this lesson." : `You have ${right} of ${all} right so far.`}</strong>
      <div className="row">
        <Button onClick={() => openDialog(<HandIn open={open} />)}>Download your answers…</Button>
        {next && (
          <Button variant={right === all ? "primary" : "plain"} onClick={() => openLesson(next)}>
            Next lesson
          </Button>
        )}
      </div>
    </div>
  );
}

/** One step of the open lesson, over the sliders of its model. */
export function LessonPane(): ReactNode {
  const open = useGuide((state) => state.lesson);
  const progress = useProgress((all) => all.get(open?.key ?? "")) ?? NO_PROGRESS;
  const openDocument = useSession((session) => session.id);
  const hasParameters = useEditor(({ model }) => model.parameters.length > 0);
  const next = open?.lesson.steps[stepOf(open.lesson, progress) + 1];
  // While this step is read, so that the next shows at once.
  useEffect(() => void (next && prepareStep(next)), [next]);
  if (!open) return null;
  const { steps, title } = open.lesson;
  const at = stepOf(open.lesson, progress);
  const { model: start, blocks } = steps[at];
  const hasModel = progress.documents[start.key] === openDocument;
  return (
    <section className="pane guide" aria-label="Lesson" data-region>
      <div className="guide-bar">
        <strong className="spacer ellipsis" title={title}>
          {title}
        </strong>
        <LessonMenu open={open} start={hasModel ? start.model : undefined} />
        <IconButton icon={X} label="Close the lesson" onClick={closeLesson} />
      </div>
      <Steps open={open} progress={progress} />
      <div key={`${open.key} ${at} ${progress.documents[start.key]}`} className="pane-body guide-body lesson-body">
        <h2>{steps[at].title}</h2>
        {!hasModel && (
          <Callout>
            Another model is open.{" "}
            <button type="button" className="link" onClick={() => openLessonModel(open.key, start)}>
              Go back to the lesson's
            </button>
          </Callout>
        )}
        {blocks.map((block) => {
          if (block.kind === "facts") return null;
          if (block.kind === "text") return <LiveText key={block.line} text={block.text} model={start.model} />;
          const attempts = attemptsAt(progress, block.key);
          return <CheckCard key={block.key} open={open} check={block} start={start.model} attempts={attempts} />;
        })}
        {at === steps.length - 1 && <Ending open={open} progress={progress} />}
        <div className="row">
          {at > 0 && (
            <Button variant="quiet" onClick={() => goToStep(open, at - 1)}>
              Back
            </Button>
          )}
          <span className="spacer" />
          {at < steps.length - 1 && (
            <Button variant={isDone(steps[at], progress) ? "primary" : "plain"} onClick={() => goToStep(open, at + 1)}>
              Next step
            </Button>
          )}
        </div>
      </div>
      {hasModel && hasParameters && <Sliders />}
    </section>
  );
}
