import { type Diagnostic, modelError } from "../../model/diagnostic";
import { LAYER_METHODS, type Layering, layerPragma } from "../../model/methods";
import type { Network } from "../../model/network";
import { multiserverFor } from "../../queueing/multiserver";
import { isOpen, isProductForm, type Multiserver } from "../../queueing/network";
import { isGuarded } from "../decisions/guard";
import type { RequestGraph, Station } from "../graph";
import { DEFAULT_METHOD, type Layer, type LayerContext, stationsByDepth } from "../layer";
import type { Simulate } from "./as-model";
import { type Choices, readChoices } from "./choices";
import { FlatLayer } from "./flat-layer";
import { aboutPragma } from "./idle-pragmas";
import { Interlocks } from "./interlock";
import { methodsWith, PRODUCT_FORM_METHODS } from "./methods";
import { nameOf, withoutCorrections } from "./submodel";

/** The layers that a model's pragmas ask for. */
export interface ChosenLayering {
  readonly choices: Choices;
  /** Whether any layer has a method other than the default. */
  readonly hasMethods: boolean;
  readonly unfolding: "entry" | undefined;
  layering(context: LayerContext): Layer[];
  /** What there is to say of the last solution. Throws a ModelError if the model's method fitted no layer. */
  diagnostics(): Diagnostic[];
}

function groupStations(graph: RequestGraph, layering: Layering): Station[][] {
  const { processors: hosts, tasks, activities } = graph.network;
  // Nothing waits or takes time at an infinite processor without demand.
  const matters = ({ kind, index }: Station): boolean =>
    kind === "task" ||
    hosts.scheduling[index] !== "inf" ||
    hosts.tasks[index].some((task) => tasks.activities[task].some((a) => activities.demand[a] > 0));
  const levels = stationsByDepth(graph).map((level) => level.filter(matters));
  const only = (kind: Station["kind"], stations: readonly Station[]): Station[] =>
    stations.filter((station) => station.kind === kind);
  const processors = only("processor", levels.flat());
  const groups: Record<Layering, () => Station[][]> = {
    batched: () => levels,
    loose: () => levels.flat().map((station) => [station]),
    mol: () => [...levels.map((level) => only("task", level)), processors],
    hwsw: () => [only("task", levels.flat()), processors],
    squashed: () => [levels.flat()],
  };
  return groups[layering]().filter((group) => group.length > 0);
}

/** Decisions, buffers and fair shares have no counterpart in a flat network. */
function isSpecial(network: Network, station: Station): boolean {
  return station.kind === "processor" ? network.groups.processor.includes(station.index) : isGuarded(network, station);
}

function layerNotes(network: Network, layer: FlatLayer, number: number): Diagnostic[] {
  const title = LAYER_METHODS[layer.chosen];
  const notes: Diagnostic[] = layer.special.map((station) => ({
    severity: "warning",
    code: "method-unfit",
    message: `${title} knows no decisions, buffers or fair shares, so the default method solves "${nameOf(network, station)}" in layer ${number}.`,
  }));
  if (layer.refusal) {
    const message = `${title} cannot solve layer ${number}, because ${layer.refusal}. ${layer.method} solves it instead.`;
    return [...notes, { severity: "warning", code: "method-unfit", message }];
  }
  if (!layer.converged)
    notes.push({
      severity: "warning",
      code: "not-converged",
      message: `${title} did not converge on layer ${number}.`,
    });
  const shared =
    layer.submodel && withoutCorrections(layer.submodel.network).stations.find((station) => !isProductForm(station));
  if (shared && PRODUCT_FORM_METHODS.includes(layer.chosen)) {
    const message = `${title} knows only mean demands, so in layer ${number} it takes the queue at "${shared.name}" for processor sharing.`;
    notes.push({ severity: "note", code: "method-assumption", message });
  }
  return notes;
}

/** Says where the pragma `multiserver` does not decide a wait. */
function multiserverNotes(network: Network, chosen: Multiserver, layers: readonly Layer[]): Diagnostic[] {
  const used = layers.flatMap((layer) => {
    const { chains = [], stations = [] } = (layer instanceof FlatLayer && layer.submodel?.network) || {};
    return stations
      .filter(({ servers }) => servers > 1 && servers < Infinity)
      .map(({ name, discipline, flows }) => {
        const hasOpen = flows.some(({ chain }) => isOpen(chains[chain]));
        return { name, hasOpen, method: multiserverFor(chosen, discipline, hasOpen) };
      });
  });
  const note = (what: string): Diagnostic => aboutPragma(network, "note", "multiserver", what);
  if (used.length === 0)
    return [note("has no effect, because no task or processor that MVA solves has several servers.")];
  return used
    .filter(({ method }) => method !== chosen)
    .map(({ name, hasOpen, method }) =>
      note(`is taken as ${method} at "${name}", which ${hasOpen ? "has open traffic" : "is shared"}.`),
    );
}

/** Throws a ModelError if a pragma names no method. */
export function layeringFor(network: Network, simulate: Simulate): ChosenLayering {
  const choices = readChoices(network);
  const hasMethods = [choices.method, ...choices.byLayer.values()].some((method) => method !== "auto");
  let layers: Layer[] = [];
  return {
    choices,
    hasMethods,
    unfolding: hasMethods ? "entry" : undefined,
    layering(context) {
      const interlocks = choices.interlocking === "none" ? undefined : new Interlocks(context.graph, choices);
      layers = groupStations(context.graph, choices.layering).map((stations, index) => {
        const chosen = choices.byLayer.get(index + 1) ?? choices.method;
        if (chosen === "auto")
          return { stations, method: DEFAULT_METHOD, solve: () => stations.forEach(context.solveStation) };
        const special = stations.filter((station) => isSpecial(network, station));
        return new FlatLayer(context, stations, special, chosen, methodsWith(simulate), choices, interlocks);
      });
      const flat = layers.filter((layer) => layer instanceof FlatLayer);
      const besideDefault = flat.length < layers.length || flat.some(({ special }) => special.length > 0);
      for (const layer of flat) layer.besideDefault = besideDefault;
      const [first] = flat;
      if (first) first.beforeSolving = () => interlocks?.update();
      return layers;
    },
    diagnostics() {
      const refusals = layers.map((layer) => (layer instanceof FlatLayer ? layer.refusal : undefined));
      if (layers.length > 0 && choices.byLayer.size === 0 && refusals.every(Boolean)) {
        const message = `${LAYER_METHODS[choices.method]} fits no layer of this model. It cannot solve layer 1, because ${refusals[0]}.`;
        throw modelError("method-unfit", message, { kind: "pragma", name: "method" });
      }
      const missing = [...choices.byLayer.keys()].filter((layer) => layer < 1 || layer > layers.length);
      return [
        ...choices.diagnostics,
        ...(choices.multiserver && hasMethods ? multiserverNotes(network, choices.multiserver, layers) : []),
        ...missing.map(
          (layer): Diagnostic => ({
            severity: "warning",
            code: "pragma-without-effect",
            message: `The pragma ${layerPragma(layer)} has no effect, because the model's layers are 1 to ${layers.length}.`,
            element: { kind: "pragma", name: layerPragma(layer) },
          }),
        ),
        ...layers.flatMap((layer, index) => (layer instanceof FlatLayer ? layerNotes(network, layer, index + 1) : [])),
      ];
    },
  };
}
