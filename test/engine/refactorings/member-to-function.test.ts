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

test("an optional call becomes a condition, and needless brackets go", () => {
  const calls = `function f(s?: Source) { s?.next(); console.log(s?.next(2), s?.next() ?? 7, (s ?? b).next()); }\nf(); f(b);\n`;
  assertHas(
    refactored(id, source(body, body, calls), "Source.next"),
    "if (s) next(s);",
    "log(s ? next(s, 2) : undefined, (s ? next(s) : undefined) ?? 7, next(s ?? b))",
  );
});

test("the contract's type parameters come first, and replace the implementer's", () =>
  assertHas(
    refactored(
      id,
      `
      export interface Seq<T = string> { all(): T[]; keyed<K = T>(key: (item: T) => K): K[] }
      class List<E> implements Seq<E> {
        constructor(private items: E[]) {}
        all() { return this.items; }
        keyed<R = E>(key: (item: E) => R) { const items: E[] = this.all(); return items.map<R>(key); }
      }
      console.log(new List([1]).keyed((n) => n + 1));`,
      "Seq.keyed",
    ),
    "function keyed<T, K = T>(",
    "const items: T[] = seq.all(); return items.map<K>(key);",
  ));

test("a base is no capability where the contract narrows its member", () =>
  assertHas(
    refactored(
      id,
      `
      export interface Owned { readonly owner: object }
      export interface Pet extends Owned { readonly owner: { name: string }; age: number; label(): string }
      export const pet: Pet = { owner: { name: "Ann" }, age: 1, label() { return this.owner.name; } };`,
      "Pet.label",
    ),
    ': Pick<Pet, "owner">)',
  ));

test("a predicate names the function's parameter", () =>
  assertHas(
    refactored(
      id,
      `
      export interface Box { get(): unknown; holds(v: unknown): v is string }
      export const box: Box = { get: () => "a", holds(value): value is string { return value === this.get(); } };`,
      "Box.holds",
    ),
    "value: unknown): value is string",
  ));

test("the function stays beside an implementer whose private helper it uses", () => {
  const after = refactored(
    id,
    {
      "source.ts": "export interface Source { read(): number; double(): number }\n",
      "one.ts": `
      import type { Source } from "./source";
      const twice = (n: number) => n * 2;
      export class One implements Source { read() { return 1; } double() { return twice(this.read()); } }`,
      "main.ts": 'import { One } from "./one";\nconsole.log(new One().double());\n',
    },
    "Source.double",
  );
  assertHas(after["one.ts"], "export function double(");
});

test("the function stays beside the implementer where its callers do not load the contract's module", () => {
  const after = refactored(
    id,
    {
      "source.ts": 'console.log("loaded");\nexport interface Source { read(): number; double(): number }\n',
      "one.ts":
        'import type { Source } from "./source";\nexport class One implements Source { read() { return 1; } double() { return 2 * this.read(); } }\n',
      "main.ts": 'import { One } from "./one";\nconsole.log(new One().double());\n',
    },
    "Source.double",
  );
  assertHas(after["one.ts"], "export function double(");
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
  "a type that looks for the member": [
    source(body, body, "function has({ next }: { next?(): number }) { return !!next; }\nhas(new A());"),
    /may be a Source/,
  ],
  "an assignment that the contract forbids": [
    "interface Source { readonly n: number; next(): number }\nclass A implements Source { n = 0; next() { return this.n++; } }",
    /makes read-only/,
  ],
  "a use as a value": [source(body, body, "export const f = b.next;"), /other than by a call/],
  "an optional chain that goes on": [
    source(body, body, "export const f = (s?: Source) => s?.next().toFixed();"),
    /'\?\.'/,
  ],
  "a narrower result that a caller relies on": [
    "interface Source { read(): unknown; next(): unknown }\nclass A implements Source { read() { return 1; } next() { return this.read(); } }\nnew A().next().toFixed();",
    /narrower than the contract's/,
  ],
  "a call through any": [source(body, body, "export const f = (s: any) => s.next();"), /may be a Source/],
  "an implementer that does not say so": [
    source(body, body, "export class C { read() { return 1; } next() { return 7; } }"),
    /C fits Source/,
  ],
});
