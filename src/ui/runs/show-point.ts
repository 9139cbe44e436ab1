import type { Origin } from "../../engine/run";
import { updateElement } from "../../model/edit";
import type { Model } from "../../model/model";
import { formatNumber } from "../controls";
import { currentModel, edit, notify, showResults, solvesAlike, undo } from "../store";
import { shareEqualParts } from "../store/equal-parts";
import type { Run } from "./run";
import { programLane } from "./runner";

const lane = programLane();
/** The model that each run's points were last shown on. */
const shownOn = new WeakMap<Run, Model>();

/** Whether they differ in nothing that a point does not set. */
function isSameSystem(one: Model, other: Model): boolean {
  // A run that was stored has a model of its own.
  const alike = shareEqualParts(other, { ...one, parameters: other.parameters, lqx: other.lqx, spex: other.spex });
  return solvesAlike(alike, other);
}

function atPoint(source: Model, run: Run, values: readonly [string, number][]): Model {
  let model = source;
  const parameters = new Map(model.parameters.map((parameter) => [parameter.name, parameter]));
  for (const [name, value] of values) {
    const place = run.request.places?.get(name);
    if (place) model = updateElement(model, place.element, { [place.field]: value });
    else parameters.set(name, { ...parameters.get(name), name, value });
  }
  return { ...model, parameters: [...parameters.values()] };
}

/** Sets the model to the values of one point of a run, as one step to undo, and shows that solution on the diagram. */
export async function showPoint(run: Run, origin: Origin): Promise<void> {
  const before = currentModel();
  if (![run.request.source, shownOn.get(run)].some((known) => known && isSameSystem(before, known))) {
    notify({
      id: "point",
      tone: "warning",
      brief: true,
      message: `The model has changed since ${run.name}. Run it again to show its points.`,
    });
    return;
  }
  const values = Object.entries(origin.bindings).filter(([name]) => /^\$[\p{L}\p{N}_]+$/u.test(name));
  edit((model) => atPoint(model, run, values), { gesture: "show-point" });
  const model = currentModel();
  shownOn.set(run, model);
  const changed = values.filter(
    ([name, value]) => !before.parameters.some((old) => old.name === name && old.value === value),
  );
  const words = changed.slice(0, 4).map(([name, value]) => `${name} = ${formatNumber(value, 6)}`);
  const back = { label: "Undo", run: () => currentModel() === model && undo() };
  if (changed.length > 0)
    notify({
      id: "point",
      message: `The diagram shows ${words.join(", ")}${changed.length > 4 ? ", …" : "."}`,
      actions: [back],
    });
  const outcome = await lane.latest((api) => api.revisit(run.request.model, origin, run.first ?? origin));
  const label = origin.engine === "simulator" ? `${run.name}, simulated` : run.name;
  if (outcome?.results) showResults({ model, results: outcome.results, label });
}
