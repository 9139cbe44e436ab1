import type { OpenLesson } from "../guide/store";
import { SYLLABUS } from "../lessons/syllabus";
import { currentModel } from "../store";
import { fileLane } from "../worker";
import type { LinkContent } from "./content";
import type { Mode } from "./mode";
import { pack } from "./packing";
import { currentView } from "./view";

/** The part of a fragment that holds a lesson, or else the open model with its view. */
export async function targetOf(lesson?: OpenLesson): Promise<string> {
  if (lesson && SYLLABUS.includes(lesson.key)) return `lesson=${lesson.key}`;
  const content: LinkContent = lesson
    ? { lesson: lesson.source }
    : { model: (await fileLane.run((api) => api.writeModel(currentModel(), "lqnx"))).text, view: currentView() };
  return `share=${await pack(content)}`;
}

/** The mode comes first, so that a link which is cut off keeps it. */
export function linkTo(target: string, mode?: Mode): string {
  return `${location.origin}${location.pathname}#${mode ? `mode=${mode}&` : ""}${target}`;
}
