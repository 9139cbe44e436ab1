import type { ReactNode } from "react";
import type { Range } from "../../model/ranges";
import { TextInput, type TextInputProps } from "./Field";

interface NumberInputProps extends Omit<TextInputProps, "value" | "onCommit"> {
  value: number | undefined;
  range?: Range;
  /** Gets `undefined` when the field is emptied. */
  onCommit(value: number | undefined): void;
}

/** A plain number, which may be typed with a decimal comma. */
export function NumberInput({ value, range, onCommit, ...rest }: NumberInputProps): ReactNode {
  const commit = (text: string): string | undefined => {
    const number = text.trim() === "" ? undefined : Number(text.replace(",", "."));
    if (Number.isNaN(number)) return `"${text}" is not a number.`;
    if (number !== undefined && range && !range.accepts(number)) return `It must be ${range.words}.`;
    onCommit(number);
  };
  return <TextInput inputMode="decimal" value={value === undefined ? "" : String(value)} onCommit={commit} {...rest} />;
}
