import assert from "node:assert/strict";
import { test } from "node:test";
import { Draft } from "../../../src/engine/editing/drafts/draft";
import { newErrorsIn } from "../../../src/engine/editing/drafts/type-check";
import { load } from "../../support/project";

const firstErrorIn = (draft) => [...newErrorsIn(draft)][0];

function errorAfter(sources, compilerOptions, name, from, to) {
  const project = load(sources, { compilerOptions: { declaration: true, ...compilerOptions } });
  const file = project.program.getSourceFile(`/project/${name}`);
  const start = file.text.indexOf(from);
  return firstErrorIn(Draft.of(project).step((edit) => edit.replaceRange(file, start, start + from.length, to)))
    ?.message;
}

test("a public type may not come to need an internal one", () => {
  const sources = {
    "part.ts": "/** @internal */\nexport interface Part { watch(): void }",
    "main.ts": 'import type { Part } from "./part";\nexport interface Store { get(): string }\nlet part: Part;',
  };
  const errorWith = (options) => errorAfter(sources, options, "main.ts", "Store", "Store extends Part");
  assert.match(errorWith({ stripInternal: true }), /under stripInternal.*Part/);
  assert.equal(errorWith({}), undefined);
});

test("a member may not become abstract where a subclass's own is internal", () => {
  const sources = {
    "base.ts": "export abstract class Base { watch(): void {} }",
    "main.ts":
      'import { Base } from "./base";\nexport class Disk extends Base {\n  /** @internal */\n  watch(): void {}\n}',
  };
  const error = errorAfter(sources, { stripInternal: true }, "base.ts", "watch(): void {}", "abstract watch(): void;");
  assert.match(error, /under stripInternal.*'Disk' does not implement/);
});

test("a fault that the stripped declarations had before blocks nothing", () => {
  const source = "/** @internal */\nexport interface Part {}\nexport interface Store extends Part { get(): string }";
  assert.equal(errorAfter(source, { stripInternal: true }, "main.ts", "string", "number"), undefined);
});

test("a sibling's inferred type has to be one that the package exports", () => {
  const errorWith = (names) =>
    errorAfter(
      {
        "kv/package.json": JSON.stringify({ name: "kv", exports: "./index.ts" }),
        "kv/index.ts": `export { ${names} } from "./store";`,
        "kv/store.ts": "export interface Part { watch(): void }\nexport declare function open(): string;",
        "app/package.json": JSON.stringify({ name: "app" }),
        "app/main.ts": 'import { open } from "../kv/index";\nexport const store = open();',
      },
      {},
      "kv/store.ts",
      "string",
      "Part",
    );
  assert.match(errorWith("open"), /declarations need 'Part'/);
  assert.equal(errorWith("open, type Part"), undefined);
});
