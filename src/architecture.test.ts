import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

const page = readFileSync("docs/architecture.md", "utf8");
const quoted = (text) => [...text.matchAll(/`([^`\n]+)`/g)].map(([, code]) => code);

test("the page on architecture lists the folders of src, and the linter has a rule for each", () => {
  const table = page.slice(page.indexOf("## Folders"), page.indexOf("### The direction"));
  const listed = [...table.matchAll(/^\| `([\w-]+)`/gm)].map(([, folder]) => folder);
  const folders = readdirSync("src", { withFileTypes: true }).filter((item) => item.isDirectory());
  expect(listed.toSorted()).toEqual(folders.map(({ name }) => name).sort());
  const ruled = JSON.parse(readFileSync("biome.json", "utf8")).overrides.map(({ includes }) => includes[0]);
  expect(listed.filter((folder) => !ruled.includes(`src/${folder}/**`))).toEqual(["testing"]);
});

test("the files that it names exist, and it names every frozen sample", () => {
  const paths = quoted(page).filter((code) => /^(src|e2e|scripts|workers)\/[\w./-]+$/.test(code));
  expect(paths.filter((path) => !existsSync(path))).toEqual([]);
  const samples = ["e2e/fixtures", "src/testing/samples"].flatMap((folder) =>
    readdirSync(folder).flatMap((name) => (/-v?\d+\./.test(name) ? `${folder}/${name}` : [])),
  );
  expect(paths).toEqual(expect.arrayContaining(samples));
});
