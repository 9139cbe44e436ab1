import type { ReactNode } from "react";
import type { ElementRef } from "../../model/element";
import { Section } from "../inspector/Section";
import { useEditor, useResults } from "../store";
import { FigureText, unitText } from "./FigureText";
import { measuresOf } from "./figures";
import { Standing } from "./Standing";

/** The results of one element, for the inspector. */
export function ElementResults({ element }: { element: ElementRef }): ReactNode {
  const { model, index, baseline, stale } = useResults();
  const timeUnit = useEditor((state) => state.model.timeUnit);
  const pinned = useEditor((state) => state.baseline?.model);
  if (!model || !index) return null;
  const rows = measuresOf(element.kind).flatMap((measure) => {
    const figure = measure.of(index, element, model);
    return figure ? [{ ...measure, figure }] : [];
  });
  if (rows.length === 0) return null;
  return (
    <Section title="Results">
      <Standing />
      <dl className={stale ? "facts stale" : "facts"} aria-busy={stale}>
        {rows.map(({ label, hint, unit, figure, of }) => (
          <div key={label}>
            <dt title={hint}>{label}</dt>
            <dd data-testid={`result ${label}`}>
              <FigureText
                figure={figure}
                unit={unit}
                suffix={unitText(unit, timeUnit)}
                before={baseline && pinned && of(baseline, element, pinned)}
              />
            </dd>
          </div>
        ))}
      </dl>
    </Section>
  );
}
