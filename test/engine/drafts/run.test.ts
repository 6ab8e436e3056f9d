import assert from "node:assert/strict";
import { test } from "node:test";
import { Run } from "../../../src/engine/editing/refactoring-steps/run";
import { load } from "../../support/project";

/** Gives each of two aliases another type, in an edit of its own. */
function retyped(types) {
  const project = load({ "a.ts": "export type A = 1;\nexport type B = 1;\nexport const both: [A, B] = [1, 1];" });
  let checks = 0;
  const run = new Run({ ...project, neighbours: () => (checks++, []) });
  run.checkOnce((trial) => {
    for (const [index, type] of types.entries())
      trial.attempt([project.program.getSourceFile("/project/a.ts").statements[index]], (draft, [alias]) =>
        draft.step((edit) => edit.replaceRange(alias.getSourceFile(), alias.type.getStart(), alias.type.end, type)),
      );
  });
  const [applied, refused] = [run.applied, run.refused.map(({ target }) => target)];
  return { checks, applied: applied.map(({ name }) => name), refused: refused.map(({ name }) => name), run };
}

test("edits that compile together are checked once", () => {
  const { checks, applied, refused } = retyped(["number", "number"]);
  assert.deepEqual({ checks, applied, refused }, { checks: 1, applied: ["A", "B"], refused: [] });
});

test("where that one check fails, only the edit that caused it is refused", () => {
  const { applied, refused, run } = retyped(["string", "number"]);
  assert.deepEqual({ applied, refused }, { applied: ["B"], refused: ["A"] });
  assert.match(run.draft.texts.get("/project/a.ts"), /A = 1;\nexport type B = number;/);
});
