import { readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";

/**
 * Compiles the simulator's kernel to WebAssembly, and writes it as a module with the types of its exports.
 * That file is committed, so that nothing else needs this step. With --check, fails if it is out of date.
 * It is piped to Node rather than run by tsx, which takes a minute to read the compiler.
 */

const SOURCES = ["index", "assembly", "inspection"].map((name) => `src/simulator/kernel/${name}.ts`);
const TARGET = "src/simulator/kernel.generated.ts";
/** Functions up to this many instructions are inlined, since V8 does not inline WebAssembly in Node 20. */
const INLINE_SIZE = 160;

async function compile(): Promise<Uint8Array> {
  let binary: Uint8Array | undefined;
  const flags = "-O3 --runtime stub --noAssert --uncheckedBehavior always --use abort= --outFile kernel.wasm".split(
    " ",
  );
  const { error } = await asc.main([SOURCES[0], ...flags], {
    stderr: process.stderr,
    writeFile(_, contents) {
      if (contents instanceof Uint8Array) binary = contents;
    },
  });
  if (error || !binary) throw error;
  const module = binaryen.readBinary(binary);
  const { BulkMemory, BulkMemoryOpt, MutableGlobals, NontrappingFPToInt, SignExt } = binaryen.Features;
  module.setFeatures(BulkMemory | BulkMemoryOpt | MutableGlobals | NontrappingFPToInt | SignExt);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setAllowInliningFunctionsWithLoops(true);
  binaryen.setAlwaysInlineMaxSize(INLINE_SIZE);
  module.optimize();
  return module.emitBinary();
}

/** Outside the kernel, every part is its address. */
function signatures(): string[] {
  const outside = (type: string): string => (type === "void" ? type : type === "bool" ? "boolean" : "number");
  return SOURCES.flatMap((file) => [
    ...readFileSync(file, "utf8").matchAll(/^export function (\w+)\(([^)]*)\): (.+) \{$/gm),
  ]).map(([, name, parameters, result]) => {
    const list = [...parameters.matchAll(/(\w+): (\w+)/g)].map(
      ([, parameter, type]) => `${parameter}: ${outside(type)}`,
    );
    return `  ${name}(${list.join(", ")}): ${result === "void" ? "void" : "number"};`;
  });
}

const text = `// Made from ./kernel by \`npm run build:kernel\`. Do not edit.

export interface KernelExports {
  readonly memory: WebAssembly.Memory;
${signatures().join("\n")}
}

export const KERNEL_BASE64: string = "${Buffer.from(await compile()).toString("base64")}";
`;

if (!process.argv.includes("--check")) writeFileSync(TARGET, text);
else if (readFileSync(TARGET, "utf8") !== text) {
  console.error(`${TARGET} is out of date. Run npm run build:kernel.`);
  process.exit(1);
}
