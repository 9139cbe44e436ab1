import { didYouMean } from "../../model/check/suggest";
import type { WorkRef } from "../../model/element";
import type { Entry, Model, Task, Work } from "../../model/model";
import type { NamedKind } from "../../model/program/tokens";
import { LqxError } from "../errors";
import { LqxObject, type Value } from "../runtime/values";
import { DocumentObject } from "./document";
import { ModelElement, type ResultRef } from "./element";
import type { Solutions } from "./solutions";

/** The names of a model's elements of one kind. */
export function namesOf(model: Model, kind: NamedKind): string[] {
  const lists = {
    processor: () => model.processors,
    group: () => model.groups,
    task: () => model.tasks,
    decision: () => model.decisions,
    entry: () => model.tasks.flatMap((task) => task.entries),
    activity: () => model.tasks.flatMap((task) => task.activities),
  };
  return lists[kind]().map(({ name }) => name);
}

export function noSuchElement(kind: NamedKind, name: string, names: readonly string[]): string {
  return `The model has no ${kind} "${name}".${didYouMean(name, names)}`;
}

class PragmaObject extends LqxObject {
  readonly typeId = 21;
  readonly noun = "a pragma";

  constructor(private readonly value: string) {
    super();
  }

  text(): string {
    return `pragma(${this.value})`;
  }

  override get(attribute: string): Value {
    return attribute === "value" ? this.value : super.get(attribute);
  }
}

const fault = (message: string): LqxError => new LqxError("lqx-element", message);

/** Finds the elements that a program names. Each is made once, so loops may look them up freely. */
export class Elements {
  readonly document: DocumentObject;
  private readonly byKind = new Map<string, Map<string, ModelElement>>();
  private readonly tasks: ReadonlyMap<string, Task>;
  private readonly entries: ReadonlyMap<string, Entry>;

  constructor(
    private readonly model: Model,
    private readonly solutions: Solutions,
  ) {
    this.document = new DocumentObject(solutions);
    this.tasks = new Map(model.tasks.map((task) => [task.name, task]));
    this.entries = new Map(model.tasks.flatMap((task) => task.entries.map((entry) => [entry.name, entry])));
  }

  named(kind: Exclude<NamedKind, "activity">, name: string): ModelElement {
    let elements = this.byKind.get(kind);
    if (!elements) {
      elements = new Map(
        namesOf(this.model, kind).map((name) => [name, new ModelElement({ kind, name }, this.solutions)]),
      );
      this.byKind.set(kind, elements);
    }
    const element = elements.get(name);
    if (element) return element;
    throw fault(noSuchElement(kind, name, [...elements.keys()]));
  }

  private part(owner: ModelElement, key: number | string, find: () => ResultRef | undefined): ModelElement | null {
    if (!owner.parts.has(key)) {
      const ref = find();
      owner.parts.set(key, ref ? new ModelElement(ref, this.solutions) : null);
    }
    return owner.parts.get(key) ?? null;
  }

  private nameOf({ ref }: ModelElement): string {
    return "name" in ref ? ref.name : "";
  }

  /** The entry itself, or the only entry of a task. */
  soleEntry(element: ModelElement): ModelElement {
    if (element.kind !== "task") return element;
    const entries = this.tasks.get(this.nameOf(element))?.entries ?? [];
    if (entries.length === 1) return this.named("entry", entries[0].name);
    throw fault(`Use entry(…) here: ${element.noun} has ${entries.length} entries.`);
  }

  phase(owner: ModelElement, number: number): ModelElement {
    const element = this.soleEntry(owner);
    const phase = this.part(element, number, () => {
      const entry = this.entries.get(this.nameOf(element));
      const phases = entry?.start === undefined ? (entry?.phases.map((one) => one.phase) ?? []) : ([2] as const);
      const found = [1 as const, ...phases].find((one) => one === number);
      return entry && found && { kind: "phase", entry: entry.name, phase: found };
    });
    if (phase) return phase;
    throw fault(`There is no phase ${number} in ${element.noun}.`);
  }

  activity(owner: ModelElement, name: string): ModelElement {
    const task = this.nameOf(owner);
    const names = (): string[] => this.tasks.get(task)?.activities.map((activity) => activity.name) ?? [];
    const activity = this.part(owner, name, () =>
      names().includes(name) ? { kind: "activity", task, name } : undefined,
    );
    if (activity) return activity;
    throw fault(`There is no activity "${name}" in ${owner.noun}.${didYouMean(name, names())}`);
  }

  private work(ref: WorkRef): Work | undefined {
    if (ref.kind === "phase") return this.entries.get(ref.entry)?.phases.find(({ phase }) => phase === ref.phase);
    return this.tasks.get(ref.task)?.activities.find(({ name }) => name === ref.name);
  }

  call(caller: ModelElement, to: string): ModelElement | null {
    const owner = caller.kind === "entry" ? this.phase(caller, 1) : caller;
    const from = owner.ref as WorkRef;
    return this.part(owner, to, () => {
      const call = this.work(from)?.calls.find((one) => one.to === to);
      return call && { kind: "call", from, to, call: call.kind };
    });
  }

  forward(owner: ModelElement, to: string): ModelElement | null {
    const from = this.nameOf(owner);
    const forwards = this.entries.get(from)?.forwards ?? [];
    return this.part(owner, to, () =>
      forwards.some((one) => one.to === to) ? { kind: "forward", from, to } : undefined,
    );
  }

  pragma(name: string): Value {
    const pragma = this.model.pragmas.findLast((one) => one.name.toLowerCase() === name.toLowerCase());
    return pragma ? new PragmaObject(pragma.value) : null;
  }
}
