import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readModel } from "../formats";
import { corpusPath, hasCorpus } from "../testing/corpus";
import { transcribe } from "../testing/program";

const NUMBER = /-?(?<![\w$])\d+(\.\d+)?(e[-+]\d+)?/g;
const words = (text) => text.split("\n").map((line) => line.replace(NUMBER, "#").replace(/ +/g, " ").trim());

describe.skipIf(!hasCorpus)("each experiment of the corpus prints the words that lqns prints", () => {
  const files = hasCorpus ? readdirSync(corpusPath("experiments")).filter((name) => !name.endsWith(".stdout")) : [];
  test.each(files)("%s", (name) => {
    const path = corpusPath("experiments", name);
    const { output: text, error } = transcribe(readModel(readFileSync(path), name).model);
    expect(error).toBeUndefined();
    expect(words(text)).toEqual(words(readFileSync(path.replace(/\.\w+$/, ".stdout"), "utf8")));
  });
});
