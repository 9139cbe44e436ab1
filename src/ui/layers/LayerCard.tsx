import type { ReactNode } from "react";
import type { TracedLayer } from "../../engine/layers";
import { LAYER_METHODS, type LayerMethod, layerPragma } from "../../model/methods";
import { Callout, formatNumber, Select } from "../controls";
import { useModel } from "../store";
import { pragmaOf, setPragma } from "./pragmas";
import { Submodel } from "./Submodel";

const INHERITED = "";
/** Changes are drawn from 1 down to this. */
const LEAST_CHANGE = 1e-7;

/** The change in each iteration, on a logarithmic scale. */
function Convergence({ changes, at }: { changes: readonly number[]; at: number }): ReactNode {
  const x = (i: number): number => 3 + (66 * i) / Math.max(1, changes.length - 1);
  const y = (i: number): number =>
    3 + (14 * Math.log(Math.min(1, Math.max(LEAST_CHANGE, changes[i])))) / Math.log(LEAST_CHANGE);
  return (
    <svg
      className="convergence"
      width={72}
      height={20}
      role="img"
      aria-label={`Change of the waits over ${changes.length} iterations`}
    >
      <polyline points={changes.map((_, i) => `${x(i)},${y(i)}`).join(" ")} />
      <circle cx={x(at)} cy={y(at)} r={2.5} />
    </svg>
  );
}

interface LayerCardProps {
  number: number;
  layer: TracedLayer;
  /** The method of the layers that have none of their own. */
  inherited: LayerMethod;
  /** Index among the layer's steps; -1 before its first. */
  at: number;
  current: boolean;
}

export function LayerCard({ number, layer, inherited, at, current }: LayerCardProps): ReactNode {
  const own = pragmaOf(useModel(), layerPragma(number)) ?? INHERITED;
  const { method, unfit, elapsed, changes, steps } = layer;
  const wanted = layer.chosen ?? inherited;
  const step = steps[Math.max(0, at)];
  const change = changes[step.iteration - 1];
  const options = [
    { value: INHERITED, label: `As the model: ${LAYER_METHODS[inherited]}` },
    ...Object.entries(LAYER_METHODS).map(([value, title]) => ({
      value,
      label: value in unfit ? `${title} (does not fit)` : title,
    })),
  ];
  return (
    <section
      className="layer-card"
      aria-label={`Layer ${number}`}
      aria-current={current ? "step" : undefined}
      ref={(card) => void (current && card?.scrollIntoView({ block: "nearest" }))}
    >
      <header className="row">
        <h3>Layer {number}</h3>
        <span className="spacer" />
        <Select
          label={`Method of layer ${number}`}
          value={own}
          options={options}
          onChange={(value) => setPragma(layerPragma(number), value)}
        />
      </header>
      <div className={at < 0 ? "layer-network unreached" : "layer-network"}>
        <Submodel step={step} label={`Layer ${number}`} />
      </div>
      {unfit[wanted] && (
        <Callout tone="warning">
          {LAYER_METHODS[wanted]} does not fit, because {unfit[wanted]}.
        </Callout>
      )}
      <footer className="row muted numeric">
        <span className="ellipsis" data-testid="solved by">
          {method}
        </span>
        <span title="Time spent on this layer in all iterations">
          {elapsed < 1 ? "<1" : formatNumber(elapsed, 2)} ms
        </span>
        <span className="spacer" />
        {at >= 0 && (
          <span title="The largest change of a wait in this iteration">
            change {change < LEAST_CHANGE ? "0" : change.toExponential(0)}
          </span>
        )}
        <Convergence changes={changes} at={step.iteration - 1} />
      </footer>
    </section>
  );
}
