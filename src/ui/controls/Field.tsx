import { type ComponentProps, type ReactNode, useId, useState } from "react";
import { flushSync } from "react-dom";

/** A label beside its control; with `inline`, for a bar of controls. The control carries its own accessible name. */
export function Field(props: { label: string; hint?: string; inline?: boolean; children: ReactNode }): ReactNode {
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: the control is among the children.
    <label className={props.inline ? "field inline" : "field"}>
      <span className="field-label" title={props.hint}>
        {props.label}
      </span>
      {props.children}
    </label>
  );
}

export interface TextInputProps extends Omit<ComponentProps<"input">, "value" | "onChange"> {
  label: string;
  value: string;
  /** Called on Enter or on leaving. Returns why the text is refused, which is then shown, or nothing. */
  // biome-ignore lint/suspicious/noConfusingVoidType: callbacks that never refuse return void.
  onCommit(text: string): string | undefined | void;
  unit?: string;
  /** Stands at the right end of the box. */
  trailing?: ReactNode;
  /** A fault of the committed value. */
  problem?: string;
  /** Stands under the box. */
  note?: string;
}

/** Text that is committed as a whole, so that one change is one undo step. Escape takes the typing back. */
export function TextInput(props: TextInputProps): ReactNode {
  const { label, value, onCommit, unit, trailing, problem, note, className = "", onKeyDown, onBlur, ...rest } = props;
  const [typed, setTyped] = useState<{ over: string; text: string; refusal?: string }>();
  const draft = typed?.over === value ? typed : undefined;
  const message = draft ? draft.refusal : problem;
  const messageId = useId();
  const commit = (): void => {
    const refusal = draft && draft.text !== value ? onCommit(draft.text) : undefined;
    setTyped(draft && refusal ? { ...draft, refusal } : undefined);
  };
  return (
    <span className={`input-with-message ${className}`}>
      <span className="input" data-invalid={message ? "" : undefined}>
        <input
          aria-label={label}
          aria-invalid={message ? true : undefined}
          aria-describedby={message ? messageId : undefined}
          autoComplete="off"
          spellCheck={false}
          data-typing={draft ? "" : undefined}
          value={draft?.text ?? value}
          onChange={(event) => setTyped({ over: value, text: event.target.value })}
          onFocus={(event) => event.target.select()}
          onBlur={(event) => {
            commit();
            onBlur?.(event);
          }}
          onKeyDown={(event) => {
            // At once, so that a move of the focus that follows finds nothing left to commit.
            if (event.key === "Enter" && !event.nativeEvent.isComposing) flushSync(commit);
            if (event.key === "Escape" && draft) {
              event.preventDefault();
              setTyped(undefined);
            }
            onKeyDown?.(event);
          }}
          {...rest}
        />
        {unit && <span className="input-unit">{unit}</span>}
        {trailing}
      </span>
      {note && !message && <span className="input-note">{note}</span>}
      {message && (
        <span id={messageId} role="alert" className="input-message">
          {message}
        </span>
      )}
    </span>
  );
}

export function Checkbox(props: { label: string; checked: boolean; onChange(checked: boolean): void }): ReactNode {
  return (
    <label className="checkbox">
      <input type="checkbox" checked={props.checked} onChange={(event) => props.onChange(event.target.checked)} />
      <span className="ellipsis">{props.label}</span>
    </label>
  );
}
