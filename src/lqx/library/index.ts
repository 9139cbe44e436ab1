import { ARRAYS } from "./arrays";
import { type Builtin, nameOf } from "./builtin";
import { FILES } from "./files";
import { GENERAL } from "./general";
import { MATHEMATICS } from "./mathematics";
import { MODEL } from "./model";
import { PLOTS } from "./plots";
import { PRINTING } from "./printing";
import { PROBABILITIES } from "./probabilities";

/** A program's own function hides one of these with the same name, so additions break no program. */
export const LIBRARY: ReadonlyMap<string, Builtin> = new Map(
  [...MODEL, ...PROBABILITIES, ...PRINTING, ...PLOTS, ...MATHEMATICS, ...ARRAYS, ...GENERAL, ...FILES].map(
    (builtin) => [nameOf(builtin), builtin],
  ),
);
