import type { ElementRef } from "../../model/element";
import type { Decision, Group, Model, Pragma, Processor, SolverSettings, Spex, Task } from "../../model/model";
import { type CallFan, liftCallFans } from "../call-fans";
import { type Draft, tableOf, wordsOf } from "../draft";
import { withInfScheduling } from "../unlimited";
import { addImplicitReplies } from "./implicit-replies";
import type { XmlNode } from "./parse-xml";
import { readDecision, readDialectDecision } from "./read-decision";
import { readScheduling, readTask } from "./read-task";
import { shape, type TreeReader } from "./tree-reader";
import { PROCESSOR_NUMBERS, PROCESSOR_SCHEDULING, SETTINGS_NUMBERS, SPEX_SECTIONS } from "./vocabulary";

const MODEL_REF: ElementRef = { kind: "model" };
const MODEL = shape({}, "name description xmlns:xsi xsi:noNamespaceSchemaLocation");
const SETTINGS = shape(SETTINGS_NUMBERS, "comment");
const PROCESSOR = shape(PROCESSOR_NUMBERS, "name scheduling");
const GROUP = shape({ share: "share" }, "name cap processor");
const BOOLEANS = tableOf({ true: true, false: false, yes: true, no: false, 1: true, 0: false });
const SECTIONS = wordsOf(tableOf<string>(SPEX_SECTIONS)) as ReadonlyMap<string, keyof Spex>;

class ModelReader {
  private readonly processors: Processor[] = [];
  private readonly groups: Group[] = [];
  private readonly tasks: Task[] = [];
  private readonly decisions: Decision[] = [];
  private readonly pragmas: Pragma[] = [];
  private readonly settings: Draft<SolverSettings> = {};
  private readonly fans = new Map<Task, readonly CallFan[]>();
  private readonly dialect: XmlNode[] = [];

  constructor(private readonly reader: TreeReader) {}

  read(root: XmlNode, name: string): Draft<Model> {
    const { reader, processors, groups, tasks, decisions, pragmas, settings } = this;
    const model: Draft<Model> = {
      name: root.attributes.name || name,
      processors,
      groups,
      tasks,
      decisions,
      parameters: [],
      pragmas,
      settings,
      diagram: { positions: {} },
    };
    if (root.attributes.description) model.description = root.attributes.description;
    reader.source.hasSpex = root.children.some((child) => SECTIONS.has(child.name));
    reader.element(root, MODEL_REF, MODEL, model, (node) => this.readPart(node, model));
    // The settings have no reference of their own, and have marked the model in their place.
    reader.source.mark(MODEL_REF, root);
    if (this.dialect.length > 0) {
      const entries = new Map(tasks.flatMap((task) => task.entries.map((entry) => [entry.name, entry] as const)));
      for (const node of this.dialect) decisions.push(readDialectDecision(reader, node, entries));
    }
    liftCallFans(reader.source, tasks, this.fans);
    addImplicitReplies(model);
    return model;
  }

  private readPart(node: XmlNode, model: Draft<Model>): boolean {
    const { reader } = this;
    const section = SECTIONS.get(node.name);
    if (node.name === "processor") this.readProcessor(node);
    else if (node.name === "solver-params") this.readSettings(node);
    else if (node.name === "decision") this.decisions.push(readDecision(reader, node));
    else if (node.name === "pragma") this.readPragma(node);
    else if (node.name === "lqx" && model.lqx === undefined) {
      const opening = reader.source.text.startsWith("<![CDATA[", node.end) ? "<![CDATA[".length : 0;
      reader.source.program = { start: node.end + opening, end: node.close };
      model.lqx = node.text ?? "";
    } else if (section) {
      const [earlier, text] = [model.spex?.[section], node.text?.trim()];
      if (text) model.spex = { ...model.spex, [section]: earlier ? `${earlier}\n${text}` : text };
    } else return "processor" in node.attributes && this.readMember(node, MODEL_REF, node.attributes.processor);
    return true;
  }

  private readSettings(node: XmlNode): void {
    if (node.attributes.comment) this.settings.comment = node.attributes.comment;
    this.reader.element(node, MODEL_REF, SETTINGS, this.settings, (child) => {
      if (child.name === "pragma") this.readPragma(child);
      return child.name === "pragma";
    });
  }

  private readPragma(node: XmlNode): void {
    this.reader.wrapper(node, MODEL_REF, ["param", "value"]);
    const name = this.reader.required(node, "param", MODEL_REF);
    if (name === undefined) return;
    this.pragmas.push({ name, value: node.attributes.value ?? "" });
    this.reader.source.mark({ kind: "pragma", name }, node);
  }

  private readProcessor(node: XmlNode): void {
    const { reader } = this;
    const ref = { kind: "processor", name: reader.name(node, MODEL_REF) } as const;
    const processor: Draft<Processor> = {
      name: ref.name,
      scheduling: readScheduling(reader, node, ref, PROCESSOR_SCHEDULING),
    };
    reader.element(node, ref, PROCESSOR, processor, (child) => this.readMember(child, ref, ref.name));

    this.processors.push(withInfScheduling(processor));
  }

  /** Reads a task or a group of tasks. */
  private readMember(node: XmlNode, within: ElementRef, processor: string, group?: string): boolean {
    const { reader } = this;
    if (node.name === "task") {
      const { task, fans, decisions } = readTask(reader, node, within, processor, group);
      this.tasks.push(task);
      if (fans.length > 0) this.fans.set(task, fans);
      for (const decision of decisions) this.dialect.push(decision);
      return true;
    }
    if (node.name !== "group" || group !== undefined) return false;
    const ref = { kind: "group", name: reader.name(node, within) } as const;
    const draft: Draft<Group> = { name: ref.name, processor, share: 0 };
    reader.required(node, "share", ref);
    if (reader.keyword(node, "cap", BOOLEANS, ref)) draft.cap = true;
    this.groups.push(draft);
    reader.element(node, ref, GROUP, draft, (child) => this.readMember(child, ref, processor, ref.name));
    return true;
  }
}

/** The Model in a tree of LQNX, before its annotations. `name` is for a model that has none. */
export function readTree(reader: TreeReader, root: XmlNode, name: string): Draft<Model> {
  if (root.name !== "lqn-model" && root.name !== "lqn-core") {
    const message = `This XML is no layered queueing network: it starts with <${root.name}>, where LQNX has <lqn-model>.`;
    reader.source.refuse("not-a-model", message, root);
  }
  return new ModelReader(reader).read(root, name);
}
