import { Ellipsis, Plus } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import { addParameter, deleteElements, updateElement } from "../../model/edit";
import type { Parameter } from "../../model/model";
import type { Range } from "../../model/ranges";
import { Button, IconButton, Menu, NumberInput } from "../controls";
import { VALUE_ACTIONS } from "../panes";
import { apply, edit, endGesture, select, setOpen, useModel } from "../store";
import { rangesOfParameters, type SliderRange, sliderRange } from "./slider-range";
import "./parameters.css";

function Slider({ parameter, uses }: { parameter: Parameter; uses: readonly Range[] }): ReactNode {
  const { name, value } = parameter;
  const element = { kind: "parameter", name } as const;
  // A range that follows the value must stand still while the slider is in use.
  const [held, hold] = useState<SliderRange>();
  const range = held && value >= held.min && value <= held.max ? held : sliderRange(parameter, uses);
  const inspect = (): void => {
    select([element]);
    setOpen("inspector", true);
  };
  const items = [
    { label: "Name and range…", run: inspect },
    ...VALUE_ACTIONS.map((action) => ({
      label: action.label,
      run: () => action.run({ element, label: name, value: name, toParameter: () => name }),
    })),
    { label: "Replace by its number", run: () => edit((model) => deleteElements(model, [element])) },
  ];
  return (
    <li className="parameter">
      <button type="button" className="ellipsis" title={name} onClick={inspect}>
        {name}
      </button>
      <Menu items={items}>
        <IconButton icon={Ellipsis} label={`Options for ${name}`} />
      </Menu>
      <input
        type="range"
        aria-label={name}
        {...range}
        value={value}
        onChange={({ target }) => {
          hold(range);
          edit((model) => updateElement(model, element, { value: target.valueAsNumber }), { gesture: `slide ${name}` });
        }}
        onPointerUp={endGesture}
        onKeyUp={endGesture}
        onBlur={endGesture}
      />
      <NumberInput
        label={`Value of ${name}`}
        value={value}
        onCommit={(typed = value) => edit((model) => updateElement(model, element, { value: typed }))}
      />
    </li>
  );
}

/** The model's parameters, with sliders that solve as they move. */
export function Parameters(): ReactNode {
  const model = useModel();
  const uses = useMemo(() => rangesOfParameters(model), [model]);
  return (
    <div className="parameters">
      {model.parameters.length === 0 && (
        <p className="muted">
          Type a $name into any number of the model, or choose “Make a $parameter” from its menu. It then gets a slider
          here.
        </p>
      )}
      <ul>
        {model.parameters.map((parameter) => (
          <Slider
            key={`${parameter.name} ${parameter.min} ${parameter.max} ${parameter.step}`}
            parameter={parameter}
            uses={uses.get(parameter.name) ?? []}
          />
        ))}
      </ul>
      <Button variant="quiet" icon={Plus} onClick={() => apply(addParameter)}>
        Add parameter
      </Button>
    </div>
  );
}
