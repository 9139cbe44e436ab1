import { Ellipsis } from "lucide-react";
import type { ReactNode } from "react";
import { numbersOf } from "../../insight/resources";
import { elementKey } from "../../model/element";
import type { Value } from "../../model/model";
import { formatNumber, Menu, type MenuItem, TextInput, valueText } from "../controls";
import { VALUE_ACTIONS } from "../panes";
import { currentModel, edit, showPane, useDiagnostics, useModel } from "../store";
import { enterValue, makeParameter, type Slot, setAll, shared, type ValueRule } from "./slot";

export interface ValueInputProps extends ValueRule {
  label: string;
  slots: readonly Slot<Value>[];
  unit?: string;
  /** Stands in the empty field, in place of the default number. */
  placeholder?: string;
}

/** A number of the model, which may be a parameter or an expression, with a menu of what can be done with it. */
export function ValueInput({ label, slots, unit, placeholder, ...rule }: ValueInputProps): ReactNode {
  const model = useModel();
  const { content, mixed } = shared(model, slots);
  const [{ element, field }] = slots;
  const problem = useDiagnostics().find(
    (one) =>
      one.severity === "error" && one.field === field && one.element && elementKey(one.element) === elementKey(element),
  );
  const value = content ?? rule.otherwise ?? 0;
  const number = numbersOf(model)(value);
  const isParameter = model.parameters.some(({ name }) => name === content);
  const disabled = mixed || !Number.isFinite(number);

  const commit = (text: string): string | undefined => {
    const entered = enterValue(currentModel(), slots, text, rule);
    if (typeof entered === "string") return entered;
    edit(() => entered);
  };
  const toParameter = (): string => {
    if (isParameter) return String(content);
    const made = makeParameter(currentModel(), slots, label, rule.otherwise);
    edit(() => made.model);
    return made.name;
  };
  const showSlider = (): void => {
    toParameter();
    showPane("left", "parameters");
  };
  const items: MenuItem[] = [
    { label: isParameter ? "Show its slider" : "Make a $parameter", disabled, run: showSlider },
    ...VALUE_ACTIONS.map((action) => ({
      label: action.label,
      disabled,
      run: () => action.run({ element, label, value, toParameter }),
    })),
  ];
  if (typeof content === "string") {
    items.push({
      label: "Replace by its number",
      disabled,
      run: () => edit((current) => setAll(current, slots, number)),
    });
  }
  if (rule.otherwise !== undefined && (mixed || content !== undefined)) {
    items.push({ label: "Reset to the default", run: () => commit("") });
  }
  const worth =
    typeof content === "string" && !Number.isNaN(number) ? `= ${formatNumber(number)} ${unit ?? ""}` : undefined;
  return (
    <TextInput
      label={label}
      value={content === undefined ? "" : valueText(content)}
      placeholder={mixed ? "Mixed" : (placeholder ?? valueText(value))}
      unit={worth ? undefined : unit}
      note={worth}
      title={typeof content === "string" ? content : undefined}
      problem={problem && "See the problem above."}
      onCommit={commit}
      trailing={
        <Menu items={items}>
          <button type="button" className="value-menu" aria-label={`Options for ${label}`}>
            <Ellipsis aria-hidden />
          </button>
        </Menu>
      }
    />
  );
}
