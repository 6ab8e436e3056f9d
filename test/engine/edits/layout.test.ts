import assert from "node:assert/strict";
import { test } from "node:test";
import { Model } from "../../../src/engine";
import { Edit } from "../../../src/engine/editing/edits/edit";
import { styleOf } from "../../../src/engine/editing/edits/style";
import {
  block,
  functionHeader,
  ifStatement,
  interfaceHeader,
  returnAll,
} from "../../../src/engine/editing/refactoring-steps/layout";
import { assertHas, load, refactored } from "../../support/project";

/** main.ts, as an edit sees it. */
function fileIn(sources, declared = {}) {
  const { program } = load(sources);
  new Edit(new Model(program, { root: "/project", declaredStyleOf: () => declared }));
  return program.getSourceFile("/project/main.ts");
}
const atWidth = (width) => fileIn("export {};", { width });

test("a file's own habits come first, then the config's, then the other files'", () => {
  const sources = { "main.ts": "export const a = 1\n", "other.ts": "export function b() {\n\treturn 'b';\n}\n" };
  const { quote, indent, semicolon } = styleOf(fileIn(sources, { indent: "    ", semicolon: ";" }));
  assert.deepEqual([quote, indent, semicolon], ["'", "    ", ""]);
});

test("a width is read from lines that come close to it and stop", () => {
  const widthWith = (length, count) => styleOf(fileIn(`${"a".repeat(length - 1)};\n`.repeat(count))).width;
  assert.deepEqual([widthWith(78, 9), widthWith(95, 9), widthWith(135, 9), widthWith(78, 1)], [80, 100, 140, 120]);
});

test("a function's header wraps its parameters, and then its type parameters", () => {
  const header = { start: "function f", typeParameters: ["T extends Printer"], parameters: ["a: T"], result: "T" };
  assert.deepEqual(
    [40, 39, 25].map((width) => functionHeader(atWidth(width), header)),
    [
      ["function f<T extends Printer>(a: T): T"],
      ["function f<T extends Printer>(", "  a: T,", "): T"],
      ["function f<", "  T extends Printer,", ">(a: T): T"],
    ],
  );
});

test("an interface's header wraps before its bases, and then between them", () => {
  const header = { start: "interface Stream", bases: ["Readable", "Writable"] };
  assert.deepEqual(
    [45, 44, 20].map((width) => interfaceHeader(atWidth(width), header)),
    [
      ["interface Stream extends Readable, Writable"],
      ["interface Stream", "  extends Readable, Writable"],
      ["interface Stream", "  extends", "    Readable,", "    Writable"],
    ],
  );
});

test("braces follow the file", () => {
  const allman = fileIn("export function f()\n{\n  if (f) { f(); }\n}\n");
  assert.deepEqual(block(allman, ["function g()"], ["g();"]), ["function g()", "{", "  g();", "}"]);
  assert.deepEqual(ifStatement(allman, "a", ["b();"]), ["if (a)", "{", "  b();", "}"]);
  assert.deepEqual(ifStatement(atWidth(11), "a", ["b();"]), ["if (a) b();"]);
  assert.deepEqual(ifStatement(atWidth(10), "a", ["b();"]), ["if (a) {", "  b();", "}"]);
});

test("many tests get a line each", () => {
  assert.deepEqual(returnAll(atWidth(14), ["a", "b"]), ["return a && b;"]);
  assert.deepEqual(returnAll(atWidth(13), ["a", "b"]), ["return (", "  a &&", "  b", ");"]);
});

test("a capability of a contract with long type parameters gives each a line", () => {
  const bound = "extends Record<string, unknown> = Record<string, never>";
  const source = `export interface Pipeline<
\tTInput ${bound},
\tTState ${bound},
>
{
\tpush(record: TInput): void;
\tcheckpoint(record: TInput): TState;
}
`;
  const choices = { capabilities: [{ name: "Durable", members: ["checkpoint"] }] };
  const after = refactored("split-interface", source, "Pipeline", { choices });
  assertHas(after, `export interface Durable<\n\tTInput ${bound},\n\tTState ${bound},\n> extends`);
});

test("a new member or adapter has its brace where the file does", () => {
  const forwarded = refactored(
    "forward-capability",
    `
    export interface Loader
    {
      read(path: string): string;
      resolve?(name: string): string;
    }
    export class Lazy implements Loader
    {
      constructor(private inner: Loader) {}
      use(inner: Loader) { this.inner = inner; }
      read(path: string): string
      {
        return this.inner.read(path);
      }
    }
    export const pathOf = (loader: Loader, name: string) => loader.resolve?.(name) ?? name;
    `,
    "Lazy",
  );
  assertHas(forwarded, `  get resolve(): Loader["resolve"]\n  {\n    return `);
  const types = "export interface A\n{\n  read(): void;\n}\nexport interface B extends A\n{\n  seek(): void;\n}\n";
  assertHas(refactored("generate-adapter", types, "A"), "(source: A): B\n{\n  return {\n", "    seek()\n    {\n");
});
