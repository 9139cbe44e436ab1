/** The diagram of a model as geometry, and as SVG. Nothing here touches the DOM, so it runs in Node and in workers. */

export { type Box, boundsOf, centreOf, lengthOf, pointAlong } from "./geometry";
export type { Theme } from "./palette";
export { arcOf, boxOf, buildScene, type Scene, type SceneArc, type SceneNode } from "./scene";
export { diagramSvg, drawFigure, type Figure, type SvgOptions } from "./svg";
