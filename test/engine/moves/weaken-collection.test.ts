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
    "an index": ["Array<number>", "return xs[0];", "ReadonlyArray<number>"],
    "a union with undefined": ["number[] | undefined", "return xs?.length;", "readonly number[] | undefined"],
    "a map": ["Map<string, number>", 'return xs.get("a");', "ReadonlyMap<string, number>"],
    "a set": ["Set<number>", "return xs.has(1);", "ReadonlySet<number>"],
  },
  ([type, body, expected]) => assertHas(refactored(id, fn(type, body), "f.xs"), `(xs: ${expected})`),
);

refusals(id, "f.xs", {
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
