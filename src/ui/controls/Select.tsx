import { ChevronDown } from "lucide-react";
import type { ReactNode } from "react";

export interface Option<Choice extends string = string> {
  readonly value: Choice;
  readonly label: string;
}

interface ChoiceProps<Choice extends string> {
  label: string;
  value: Choice | undefined;
  options: readonly Option<Choice>[];
  onChange(value: Choice): void;
}

/** The browser's own list, which serves keys and touch best. A value that is no option is shown as it is. */
export function Select<Choice extends string>(
  props: ChoiceProps<Choice> & { placeholder?: string; disabled?: boolean },
): ReactNode {
  const { label, value, options, onChange, placeholder, disabled } = props;
  const at = options.findIndex((option) => option.value === value);
  return (
    <span className="select">
      <select
        aria-label={label}
        disabled={disabled}
        value={at < 0 ? "\0" : value}
        onChange={(event) => onChange(event.target.value as Choice)}
      >
        {at < 0 && (
          <option value={"\0"} disabled>
            {value || placeholder}
          </option>
        )}
        {[...new Map(options.map((option) => [option.value, option])).values()].map((option) => (
          <option key={option.value} value={option.value}>
            {option.label}
          </option>
        ))}
      </select>
      <ChevronDown aria-hidden />
    </span>
  );
}

/** A choice among a few, all in view. */
export function Segmented<Choice extends string>({ label, value, options, onChange }: ChoiceProps<Choice>): ReactNode {
  return (
    <fieldset className="segmented" aria-label={label}>
      {options.map((option) => (
        <button
          key={option.value}
          type="button"
          aria-pressed={option.value === value}
          onClick={() => onChange(option.value)}
        >
          {option.label}
        </button>
      ))}
    </fieldset>
  );
}
