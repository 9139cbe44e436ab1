import type { Completion } from "./assist";

/** In these, `<1:word>` is a place to fill in, so that the `$` of LQX needs no escape. */
const TEXTS: readonly (readonly [label: string, detail: string, text: string])[] = [
  ["for", "count in steps", "for (<1:i> = <2:1>; <1:i> <= <3:10>; <1:i> += <4:1>) {\n\t<0:>\n}"],
  ["foreach", "visit each item", "foreach (<1:item> in <2:[1, 2, 4]>) {\n\t<0:>\n}"],
  ["if", "choose", "if (<1:true>) {\n\t<0:>\n}"],
  ["while", "repeat", "while (<1:true>) {\n\t<0:>\n}"],
  ["function", "declare a function", "function <1:name>(<2:x>) {\n\treturn <3:x>;\n}"],
  [
    "sweep",
    "plot a result against a parameter",
    'foreach ($<1:users> in range(<2:1>, <3:100>)) {\n\tsolve();\n\tplot($<1:users>, task("<4:Users>").<5:throughput>);\n}',
  ],
  [
    "compare",
    "plot the solver beside the simulator",
    'foreach ($<1:users> in [<2:1, 10, 100>]) {\n\tsolve();\n\tplot($<1:users>, task("<3:Users>").throughput);\n' +
      '\tsimulate();\n\tplot($<1:users>, task("<3:Users>").throughput);\n}',
  ],
  [
    "iterate",
    "solve until a parameter settles",
    "do {\n\tsolve();\n\tbefore = $<1:delay>;\n\t$<1:delay> = <2:formula>;\n} while (abs($<1:delay> - before) > <3:1e-6>);",
  ],
];

export const SNIPPETS: readonly Completion[] = TEXTS.map(([label, detail, text]) => ({
  label,
  detail,
  kind: "snippet",
  template: text.replaceAll("$", "\\$").replace(/<(\d):([^>]*)>/g, (_, place, word) => `\${${place}:${word}}`),
}));
