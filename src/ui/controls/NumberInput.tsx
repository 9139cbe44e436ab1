import type { ReactNode } from "react";
import { evaluate, parametersIn } from "../../model/expression";
import { parseValue } from "../../model/number";
import type { Range } from "../../model/ranges";
import { TextInput, type TextInputProps } from "./Field";
import { valueText } from "./format";

interface NumberInputProps extends Omit<TextInputProps, "value" | "onCommit"> {
  value: number | undefined;
  range?: Range;
  /** Gets `undefined` when the field is emptied. */
  onCommit(value: number | undefined): void;
}

const FINITE: Range = { words: "a finite number", accepts: Number.isFinite };

/** A plain number, which may be typed with a decimal comma. */
export function NumberInput({ value, range = FINITE, onCommit, ...rest }: NumberInputProps): ReactNode {
  const commit = (text: string): string | undefined => {
    const { value: typed, error } = text.trim() === "" ? { value: undefined, error: undefined } : parseValue(text);
    if (error) return error;
    if (typed !== undefined && parametersIn(typed).length > 0) return "This takes a plain number, not a $parameter.";
    const number = typed === undefined ? undefined : evaluate(typed, {});
    if (number !== undefined && !range.accepts(number)) return `It must be ${range.words}.`;
    onCommit(number);
  };
  return (
    <TextInput inputMode="decimal" value={value === undefined ? "" : valueText(value)} onCommit={commit} {...rest} />
  );
}
