import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import ts from "typescript";
import { Model, RecentFindings } from "../../../src/engine";
import { differenceOf } from "../../../src/engine/syntax/difference";
import { example } from "../../support/fixtures";
import { load } from "../../support/project";

const bystander = `\n/** Adds. */\nexport function sum(numbers: number[]): number {\n  let total = 0;\n  for (const one of numbers) total += one;\n  return total;\n}\n`;
const sources = Object.fromEntries(
  Object.entries(example).map(([name, text]) => [name, text.replace(/\n\n/, `\n${bystander}\n`)]),
);
const fileOf = (model, name) => model.program.getSourceFile(`/project/${name}`);

/** Edits a file as tsserver does, which takes the old syntax tree apart to make the new one. */
function edited({ program, settings }, name, change) {
  const old = fileOf({ program }, name);
  const text = change(old.text);
  const { before, after } = differenceOf(old, ts.createSourceFile(name, text, old.languageVersion));
  const span = ts.createTextSpanFromBounds(before.start, before.end);
  const fresh = ts.updateSourceFile(old, text, ts.createTextChangeRange(span, after.end - after.start));
  const getSourceFile = (path) => (path === old.fileName ? fresh : program.getSourceFile(path));
  const options = program.getCompilerOptions();
  return new Model(ts.createProgram(program.getRootFileNames(), options, { ...host, getSourceFile }), settings);
}
const { host } = load(sources);

test("typing in a bystander, a comment or an unrelated statement moves the findings without asking the checker", () => {
  const start = load(sources);
  const recent = new RecentFindings();
  recent.in(start.model, fileOf(start.model, "copy.ts"));
  let { model } = start;
  for (const [name, from, to] of [
    ["copy.ts", "total = 0", "total = 100"],
    ["copy.ts", "total = 100", "total = 1000"],
    ["hex-log.ts", "+= one", "+= one * 2"],
    ["copy.ts", "Adds.", "Adds them up."],
    ["copy.ts", "\n/** Adds", "\n\n// A note.\nconst answer = 42;\n/** Adds"],
    ["copy.ts", "  pump(from, to);", "  const began = Date.now();\n  pump(from, to);"],
    ["copy.ts", "Date.now()", "Date.now() / 1000"],
    ["copy.ts", "import", "// A header.\nimport"],
    ["copy.ts", /$/, "\n// The end."],
  ]) {
    model = edited(model, name, (text) => text.replace(from, to));
    const moved = recent.in(model, fileOf(model, "copy.ts"));
    assert.equal(model.vocabulary.size, 0, to);
    assert.deepEqual(moved, new RecentFindings().in(model, fileOf(model, "copy.ts")));
  }
});

test("an opened comment that swallows an implementer is not taken for an edit to a comment", () => {
  const start = load(sources);
  const recent = new RecentFindings();
  const before = recent.in(start.model, fileOf(start.model, "hex-log.ts"));
  const model = edited(start.model, "memory-stream.ts", (text) => text.replace(/\*\/(?=\s*export class)/, ""));
  const after = recent.in(model, fileOf(model, "hex-log.ts"));
  assert.notDeepEqual(after, before);
  assert.deepEqual(after, new RecentFindings().in(model, fileOf(model, "hex-log.ts")));
});

test("after any edits, the findings are those of a fresh look", () => {
  const lines = [
    "",
    "// note",
    "// capabilities-ignore",
    "total++;",
    "return 0;",
    'throw new Error("x");',
    "writeOnly();",
    "lastByte(new HexLog());",
    "from.close();",
    "stream.write(new Uint8Array());",
    "if (!from.canRead) return;",
    "this.open = false;",
    "}",
    "/*",
    "const other = from;",
    "check(from);",
    "console.log(1);",
    "const stream = 1;",
    "function pump() {}",
    "if (Date.now())",
    "fail();",
    "const fail = (): never => fail();",
  ];
  const name = fc.constantFrom(...Object.keys(sources));
  const edit = fc.record({ name, line: fc.nat(), text: fc.constantFrom(...lines), replaces: fc.nat(1) });
  fc.assert(
    fc.property(name, fc.array(edit, { minLength: 3, maxLength: 3 }), (watched, edits) => {
      const start = load(sources);
      const recent = new RecentFindings();
      let { model } = start;
      recent.in(model, fileOf(model, watched));
      for (const { name: target, line, text, replaces } of edits) {
        model = edited(model, target, (source) =>
          source
            .split("\n")
            .toSpliced(line % source.split("\n").length, replaces, text)
            .join("\n"),
        );
        assert.deepEqual(
          recent.in(model, fileOf(model, watched)),
          new RecentFindings().in(model, fileOf(model, watched)),
        );
      }
    }),
    { seed: Number(process.env.SEED ?? 20261221), numRuns: Number(process.env.RUNS ?? 80) },
  );
});
