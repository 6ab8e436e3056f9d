import assert from "node:assert/strict";
import { test } from "node:test";
import { assertHas, refactored } from "../../support/project";
import { refusals } from "../../support/refusals";

const id = "name-combination";
const parts = "export interface In { get(): number; }\nexport interface Out { put(): void; }\n";

test("copies in every file get the name", () => {
  const after = refactored(
    id,
    {
      "io.ts": parts,
      "a.ts": 'import type { In, Out } from "./io";\nexport let a: (‸In & Out)[];\n',
      "b.ts": 'import type { In, Out } from "./io";\nexport let b: Out & In, c: In;\n',
    },
    undefined,
    { compilerOptions: { noUnusedLocals: true } },
  );
  assertHas(after["io.ts"], "export type InOut = In & Out;");
  assert.equal(after["a.ts"], 'import type { InOut } from "./io";\nexport let a: InOut[];\n');
  assertHas(after["b.ts"], "import type { In, InOut }", "b: InOut, c: In");
});

test("an alias that exists is reused", () =>
  assertHas(
    refactored(id, `${parts}export type Io = In & Out;\nexport let a: ‸In & Out;\n`),
    "type Io = In & Out;\nexport let a: Io;",
  ));

test("copies with type parameters get a generic alias", () =>
  assertHas(
    refactored(
      id,
      `
      export interface In<T> { get(): T }
      export interface Out<T> { put(value: T): void }
      export function f<A extends object, B>(io: ‸In<A> & Out<B>) {}
      export function g<X, Y extends object>(io: Out<X> & In<Y>) {}`,
    ),
    "type InOut<A extends object, B> = In<A> & Out<B>",
    "(io: InOut<A, B>)",
    "(io: InOut<Y, X>)",
  ));

test("a copy is found however it reaches its names, and keeps its comment", () => {
  const after = refactored(id, {
    "io.ts": parts,
    "a.ts": 'import type * as io from "./io";\nexport type Key = keyof(‸io.In & io.Out);\n',
    "b.ts": 'import type { In as Source, Out } from "./io";\nexport let b: Source & /* both */ Out;\n',
  });
  assertHas(after["io.ts"], "export type InOut = In & Out;");
  assertHas(after["a.ts"], "keyof io.InOut;");
  assertHas(after["b.ts"], "b: /* both */ InOut;");
});

test("the alias stays in the namespace that hides a part", () =>
  assertHas(
    refactored(
      id,
      `export namespace io {\n  interface In { get(): 1; }\n  interface Out { put(): 1; }\n  let a: ‸In & Out, b: In & Out;\n}\n`,
    ),
    "\n  type InOut = In & Out;\n",
  ));

refusals(id, undefined, {
  "a single copy": [`${parts}let a: ‸In & Out;`, /only once/],
  "a part that is a type parameter": [`${parts}function f<T>(a: ‸T & Out, b: T & Out) {}`, /Only named object types/],
  "orders that choose different overloads": [
    `${parts}interface Raw { get(): string }\nlet a: ‸In & Raw, b: Raw & In;`,
    /only once/,
  ],
});
