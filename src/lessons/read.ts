import { Lexer } from "marked";
import { locate, readModel } from "../formats";
import { Fields, failAt, readYaml } from "./fields";
import {
  type Block,
  checksOf,
  LESSON_LIMIT,
  LESSON_VERSION,
  type Lesson,
  LessonError,
  type LessonModel,
} from "./lesson";
import { readCheck } from "./read-check";

const FRONT_MATTER = /^---[ \t]*\n([\s\S]*?)\n---[ \t]*(?:\n|$)/;

interface Piece {
  readonly kind: "heading" | "text" | "model" | "check" | "facts";
  readonly line: number;
  text: string;
}

const countLines = (text: string): number => text.split("\n").length - 1;

/** Cuts Markdown at its second-level headings and at the fenced blocks that a lesson gives a meaning to. */
function piecesOf(body: string, firstLine: number): Piece[] {
  const pieces: Piece[] = [];
  const lexer = new Lexer();
  let line = firstLine;
  const tokens = lexer.lex(body);
  for (const token of tokens) {
    const kind =
      token.type === "code" ? (["model", "check", "facts"] as const).find((one) => one === token.lang) : null;
    const last = pieces.at(-1);
    if (kind) pieces.push({ kind, line, text: (token as { text: string }).text });
    else if (token.type === "heading" && token.depth === 2) pieces.push({ kind: "heading", line, text: token.text });
    else if (last?.kind === "text") last.text += token.raw;
    else if (token.type !== "space") pieces.push({ kind: "text", line, text: token.raw });
    line += countLines(token.raw);
  }
  return pieces;
}

/** FNV-1a. */
function fingerprint(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash >>> 0).toString(36);
}

/** A model with faults that the checks find is kept, since mending them may be the exercise. */
function modelOf({ text, line }: Piece, title: string): LessonModel {
  const reading = readModel(text, `${title.replace(/[\\/]/g, " ")}.lqn`);
  const errors = reading.diagnostics.filter(({ severity }) => severity === "error");
  if (reading.model && errors.length === 0) return { key: fingerprint(text), model: reading.model };
  const [fault] = locate(errors, reading.places);
  return failAt(line + (fault.place?.line ?? 0), fault.message);
}

function readHead(yaml: string): Omit<Lesson, "steps"> {
  const head = new Fields(readYaml(yaml, 1), 1, "the head of the lesson");
  const version = head.text("strata-lesson");
  if (Number(version) > LESSON_VERSION)
    throw new LessonError(`It is a lesson of version ${version}, for a later Strata. Update Strata to open it.`);
  if (version !== String(LESSON_VERSION)) failAt(1, `"strata-lesson" must be ${LESSON_VERSION}.`);
  const title = head.only("strata-lesson", "title", "summary", "id").text("title");
  return { id: head.optional("id") ?? title, title, summary: head.optional("summary") };
}

/** Reads a lesson file. Throws a LessonError that names the line of its first fault. */
export function readLesson(source: string): Lesson {
  if (source.length > LESSON_LIMIT)
    throw new LessonError(`It is longer than ${LESSON_LIMIT / 1e6} million characters, the most that a lesson may be.`);
  const text = source.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
  const front =
    FRONT_MATTER.exec(text) ??
    failAt(1, `A lesson begins with "strata-lesson: ${LESSON_VERSION}" and its title, between two lines of "---".`);
  const head = readHead(front[1]);
  const sections: { title: string; pieces: Piece[] }[] = [{ title: "Introduction", pieces: [] }];
  for (const piece of piecesOf(text.slice(front[0].length), 1 + countLines(front[0]))) {
    if (piece.kind === "heading") sections.push({ title: piece.text, pieces: [] });
    else sections[sections.length - 1].pieces.push(piece);
  }
  const modelPieces = sections.map(({ pieces }) => pieces.filter(({ kind }) => kind === "model"));
  const second = modelPieces.find((pieces) => pieces.length > 1)?.[1];
  if (second) failAt(second.line, "A step has one model. Begin a new step, with a ## heading, before this one.");
  const models = modelPieces.map(([piece]) => piece && modelOf(piece, head.title));
  let model = models.find(Boolean) ?? failAt(1, 'The lesson has no model. Put one in a block fenced as "model".');
  const steps = sections.flatMap(({ title, pieces }, at) => {
    model = models[at] ?? model;
    const blocks = pieces.flatMap(({ kind, line, text }): Block[] => {
      if (kind === "check") return [readCheck(text, line, model.model)];
      if (kind === "facts") return [{ kind, line, conditions: text.split("\n").filter((one) => one.trim()) }];
      return kind === "text" ? [{ kind, line, text }] : [];
    });
    return at === 0 && blocks.length === 0 && sections.length > 1 ? [] : [{ title, model, blocks }];
  });
  const asked = new Set<string>();
  for (const { key, line } of checksOf(steps)) {
    if (asked.has(key)) failAt(line, "An earlier check asks the same. Answers are kept by question, so reword one.");
    asked.add(key);
  }
  return { ...head, steps };
}
