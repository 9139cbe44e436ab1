export { toCsv } from "./csv";
export { formatOfName, MODEL_EXTENSIONS, type ModelFormat, type ResultFormat, stemOfName } from "./file-names";
export { forLqns } from "./for-lqns";
export { LIMITS } from "./limits";
export { locate, placeOf } from "./locate";
export { formatFigure, formatNumber, formatPercent } from "./numbers";
export { type Reading, readModel } from "./read";
export { writeForLqns, writeModel, writeResults } from "./write";
export type { WriteOptions, Written } from "./writing";
