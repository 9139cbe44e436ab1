import type { ComponentType } from "react";
import type { Scene } from "../../diagram";
import { AnimationLayer } from "../animation/AnimationLayer";
import { CheckLayer } from "../simulation/CheckLayer";

/** Drawn above the diagram, inside an SVG in the diagram's coordinates. They take no pointer events. */
export const CANVAS_LAYERS: readonly ComponentType<{ scene: Scene }>[] = [CheckLayer, AnimationLayer];
