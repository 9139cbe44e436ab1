export { toCsv } from "./csv";
export { formatOfName, type ModelFormat, type ResultFormat, stemOfName } from "./file-names";
export { forLqns } from "./for-lqns";
export { LIMITS } from "./limits";
export { locate } from "./locate";
export { formatNumber } from "./numbers";
export { type Reading, readModel } from "./read";
export { writeForLqns, writeModel, writeResults } from "./write";
export type { Written } from "./writing";
