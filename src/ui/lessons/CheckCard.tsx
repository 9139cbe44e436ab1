import { CircleCheck, CircleX } from "lucide-react";
import { type ReactNode, useId, useMemo, useState } from "react";
import { chosenValues, departure } from "../../lessons/departure";
import { type Answer, type Check, type Goal, withValues } from "../../lessons/lesson";
import { type Attempts, attemptsAt } from "../../lessons/progress";
import type { Model } from "../../model/model";
import { parseValue } from "../../model/number";
import { Button, Callout } from "../controls";
import type { OpenLesson } from "../guide/store";
import { Markdown } from "../markdown/Markdown";
import { commitTyping } from "../program/typing";
import { currentModel, edit, messageOf, useModel } from "../store";
import { askedModel } from "./figures";
import { LiveText } from "./LiveText";
import { judgingLane } from "./lane";
import { changeProgress } from "./shelf";

const LABELS = { predict: "Predict", choose: "Choose", reach: "Change the model" };

/** Gives the editor the question's model, as one step that can be undone. The layout and the program stay. */
function setUp(asked: Model): void {
  edit(({ diagram, lqx }) => ({ ...asked, diagram, lqx: lqx ?? asked.lqx }));
}

/** A percentage may be typed with its sign. */
function numberIn(typed: string): number {
  const { value } = parseValue(typed.replace(/\s*%\s*$/, ""));
  if (typeof value !== "number" || !Number.isFinite(value)) throw new Error("Type a number, such as 0.25.");
  return value;
}

function SetUpOffer({ goal, start }: { goal: Goal; start: Model }): ReactNode {
  const mine = useModel();
  const departed = useMemo(() => departure(start, mine, goal), [start, mine, goal]);
  if (!departed) return null;
  const values = { ...chosenValues(start, mine, goal.change ?? []), ...goal.given };
  return (
    <p className="muted">
      For this question, {departed}.{" "}
      <button type="button" className="link" onClick={() => setUp(withValues(start, values))}>
        Set up the model
      </button>
    </p>
  );
}

function Feedback({ attempts: { right, feedback } }: { attempts: Attempts }): ReactNode {
  const Icon = right ? CircleCheck : CircleX;
  return (
    <div className="check-feedback">
      <Icon aria-hidden />
      <Markdown text={`**${right ? "Right." : "Not yet."}** ${feedback}`} />
    </div>
  );
}

interface CheckCardProps {
  open: OpenLesson;
  check: Check;
  /** The model of the check's step, as the lesson has it. */
  start: Model;
  attempts?: Attempts;
}

export function CheckCard({ open, check, start, attempts }: CheckCardProps): ReactNode {
  const asked = askedModel(start, check);
  const last = attempts?.said.at(-1) ?? "";
  const [typed, setTyped] = useState(check.kind === "predict" ? last.replace(/[ %].*/, "") : "");
  const [chosen, setChosen] = useState(
    check.kind === "choose" ? check.options.findIndex(({ text }) => text === last) : -1,
  );
  const [isBusy, setBusy] = useState(false);
  const [failure, setFailure] = useState<string>();
  const id = useId();
  const isRight = attempts?.right === true;

  const answer = (): Answer => {
    if (check.kind === "predict") return numberIn(typed);
    if (check.kind === "choose") return chosen;
    commitTyping();
    return currentModel();
  };
  const submit = async (): Promise<void> => {
    setFailure(undefined);
    setBusy(true);
    try {
      const given = answer();
      const { right, said, feedback } = await judgingLane.run((api) => api.judge(start, check, given));
      changeProgress(open.key, (progress) => {
        const before = attemptsAt(progress, check.key)?.said ?? [];
        return { answers: { ...progress.answers, [check.key]: { said: [...before, said], right, feedback } } };
      });
    } catch (error) {
      setFailure(messageOf(error));
    }
    setBusy(false);
  };

  return (
    <form
      className="check"
      aria-labelledby={id}
      aria-busy={isBusy}
      data-state={attempts ? (isRight ? "right" : "wrong") : "open"}
      data-attempts={attempts?.said.length ?? 0}
      onSubmit={(event) => {
        event.preventDefault();
        if (!isBusy && !isRight) submit();
      }}
    >
      <p className="check-kind">{LABELS[check.kind]}</p>
      <div id={id}>
        <LiveText text={check.ask} model={asked} />
      </div>
      {check.kind === "choose" &&
        check.options.map(({ text }, at) => (
          <label key={text} className="check-option">
            <input type="radio" name={id} checked={chosen === at} disabled={isRight} onChange={() => setChosen(at)} />
            <LiveText text={text} model={asked} inline />
          </label>
        ))}
      {check.kind === "reach" && !isRight && <SetUpOffer goal={check} start={start} />}
      {(!isRight || check.kind === "predict") && (
        <div className="row">
          {check.kind === "predict" && (
            <span className="input">
              <input
                aria-label="Your prediction"
                inputMode="decimal"
                autoComplete="off"
                readOnly={isRight}
                value={typed}
                onChange={({ target }) => setTyped(target.value)}
              />
              {check.unit && <span className="input-unit">{check.unit}</span>}
            </span>
          )}
          {!isRight && (
            <Button type="submit" variant="primary" disabled={check.kind === "choose" && chosen < 0}>
              {check.kind === "reach" && check.runsProgram ? "Run and check" : "Check"}
            </Button>
          )}
          {isBusy && (
            <Button variant="quiet" className="check-stop" onClick={() => judgingLane.cancel()}>
              Stop
            </Button>
          )}
        </div>
      )}
      <div role="status">{attempts && !failure && <Feedback attempts={attempts} />}</div>
      {failure && <Callout tone="error">{failure}</Callout>}
      {isRight && check.kind !== "reach" && Object.keys(check.given).length > 0 && (
        <button type="button" className="link" onClick={() => setUp(asked)}>
          Show this case in the model
        </button>
      )}
    </form>
  );
}
