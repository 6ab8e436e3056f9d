import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { RecentFindings } from "../../src/engine";
import { rebuild } from "../../src/engine/edits/project";
import { example } from "../support/fixtures";
import { load } from "../support/project";

const bystander = `\n/** Adds. */\nexport function sum(numbers: number[]): number {\n  let total = 0;\n  for (const one of numbers) total += one;\n  return total;\n}\n`;
const sources = Object.fromEntries(
  Object.entries(example).map(([name, text]) => [name, text.replace(/\n\n/, `\n${bystander}\n`)]),
);
const start = load(sources);

const fileOf = (model, name) => model.program.getSourceFile(`/project/${name}`);
const edited = (model, name, change) =>
  rebuild({ ...start, model }, new Map([[`/project/${name}`, change(fileOf(model, name).text)]]));

test("typing in a bystander or a comment moves the findings without asking the checker", () => {
  const recent = new RecentFindings();
  recent.in(start.model, fileOf(start.model, "copy.ts"));
  let { model } = start;
  for (const [name, from, to] of [
    ["copy.ts", "total = 0", "total = 100"],
    ["hex-log.ts", "+= one", "+= one * 2"],
    ["copy.ts", "Adds.", "Adds them up."],
  ]) {
    model = edited(model, name, (text) => text.replace(from, to));
    const moved = recent.in(model, fileOf(model, "copy.ts"));
    assert.equal(model.vocabulary.size, 0, to);
    assert.deepEqual(moved, new RecentFindings().in(model, fileOf(model, "copy.ts")));
  }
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
  ];
  const name = fc.constantFrom(...Object.keys(sources));
  const edit = fc.record({ name, line: fc.nat(), text: fc.constantFrom(...lines), replaces: fc.nat(1) });
  fc.assert(
    fc.property(name, fc.array(edit, { minLength: 3, maxLength: 3 }), (watched, edits) => {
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
