import { Paperclip, Play, Square, X } from "lucide-react";
import { type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import { withExperiment } from "../../experiments/program";
import { checkProgram } from "../../lqx/check";
import type { ProgramDiagnostic } from "../../lqx/errors";
import type { Section } from "../../lqx/spex/sections";
import { hasSpex, translateSpex } from "../../lqx/spex/translate";
import { parseProgram } from "../../lqx/syntax/parse";
import { hasErrors } from "../../model/diagnostic";
import type { Model } from "../../model/model";
import { Button, IconButton, Segmented } from "../controls";
import { firstExperiment } from "../experiments/drafts";
import { CodeEditor, type Editor } from "../monaco/CodeEditor";
import { registerLanguages } from "../monaco/lqx-language";
import { stopRun } from "../runs/runner";
import { activeRun, useRuns } from "../runs/store";
import { edit, endGesture, useEditor, useModel } from "../store";
import { attach, detach, readAttachment, useAttachments } from "./attachments";
import { runModelProgram } from "./run-program";
import { commitTyping, typed, useWantedPlace } from "./typing";
import "./program.css";

registerLanguages(readAttachment);

const SECTIONS = [
  { value: "parameters", label: "Parameters" },
  { value: "results", label: "Results" },
  { value: "convergence", label: "Convergence" },
] as const;

function finishTyping(): void {
  commitTyping();
  endGesture();
}

function faultsOf(model: Model, section: Section | undefined): ProgramDiagnostic[] {
  if (section) return translateSpex(model).diagnostics.filter((fault) => fault.section === section);
  const { program, diagnostics } = parseProgram(model.lqx ?? "", readAttachment);
  // Statements that cannot be read are missing from the tree, which would mislead the checks.
  return [...diagnostics, ...(hasErrors(diagnostics) ? [] : checkProgram(program, model))].filter(
    ({ place }) => !place?.file,
  );
}

function withText(model: Model, section: Section | undefined, text: string): Model {
  if (section) return { ...model, spex: { ...model.spex, [section]: text || undefined } };
  const { lqx: _, ...rest } = model;
  return text === "" ? rest : { ...rest, lqx: text };
}

function Attachments(): ReactNode {
  const names = Object.keys(useAttachments((state) => state.files));
  if (names.length === 0) return null;
  return (
    <ul className="attachments" aria-label="Attached files">
      {names.map((name) => (
        <li key={name}>
          <span className="ellipsis">{name}</span>
          <IconButton icon={X} label={`Remove ${name}`} onClick={() => detach(name)} />
        </li>
      ))}
    </ul>
  );
}

/** A way to begin, for a model with no LQX. */
function Beginning({ model, isSpex }: { model: Model; isSpex: boolean }): ReactNode {
  if (isSpex) {
    const { source, expressions } = translateSpex(model);
    const convert = (): void => edit(({ spex: _, ...rest }) => ({ ...rest, lqx: source }));
    return (
      <Button variant="quiet" disabled={!source || expressions.length > 0} onClick={convert}>
        Convert to LQX
      </Button>
    );
  }
  const sweep = firstExperiment("traversal", model);
  return (
    <Button
      variant="quiet"
      disabled={!sweep}
      onClick={() => sweep && edit((current) => withExperiment(current, sweep))}
    >
      Start from a sweep
    </Button>
  );
}

/** The model's LQX program, or the sections of its SPEX experiment. */
export function Program(): ReactNode {
  const model = useModel();
  const opened = useEditor((state) => state.opened);
  const attached = useAttachments((state) => state.files);
  const running = useRuns((state) => activeRun(state) !== undefined);
  const wanted = useWantedPlace((state) => state.place);
  const [chosen, choose] = useState<Section>("parameters");
  const [editor, setEditor] = useState<Editor>();
  const picker = useRef<HTMLInputElement>(null);
  const section = model.lqx === undefined && hasSpex(model) ? chosen : undefined;
  const text = (section ? model.spex?.[section] : model.lqx) ?? "";
  // biome-ignore lint/correctness/useExhaustiveDependencies: moving a task changes no fault, and attaching a file may.
  const faults = useMemo(
    () => faultsOf(model, section),
    [text, section, attached, model.tasks, model.processors, model.groups, model.decisions, model.parameters],
  );
  useEffect(() => finishTyping, []);
  useEffect(() => {
    if (!editor || !wanted) return;
    const { line, column, endLine = line, endColumn = column } = wanted;
    editor.setSelection({ startLineNumber: line, startColumn: column, endLineNumber: endLine, endColumn });
    editor.revealLineInCenter(line);
    editor.focus();
    useWantedPlace.setState({ place: undefined });
  }, [editor, wanted]);
  return (
    <div className="pane">
      <div className="pane-bar">
        {running ? (
          <Button icon={Square} onClick={stopRun}>
            Stop
          </Button>
        ) : (
          <Button variant="primary" icon={Play} onClick={() => runModelProgram(false)}>
            Run
          </Button>
        )}
        <Button
          variant="quiet"
          title="Runs the program, with solve() simulating"
          disabled={running}
          onClick={() => runModelProgram(true)}
        >
          Run on the simulator
        </Button>
        <span className="spacer" />
        {model.lqx === undefined && <Beginning model={model} isSpex={section !== undefined} />}
        {section ? (
          <Segmented
            label="Section of the SPEX experiment"
            value={section}
            options={SECTIONS}
            onChange={(next: Section) => choose(next)}
          />
        ) : (
          <IconButton
            icon={Paperclip}
            label="Attach files for the program to read"
            onClick={() => picker.current?.click()}
          />
        )}
        <input
          ref={picker}
          type="file"
          hidden
          multiple
          data-testid="attachment-input"
          onChange={({ target }) => {
            for (const file of target.files ?? []) attach(file);
            target.value = "";
          }}
        />
      </div>
      <Attachments />
      <CodeEditor
        key={`${opened} ${section}`}
        label={section ? `SPEX ${section}` : "LQX program"}
        language={section ? "spex" : "lqx"}
        value={text}
        diagnostics={faults}
        onChange={(next) => typed((current) => withText(current, section, next))}
        onBlur={finishTyping}
        onMount={(mounted) => {
          // A shortcut, such as that for saving, must find the model up to date.
          mounted.onKeyDown(({ ctrlKey, metaKey }) => (ctrlKey || metaKey) && commitTyping());
          mounted.updateOptions({ wordWrap: "on", wrappingIndent: "indent" });
          setEditor(mounted);
        }}
      />
    </div>
  );
}
