import { readdirSync } from "node:fs";
import { hasCorpus, SHARED } from "../src/testing/corpus";

/** `npm run bench -- [NAME...]` runs the files `NAME.bench.ts` in this folder, or all of them. */

const SUFFIX = ".bench.ts";
const names = readdirSync(new URL(".", import.meta.url))
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));
const wanted = process.argv.length > 2 ? process.argv.slice(2) : names;
const unknown = wanted.find((name) => !names.includes(name));

if (unknown !== undefined || !hasCorpus) {
  console.error(
    hasCorpus
      ? `There is no benchmark "${unknown}". There are: ${names.join(", ")}.`
      : `The benchmarks need the corpus in ${SHARED}.`,
  );
  process.exit(1);
}
for (const name of wanted) await import(`./${name}${SUFFIX}`);
