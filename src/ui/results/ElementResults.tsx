import type { ReactNode } from "react";
import type { ElementRef } from "../../model/element";
import { Section } from "../inspector/Section";
import { useShownRivals } from "../simulation/rivals";
import { useEditor, useResults } from "../store";
import { MeasureText, unitText } from "./FigureText";
import { measuresOf } from "./figures";
import { Standing } from "./Standing";

/** The results of one element, for the inspector. */
export function ElementResults({ element }: { element: ElementRef }): ReactNode {
  const { model, index, stale, label } = useResults();
  const timeUnit = useEditor((state) => state.model.timeUnit);
  const isChecked = useShownRivals() !== undefined;
  if (!model || !index) return null;
  const rows = measuresOf(element.kind).flatMap((measure) => {
    const figure = measure.of(index, element, model);
    return figure ? [{ measure, figure }] : [];
  });
  if (rows.length === 0) return null;
  return (
    <Section title="Results" action={<span className="muted ellipsis">{label}</span>}>
      <Standing />
      <dl className={stale ? "facts stale" : "facts"} aria-busy={stale} data-checked={isChecked || undefined}>
        {rows.map(({ measure, figure }) => (
          <div key={measure.label}>
            <dt title={measure.hint}>{measure.label}</dt>
            <dd data-testid={`result ${measure.label}`}>
              <MeasureText
                element={element}
                measure={measure}
                figure={figure}
                suffix={unitText(measure.unit, timeUnit)}
              />
            </dd>
          </div>
        ))}
      </dl>
    </Section>
  );
}
