export { formatOfName, type ModelFormat, type ResultFormat, stemOfName } from "./file-names";
export { locate } from "./locate";
export { type Reading, readModel } from "./read";
export { writeForLqns, writeModel, writeResults } from "./write";
export type { Written } from "./writing";
