import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { transcribe } from "../testing/program";
import { formatNumber } from "./runtime/format";
import { parseProgram } from "./syntax/parse";

const printed = (program, attached) => {
  const { output: text, error } = transcribe(program, { files: attached });
  expect(error).toBeUndefined();
  return text;
};

describe("programs print what lqns prints", () => {
  test.each([
    [
      'print(1 + 2 * 3 ** 2, " ", 2 ** 3 ** 2, " ", -2 ** 2, " ", 7 % 4, " ", 1 << 40 >> 38, " ", 5--3);',
      "19 512 4 3 4 8",
    ],
    ["x = 2; x += 3; x *= 4; x -= 2; x /= 3; x %= 4; print(x);", "2"],
    [
      'print(1 < 2 && "a" < "b", !true || 1 != 1, null == null, [1, [2]] == [1, [2]], [1] != null);',
      "truefalsetruetruetrue",
    ],
    ['print(["a", null, true, [1, 2]], " ", null, " ", unset);', '"a", (NULL), true, 1, 2 (NULL) <<uninitialized>>'],
    [
      'm = {"b" => 1, 2 => 2, true => 3, "a" => 4, -1 => 5}; foreach (k, v in m) print(k, "=", v, " ");',
      "true=3 -1=5 2=2 a=4 b=1 ",
    ],
    ['a = []; a[0]; a["0"] = 1; print(a.size, array_has(a, 1), array_keys(a));', '2false0, "0"'],
    ["a = [1]; b = a; array_append(b, 2, 3); array_set(a, 0, 9); print(b); array_clear(a); print(b.size);", "9, 2, 30"],
    ['m = []; m[[1, 2]] = "x"; print(m[[1, 2]], m.size);', "x1"],
    [
      "print(select(x in [1, 2, 3, 4]; x % 2 == 0), select(i = 1; i < 9; i *= 2), select(j; j < 2;));",
      "2, 41, 2, 4, 80, 1",
    ],
    ["for (i = 0, j = 9; ; i += 1, j -= 1) if (i >= j) break; print(i, j);", "54"],
    ["if (true) if (false) print(1); else print(2); if (true) { inner = 3; } print(inner);", "23"],
    ["function f(n) { if (n < 2) { return (1); } return f(n - 1) + f(n - 2); } print(f(10));", "89"],
    ["function f(a, ...) { $n = a; return _va_list; } print(f(1, 2, 3), f(4).size, $n);", "2, 304"],
    ["x = 1; function f() { x = 2; } print(f(), x);", "(NULL)1"],
    ['function f() { print("f"); return true; } print(false && f());', "ffalse"],
    [
      'print(double("9.5"), double(true), double(null), double("x"), double([0]), str(1, "+", true));',
      "9.510(NULL)(NULL)1+true",
    ],
    ['print(bool(17), bool(0), bool(null), bool("Yes"), bool("no"), bool("x"));', "truefalsefalsetruefalse(NULL)"],
    [
      'print(type_id(1) == @type_double, type_id("") == @type_string, type_id(u) == @type_un, type_id([]), @infinity);',
      "truetruetrue1inf",
    ],
    [
      'print(round(-2.5), ceil(1.2), floor(-1.2), sqrt(16), max([1, 7]), min(3, 2), pow(2, 10), str_concat("a", "b"));',
      "-32-24721024ab",
    ],
    [
      'println_spaced(", ", 1, "a"); println_spaced(4, 1, "ab"); print("x", endl, "\\t\\101\\"");',
      '1, a\n1   ab  \nx\n\tA"',
    ],
    ["do = 1; continue = 2; range = 3; function plot(x) { return x; } print(do + continue + plot(range));", "6"],
  ])("%s", (program, text) => expect(printed(program)).toBe(text));
});

test.each([
  [0.1 + 0.2, "0.3"],
  [123456.7, "123457"],
  [999999.5, "1e+06"],
  [1e6, "1e+06"],
  [0.0001, "0.0001"],
  [0.00001234, "1.234e-05"],
  [1234.125, "1234.12"],
  [1234.375, "1234.38"],
  [-1e100, "-1e+100"],
  [Number.NaN, "nan"],
])("%d is printed as C prints it", (value, text) => expect(formatNumber(value)).toBe(text));

test("the looseness of printed listings is accepted", () => {
  const program = `
    double sum = 0.0, unused;
    for (int i = 0; i < 5 or false; i++) { if (i == 1 and true) continue; sum += i }
    do { sum **= 2; } while (sum < 0);
    $extra = sum > 0 ? 1 : 2
    print(sum, " ", $extra, " ", phase(task("Server"), 1), " ", range(0.1, 0.3, 0.1));`;
  const { output: text, diagnostics } = transcribe(program);
  expect(text).toBe("81 1 phase(n) 0.1, 0.2, 0.3");
  expect(diagnostics.filter(({ code }) => code === "lqx-semicolon").map(({ place }) => place.line)).toEqual([3, 5]);
});

describe("errors", () => {
  test("give the line and the calls that led there", () => {
    const {
      error,
      status,
      output: text,
    } = transcribe('function g(x) {\n  return 1 / x;\n}\nfunction f() { g(0); }\nprint("a");\nf();');
    expect([status, text]).toEqual(["failed", "a"]);
    expect(error).toMatchObject({ message: "Division by zero.", place: { line: 2, column: 10 } });
    expect(error.stack.map(({ name, calledAt }) => [name, calledAt.line])).toEqual([
      ["g", 4],
      ["f", 6],
    ]);
  });

  test.each([
    ["print(x + 1);", /x has no value yet/],
    ['print("a" + 1);', /Expected a number.*use str/],
    ["if (1) {}", /Expected true or false/],
    ['print(1 == "1");', /Cannot compare/],
    ["sqr(2);", /no function sqr/],
    ["pow(2);", /takes 2 arguments, but has 1/],
    ["@infinity = 1;", /is a constant/],
    ['task("Servre");', /Did you mean "Server"/],
    ['print(task("Server").thruput, 1);', /no attribute "thruput"/],
    ['print(task("Server").constructor);', /no attribute "constructor"/],
    ["$d = -1; solve();", /\$d = -1.*must be 0 or more/],
    ['$d = "x"; solve();', /needs a number for \$d/],
    ["function f(n) { return f(n + 1); } f(0);", /nested too deeply/],
    ['s = "ab"; while (true) s = str_concat(s, s);', /ran out of room/],
    ['abort(2, "why");', /code 2: why/],
    ["assert(1 > 2);", /1 > 2 does not hold/],
    ["break;", /outside any loop/],
    ['print("a);', /no closing quote/],
    [`x = ${"(".repeat(20_000)};`, /nested too deeply/],
  ])("case %#", (program, message) => expect(transcribe(program).error?.message).toMatch(message));

  test("of syntax are all found in one pass", () => {
    const { diagnostics } = parseProgram("x = ;\ny = 1;\nif (y) {\n  z = 1 2;\n}\nw = [1;", () => "");
    expect(diagnostics.map(({ place }) => place.line)).toEqual([1, 4, 6]);
  });

  test("a misspelt parameter is reported, since it would give a flat curve", () => {
    expect(transcribe("$nn = 3; solve();").diagnostics).toMatchObject([{ code: "lqx-unused" }]);
  });

  test("no text makes the parser throw or hang", () => {
    const words =
      'x $n 1 "s" " ( ) [ ] { } ; , = => + ++ ** ? : . ... if else for foreach in function do select /* include \n'.split(
        " ",
      );
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...words), { maxLength: 25 }), (parts) => {
        const { diagnostics } = parseProgram(parts.join(" "), () => "");
        return diagnostics.every(({ place }) => place.line >= 1);
      }),
      { seed: 7, numRuns: 2000 },
    );
  });
});

describe("files", () => {
  test("includes nest, and errors name their file", () => {
    const attached = {
      "a.lqx": 'include "lib/b.lqx"\nfunction f() { return g(); }',
      "b.lqx": "function g() {\n return 1 / 0; }",
    };
    expect(transcribe("include <a.lqx>\nf();", { files: attached }).error.place).toMatchObject({
      file: "lib/b.lqx",
      line: 2,
    });
    expect(transcribe('include "a"', { files: { a: 'include "a"' } }).error.message).toMatch(/includes itself/);
  });

  test("what is written can be appended to and read back", () => {
    const program = `
      file_open(f, "t.txt", write); println(f, 1.5, " true"); file_close(f);
      file_open(f, "t.txt", append); println_spaced(f, " ", "\\"two words\\"", 7); file_close(f);
      x = 0; b = false; s = ""; a = [0];
      file_open(f, "t.txt", read); read_data(f, x, b, s, a[0]); print(x, b, s, a); read_data(f, x);`;
    const { output: text, error } = transcribe(program);
    expect([text, error.message]).toEqual(["1.5truetwo words7", "The input ends before the value of x."]);
  });

  test("read_loop sets variables, parameters and items by name", () => {
    const program =
      'y = 0; m = {"k" => 0}; on = true; while (on) { read_data(stdin, read_loop); println(y, " ", $n, " ", m); }';
    expect(printed(program, { stdin: 'y 2 $n 3 STOP_READ m["k"] 4 on false STOP_READ' })).toBe("2 3 0\n2 3 4\n");
  });
});

test.each([
  ["rand()", 0.5, 1 / 12],
  ["uniform(2, 8)", 5, 3],
  ["normal(3, 2)", 3, 4],
  ["gamma(3, 2)", 3, 4.5],
  ["gamma(1, 0.5)", 1, 2],
  ["poisson(2)", 2, 2],
  ["poisson(5000)", 5000, 5000],
])("%s has its mean and variance", (draw, mean, variance) => {
  const program = `s = 0; q = 0; for (i = 0; i < 20000; i += 1) { x = ${draw} - ${mean}; s += x; q += x * x; } print(s / i, " ", q / i);`;
  const [bias, spread] = printed(program).split(" ").map(Number);
  expect(Math.abs(bias)).toBeLessThan(4 * Math.sqrt(variance / 20000));
  expect(spread / variance).toBeCloseTo(1, 0.8);
});

test("the seed fixes the random numbers", () => {
  const [one, again, other] = [3, 3, 4].map((seed) => transcribe("print(rand());", { seed }).output);
  expect([one === again, one === other]).toEqual([true, false]);
});
