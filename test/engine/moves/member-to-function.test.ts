import { test } from "node:test";
import { assertHas, refactored } from "../../support/project";
import { refusals } from "../../support/refusals";

const id = "member-to-function";
const source = (first, second, rest = "") => `export interface Source {
  read(count: number): number;
  next(step?: number): number;
}
export class A implements Source {
  base = 1;
  read(count: number) { return count; }
  ${first}
}
export const b: Source = {
  read: (count) => count * 2,
  ${second},
};
${rest}`;
const body = "next(step = 1) { return this.read(step); }";

test("bodies that differ only in their names become one function", () => {
  const after = refactored(
    id,
    {
      "source.ts": source(body, "next(n = 1) { return this.read(n) }"),
      "main.ts": `import { A, b } from "./source";\nconsole.log(new A().next(), b.next(b.next(3)));\n`,
    },
    "Source.next",
  );
  assertHas(
    after["source.ts"],
    'export function next(source: Pick<Source, "read">, step: number = 1): number { return source.read(step); }',
  );
  assertHas(after["main.ts"], "import { A, b, next }", "next(new A()), next(b, next(b, 3))");
});

test("a chain of calls nests, and the function takes the smallest capability", () => {
  const after = refactored(
    id,
    `
    interface Sized<T> { make(size: number): Box<T>; readonly size: number }
    interface Box<T> extends Sized<T> { value: T; grow(by: number): Box<T> }
    class Crate<T> implements Box<T> {
      constructor(readonly size: number, public value: T) {}
      make(size: number): Box<T> { return new Crate(size, this.value); }
      grow(by: number): Box<T> { return this.make(this.size + by); }
    }
    console.log(new Crate(1, "x").grow(2).grow(3).size);
    export {};`,
    "Box.grow",
  );
  assertHas(after, "function grow<T>(box: Sized<T>, by: number)", 'grow(grow(new Crate(1, "x"), 2), 3).size');
});

test("what the body names is imported where the function goes", () => {
  const after = refactored(
    id,
    {
      "math.ts": "export const twice = (n: number) => n * 2;\n",
      "source.ts": "export interface Source { read(): number; double(): number }\n",
      "main.ts": `
      import { twice } from "./math";
      import type { Source } from "./source";
      class One implements Source { read() { return 1; } double() { return twice(this.read()); } }
      console.log(new One().double());`,
    },
    "Source.double",
    { compilerOptions: { noUnusedLocals: true } },
  );
  assertHas(after["source.ts"], 'import { twice } from "./math";');
});

refusals(id, "Source.next", {
  "bodies that differ": [source(body, "next(step = 1) { return this.read(step + 1); }"), /differs from the one in A/],
  "defaults that differ": [source(body, body.replace("= 1", "= 2")), /differs/],
  "state that the contract hides": [
    source("next() { return this.read(this.base); }", 'next() { throw new Error("unsupported"); }'),
    /'this.base', which is not another member/,
  ],
  "a stub that would start to work": [
    source(body, 'next() { throw new Error("unsupported"); }'),
    /would start to work/,
  ],
  "a use as a value": [source(body, body, "export const f = b.next;"), /other than by a call/],
  "an optional chain": [source(body, body, "export const f = (s?: Source) => s?.next();"), /'\?\.'/],
  "a call through any": [source(body, body, "export const f = (s: any) => s.next();"), /may be a Source/],
  "an implementer that does not say so": [
    source(body, body, "export class C { read() { return 1; } next() { return 7; } }"),
    /C fits Source/,
  ],
});
