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

refusals(id, undefined, {
  "a single copy": [`${parts}let a: ‸In & Out;`, /only once/],
  "a type parameter": [`${parts}function f<T>(a: ‸T & Out, b: T & Out) {}`, /no type parameter/],
  "orders that choose different overloads": [
    `${parts}interface Raw { get(): string }\nlet a: ‸In & Raw, b: Raw & In;`,
    /only once/,
  ],
});
