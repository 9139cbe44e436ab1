import { create } from "zustand";
import type { TraceEvent } from "../../engine/trace";
import type { Diagnostic } from "../../model/diagnostic";
import type { Theatre } from "./theatre";

/** A message on its way along an arc. Messages take no model time, so they fly by the wall clock. */
export interface Flight {
  readonly key: number;
  readonly event: TraceEvent;
  readonly leftAt: number;
}

export const FLIGHT_MS = 650;

export interface AnimationState {
  /** Present while the animation is on the diagram. It changes in place, and `frame` counts the changes. */
  readonly theatre?: Theatre;
  readonly frame: number;
  readonly time: number;
  readonly flights: readonly Flight[];
  /** What happened at the last instant. */
  readonly latest: readonly TraceEvent[];
  readonly isPlaying: boolean;
  readonly speed: number;
  /** Why it cannot start or go on. */
  readonly problems: readonly Diagnostic[];
}

export const AT_REST = { theatre: undefined, time: 0, flights: [], latest: [], problems: [] } as const;

export const useAnimation = create<AnimationState>(() => ({ ...AT_REST, frame: 0, isPlaying: false, speed: 1 }));

export const prefersStillness = (): boolean => matchMedia("(prefers-reduced-motion: reduce)").matches;
