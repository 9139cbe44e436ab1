import { ChevronFirst, ChevronLast, ChevronLeft, ChevronRight } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { LayerTrace } from "../../engine/layers";
import { LAYER_METHODS, LAYERINGS } from "../../model/methods";
import { EXACT_MVA, type Results } from "../../model/results";
import { Callout, Empty, Field, IconButton, Select } from "../controls";
import { useGrowingList } from "../controls/growing-list";
import { Trouble, Working } from "../distributions/AnalysisStatus";
import { useAnalysis } from "../distributions/use-analysis";
import { currentSolution, useEditor } from "../store";
import { LayerCard } from "./LayerCard";
import { setLayering, setPragma } from "./pragmas";
import "./layers.css";

const optionsOf = (titles: Readonly<Record<string, string>>): { value: string; label: string }[] =>
  Object.entries(titles).map(([value, label]) => ({ value, label }));

/** What happens when one layer is solved in one iteration. */
function narrate({ layers }: LayerTrace, round: number, layer: number): string {
  const { iteration } = layers[layer].steps[round];
  const below =
    iteration === 1 ? "Service times assume no waiting below" : "Service times include the last waits from below";
  const above = layer === 0 ? "think times are the rest of each cycle" : "think times follow from the throughput above";
  const onward = layer === 0 ? "Its waits set the throughput" : "Its waits go up in the next iteration";
  return `Iteration ${iteration}, layer ${layer + 1}. ${below}, and ${above}. ${onward}.`;
}

function exactMethodOf(solution: Results | undefined): string | undefined {
  if (solution?.engine === "markov") return "the exact Markov chain";
  return solution?.method === EXACT_MVA ? `${EXACT_MVA} of the whole model` : undefined;
}

/** The submodels of the layered solution: their methods, and the iteration step by step. */
export function Layers(): ReactNode {
  const isEmpty = useEditor(({ model }) => model.tasks.length === 0);
  const exactMethod = useEditor((state) => exactMethodOf(currentSolution(state)));
  const analysis = useAnalysis(isEmpty ? undefined : "layers", (model) => (api) => api.traceLayers(model));
  const trace = analysis.answer;
  const layers = trace?.layers ?? [];
  const [shown, more] = useGrowingList(layers);
  const [stepping, setStepping] = useState<{ trace?: LayerTrace; at: number }>();
  const end = layers.length * (layers[0]?.steps.length ?? 0);
  const at = stepping && stepping.trace === trace ? stepping.at : end;
  const [round, current] = [Math.floor(at / layers.length), at % layers.length];
  const go = (to: number): void => setStepping({ trace, at: to });
  if (isEmpty) return <Empty>Draw a model to see its layers.</Empty>;
  return (
    <div className="pane">
      <div className="pane-bar analysis-bar">
        <Field label="Layering" inline>
          <Select label="Layering" value={trace?.layering} options={optionsOf(LAYERINGS)} onChange={setLayering} />
        </Field>
        <Field label="Method" inline>
          <Select
            label="Method of all layers"
            value={trace?.method}
            options={optionsOf(LAYER_METHODS)}
            onChange={(method) => setPragma("method", method === "auto" ? undefined : method)}
          />
        </Field>
        <span className="spacer" />
        <Working analyses={[analysis]} />
        {trace && end > 0 && (
          <>
            <span className={trace.converged ? "muted" : "tone-warning"} data-testid="convergence">
              {trace.converged ? "Converged" : "Not converged"} in {layers[0].changes.length} iterations
            </span>
            <span className="layer-steps">
              <IconButton
                label="Step through from the start"
                icon={ChevronFirst}
                disabled={at === 0}
                onClick={() => go(0)}
              />
              <IconButton label="Previous step" icon={ChevronLeft} disabled={at === 0} onClick={() => go(at - 1)} />
              <IconButton label="Next step" icon={ChevronRight} disabled={at === end} onClick={() => go(at + 1)} />
              <IconButton label="Go to the solution" icon={ChevronLast} disabled={at === end} onClick={() => go(end)} />
            </span>
          </>
        )}
      </div>
      {trace && at < end && (
        <p className="layer-story" role="status">
          {narrate(trace, round, current)}
        </p>
      )}
      <div className="pane-body analysis-body" aria-busy={analysis.stale}>
        <Trouble analysis={analysis} />
        {trace && exactMethod && (
          <Callout>
            The results on the diagram come from {exactMethod}. These are the layers that would approximate it.
          </Callout>
        )}
        {trace && (
          <div className={analysis.stale ? "layer-cards stale" : "layer-cards"}>
            {shown.map((layer, index) => (
              <LayerCard
                // biome-ignore lint/suspicious/noArrayIndexKey: a layer is known by its number.
                key={index}
                number={index + 1}
                layer={layer}
                inherited={trace.method}
                at={at < end && index <= current ? round : round - 1}
                current={at < end && index === current}
              />
            ))}
          </div>
        )}
        {more}
      </div>
    </div>
  );
}
