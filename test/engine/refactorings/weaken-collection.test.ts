import { test } from "node:test";
import { cases } from "../../support/cases";
import { assertHas, refactored } from "../../support/project";
import { refusals } from "../../support/refusals";

const id = "weaken-collection";
const fn = (type, body) => `export function f(xs: ${type}) { ${body} }\n`;

cases(
  "the weakest type",
  {
    "one walk": ["(1 | 2)[]", "for (const x of xs) console.log(x);", "Iterable<1 | 2>"],
    "one spread": ["readonly number[]", "return [...xs];", "Iterable<number>"],
    "a standard constructor": ["Array<number>", "return new Set(xs);", "Iterable<number>"],
    "two walks": ["number[]", "return [...xs, ...xs];", "readonly number[]"],
    "a walk in a loop": [
      "number[]",
      "for (const n of [1, 2]) for (const x of xs) console.log(n, x);",
      "readonly number[]",
    ],
    "a walk in a closure": ["number[]", "return () => [...xs];", "readonly number[]"],
    "a walk by another function": [
      "number[]",
      "const g = (ys: Iterable<number>) => [...ys, ...ys]; return g(xs);",
      "readonly number[]",
    ],
    "a standard reader": ["number[]", "console.log(JSON.stringify(xs), Object.keys(xs));", "readonly number[]"],
    "a rest parameter that only reads": ["number[]", "return [1].concat([2], xs);", "readonly number[]"],
    "a default and a constant": ["number[]", "const ys = xs ?? []; return ys.length;", "readonly number[]"],
    "a recursive call": ["number[]", "if (xs.length > 9) f(xs);", "readonly number[]"],
    "a comment in the type": ["Array</* cm */ number>", "return [...xs];", "/* cm */ Iterable<number>"],
    "an index": ["Array<number>", "return xs[0];", "ReadonlyArray<number>"],
    "a union with undefined": ["number[] | undefined", "return xs?.length;", "readonly number[] | undefined"],
    "a map": ["Map<string, number>", 'return xs.get("a");', "ReadonlyMap<string, number>"],
    "a set": ["Set<number>", "return xs.has(1);", "ReadonlySet<number>"],
  },
  ([type, body, expected]) => assertHas(refactored(id, fn(type, body), "f.xs"), `(xs: ${expected})`),
);

test("the parameters that it is passed to follow", () =>
  assertHas(
    refactored(id, `function size(ys: number[]) { return ys.length; }\n${fn("number[]", "return size(xs);")}`, "f.xs"),
    "(ys: readonly number[])",
    "(xs: readonly number[])",
  ));

refusals(id, "f.xs", {
  "a function that changes it": [
    fn("number[]", "const g = (ys: number[]) => ys.pop(); g(xs);"),
    /'ys' is changed here/,
  ],
  "a change through a constant": [fn("number[]", "const ys = xs; ys.pop();"), /changed here/],
  "an element in an object pattern": [fn("number[]", "({ a: xs[0] } = { a: 1 });"), /changed here/],
  "an element as a loop's variable": [fn("number[]", "for (xs[0] of [1]);"), /changed here/],
  "a mutator taken out by a pattern": [fn("number[]", "const { push } = xs; return push;"), /handed on/],
  "a callback with a rest parameter": [fn("number[]", "xs.forEach((...all) => all[2].pop());"), /given 'xs' itself/],
  "a type that is borrowed": [`${fn("number[]", "return [...xs];")}type P = Parameters<typeof f>;`, /gives its type/],
  "a mutating call": [fn("number[]", "xs.sort();"), /changed here/],
  "an assignment to an element": [fn("number[]", "[xs[0], xs[1]] = [1, 2];"), /changed here/],
  "a result": [fn("number[]", "return xs;"), /handed on/],
  "a place typed any": [fn("number[]", "const g = (ys: any) => ys.pop(); g(xs);"), /handed on/],
  "a callback that is given the array": [fn("number[]", "xs.forEach((x, i, all) => all.pop());"), /given 'xs' itself/],
  "a type that is weak already": [fn("readonly number[]", "return xs.length;"), /read-only already/],
  "an override": [
    "class A { f(xs: number[]) { return xs.length; } }\nclass B extends A { f(ys: number[]) { return ys.push(1); } }",
    /override/,
  ],
});
