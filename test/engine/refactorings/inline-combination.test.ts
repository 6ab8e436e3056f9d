import assert from "node:assert/strict";
import { test } from "node:test";
import { assertHas, attempt, refactored } from "../../support/project";
import { refusals } from "../../support/refusals";

const id = "inline-combination";
const parts = "export interface In<T> { get(): T }\nexport interface Out { put(): void }\n";
const io = `${parts}export interface Io<T = string> extends In<T[]>, Out {}\n`;

test("uses in other files get the parts, and barrels drop the name", () => {
  const after = refactored(
    id,
    {
      "io.ts": io,
      "index.ts": 'export type { In, Io, Out } from "./io";\n',
      "use.ts": `
      import type { Io as Both } from "./index";
      export type Get = Both<1 | 2>["get"];
      export type Nested = Both<Both>;
      export interface Wide extends Both { more(): void }
      export declare class Impl implements Both<number> { get(): number[]; put(): void }`,
    },
    "Io",
    { compilerOptions: { noUnusedLocals: true, verbatimModuleSyntax: true } },
  );
  assert.equal(after["index.ts"], 'export type { In, Out } from "./io";\n');
  assert.equal(after["io.ts"], parts);
  assertHas(
    after["use.ts"],
    'import type { In, Out } from "./index";',
    '(In<(1 | 2)[]> & Out)["get"]',
    "Wide extends In<string[]>, Out",
    "implements In<number[]>, Out",
  );
});

test("a file that held nothing else stays a module", () => {
  const sources = {
    "parts.ts": parts,
    "io.ts": 'import type { In, Out } from "./parts";\nexport interface Io extends In<1>, Out {}\n',
    "index.ts": 'export * from "./io";\n',
  };
  assert.equal(refactored(id, sources, "Io")["io.ts"], "export {};\n");
  assert.match(attempt(id, sources, "Io").notes.join(), /exported Io is gone/);
});

test("comments in a use stay, and a list loses all its names for the interface", () => {
  const after = refactored(
    id,
    {
      "io.ts":
        "export interface In { get(): 1 }\nexport interface Out<T> { put(): T }\nexport interface Io<T> extends In, Out<T> {}\n",
      "index.ts": 'export type { In, Io as Both, Io } from "./io";\n',
      "use.ts": 'import type { Io } from "./io";\nexport let io: Io</* bytes */ number>;\n',
    },
    "io.ts#Io",
  );
  assertHas(after["index.ts"], "export type { In } from");
  assertHas(after["use.ts"], "io: /* bytes */ In & Out<number>;");
});

refusals(id, "Io", {
  "a member of its own": [`${parts}interface Io extends Out { more(): void }`, /members of its own/],
  "a merged declaration": [`${io}export namespace Io { export const x = 1; }`, /merged/],
  "a reference to itself": [`${parts}interface Io extends In<Io>, Out {}`, /refers to itself/],
  "a part that the user cannot name": [
    {
      "io.ts": io.replace("export interface Out", "interface Out"),
      "use.ts": 'import type { Io } from "./io";\nexport let io: Io;',
    },
    /Out cannot be named where/,
  ],
});
