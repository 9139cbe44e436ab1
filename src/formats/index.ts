export { formatOfName, MODEL_EXTENSIONS, type ModelFormat, type ResultFormat, stemOfName } from "./file-names";
export { LIMITS } from "./limits";
export { locate, placeOf } from "./locate";
export { formatFigure, formatNumber } from "./numbers";
export { type Reading, readModel } from "./read";
export { writeModel, writeResults } from "./write";
export type { WriteOptions, Written } from "./writing";
