import assert from "node:assert/strict";
import { test } from "node:test";
import ts from "typescript";
import { Model } from "../../../src/engine";
import { rebuild } from "../../../src/engine/editing/drafts/project";
import { load } from "../../support/project";

test("a file that an edit makes joins only the projects that hold what it imports", () => {
  const { host, model } = load({ "core/index.ts": "export {};", "sql/helper.ts": "export interface Helper {}" });
  const made = "/project/sql/helper-capabilities.ts";
  const texts = new Map([[made, 'export type { Helper } from "./helper.js";']]);
  const holdsIt = (root) => {
    const program = ts.createProgram([root], model.program.getCompilerOptions(), host);
    return (
      rebuild({ host, model: new Model(program, model.settings) }, texts).program.getSourceFile(made) !== undefined
    );
  };
  assert.equal(holdsIt("/project/sql/helper.ts"), true);
  assert.equal(holdsIt("/project/core/index.ts"), false);
});
