/** The diagram of a model as geometry, and as SVG. Nothing here touches the DOM, so it runs in Node and in workers. */

export type { Theme } from "./palette";
export { arcOf, boxOf, type Scene } from "./scene";
export { diagramSvg, drawFigure } from "./svg";
