import { create } from "zustand";
import type { Lesson } from "../../lessons/lesson";
import { setOpen, useLayout } from "../store";
import { readPreference, writePreference } from "../store/preferences";

/** The guide is the column beside the editor that holds a lesson or a page of the manual. */

export interface OpenLesson {
  /** A lesson of the course goes by its id, and any other by "own:" and its id. */
  readonly key: string;
  readonly lesson: Lesson;
  readonly source: string;
}

export interface GuideState {
  readonly lesson?: OpenLesson;
  /** Stands in front of the lesson. Without a page, it is the list of pages. */
  readonly manual?: { readonly page?: string; readonly anchor?: string };
}

export const useGuide = create<GuideState>(() => ({}));

export const isGuideOpen = ({ lesson, manual }: GuideState): boolean => Boolean(lesson ?? manual);

/** The width in pixels from which the guide and the left panel both leave room for the diagram. */
const ROOM_FOR_BOTH = 1700;
const TAB_LESSON = "strata:1:lesson";
const YIELDED = "left-yielded-to-guide";

/** The lesson that this tab had open before it was reloaded. */
export function tabLesson(): string | undefined {
  try {
    return sessionStorage.getItem(TAB_LESSON) || undefined;
  } catch {
    return undefined;
  }
}

function makeRoom(isOpen: boolean): void {
  const yields = isOpen && useLayout.getState().open.left && innerWidth < ROOM_FOR_BOTH;
  if (!yields && (isOpen || !readPreference(YIELDED, false))) return;
  setOpen("left", !yields);
  writePreference(YIELDED, yields);
}

// A tab may have been closed with its guide open.
makeRoom(false);

useGuide.subscribe((now, before) => {
  if (isGuideOpen(now) !== isGuideOpen(before)) makeRoom(isGuideOpen(now));
  try {
    sessionStorage.setItem(TAB_LESSON, now.lesson?.key ?? "");
  } catch {
    // A reload then closes the lesson. Its progress is kept apart from this.
  }
});

export function showManual(page?: string, anchor?: string): void {
  useGuide.setState({ manual: { page, anchor } });
}
