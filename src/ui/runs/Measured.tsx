import { type ReactNode, useState } from "react";
import { binned, compareMeasured, type Point, parseMeasured } from "../../experiments/measured";
import { Histogram, type Series } from "../charts";
import { roundStep } from "../charts/scales";
import { Button, Callout, Dialog, formatNumber, formatPercent, Select } from "../controls";
import { keep } from "../documents/kept";
import { useSession } from "../documents/session";
import { closeDialog } from "../store";
import { useRuns } from "./store";

export function measuredKey(x: string, y: string): string {
  return JSON.stringify([x, y]);
}

export function MeasuredDialog({ x, y }: { x: string; y: string }): ReactNode {
  const key = measuredKey(x, y);
  const [text, setText] = useState(useRuns.getState().measured[key]?.text ?? "");
  const { points, error } = parseMeasured(text);
  const overlay = (): void => {
    useRuns.setState(({ measured }) => ({
      measured: { ...measured, [key]: points.length > 0 ? { text, points } : undefined },
    }));
    keep(useSession.getState().id, { kind: "measured", measured: useRuns.getState().measured });
    closeDialog();
  };
  const actions = (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button variant="primary" disabled={error !== undefined} onClick={overlay}>
        {points.length > 0 || error ? "Overlay" : "Show none"}
      </Button>
    </>
  );
  return (
    <Dialog title="Measured values" width={440} actions={actions}>
      <div className="stack">
        <p className="muted">
          Paste two columns from a spreadsheet or a CSV file: {x}, then the measured {y}.
        </p>
        <textarea
          className="measured-text"
          aria-label="Measured values"
          rows={9}
          spellCheck={false}
          value={text}
          onChange={(event) => setText(event.target.value)}
        />
        {error && <Callout tone="error">{error}</Callout>}
      </div>
    </Dialog>
  );
}

/** How far one of the curves is from the measurements. */
export function MeasuredErrors({ points, curves }: { points: readonly Point[]; curves: readonly Series[] }): ReactNode {
  const [chosen, choose] = useState<string>();
  const curve = curves.find(({ name }) => name === chosen) ?? curves[0];
  const { errors, meanAbsolute, meanRelative } = compareMeasured(points, curve?.points ?? []);
  const spread =
    errors.reduce((most, error) => Math.max(most, error), 0) -
    errors.reduce((least, error) => Math.min(least, error), 0);
  const outside = points.length - errors.length;
  return (
    <section className="measured" aria-label="Errors against the measurements">
      {curves.length > 1 && (
        <Select
          label="Curve to compare"
          value={curve.name}
          options={curves.map(({ name }) => ({ value: name, label: name }))}
          onChange={choose}
        />
      )}
      {errors.length > 0 && (
        <p>
          Mean absolute error <strong>{formatNumber(meanAbsolute, 3)}</strong> ({formatPercent(meanRelative)})
        </p>
      )}
      {outside > 0 && (
        <p className="muted">
          {outside} of {points.length} values lie outside the curve.
        </p>
      )}
      {errors.length > 0 && (
        <Histogram
          label="Histogram of the errors"
          xLabel="model − measured"
          bins={binned(errors, roundStep(spread / 8 || 1))}
        />
      )}
    </section>
  );
}
