import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { createJudge } from "../scripts/sweep/judge";
import { programsOf } from "../scripts/sweep/programs";
import { trialsIn } from "../scripts/sweep/trials";
import { refactoringWithId } from "../src/engine";
import { cases } from "./support/cases";
import { exampleFolder, folderWith, tsconfig } from "./support/disk";

const port = "// A port.\nexport interface Port {\n  send(): void;\n  close(): void;\n}\nexport const size = 1;\n";
const folder = folderWith({
  "tsconfig.json": tsconfig(),
  "port.ts": port,
  "index.ts": 'export * from "./port";\n',
  "serial.ts":
    'import type { Port } from "./index";\nexport class Serial implements Port {\n  send() {}\n  close() {}\n}\nexport const use = (port: Port) => port.send();\n',
});
const judge = createJudge(programsOf(folder));
const faultsOf = (after) =>
  judge("split-interface", [{ fileName: join(folder, "port.ts").replaceAll("\\", "/"), after }]).faults;

test("the judge passes a sound edit", () => assert.deepEqual(faultsOf(`${port}export interface Other {}\n`), []));

cases(
  "the judge fails",
  {
    "an error behind a barrel": [port.replace("send", "post"), /new error .*serial\.ts TS2339/],
    "changed JavaScript": [port.replace("= 1", "= 2"), /the JavaScript of/],
    "a lost comment": [port.replace("// A port.", ""), /lost \/\/ A port/],
    "a doubled comment": [`// A port.\n${port}`, /doubled/],
    "a cast": [port.replace("= 1", "= 1 as number"), /added a cast/],
  },
  ([after, fault]) => assert.match(faultsOf(after).join("\n"), fault),
);

test("a staged error counts as fixed only once it is gone", () => {
  const resultsOf = (refactoring) =>
    [...trialsIn(folder, [refactoring], { due: 0, asked: 0, staged: 1 })].map((trial) => trial().result);
  const perform = (run, nodes) =>
    run.attempt(nodes, (draft, [node]) => draft.step((edit) => edit.insert(node.getSourceFile(), node.end, "\n")));
  for (const refactoring of ["implement-capabilities", "move-to-optional-capability"].map(refactoringWithId)) {
    assert.deepEqual(resultsOf(refactoring), ["applied"]);
    assert.deepEqual(resultsOf({ ...refactoring, perform }), ["broken"]);
  }
});

test("a limit on dependents passes over the files that many others import", () => {
  const countOf = (dependents) =>
    [...trialsIn(folder, [refactoringWithId("remove-unused-member")], { due: 9, asked: 0, staged: 0, dependents })]
      .length;
  assert.deepEqual([countOf(3), countOf(2)], [1, 0]);
});

test("the refactorings that have no place in the published packages pass the sweep on the examples", () => {
  const folderOf = (id) =>
    refactoringWithId(id).manual.alone
      ? folderWith({ "tsconfig.json": tsconfig(), "main.ts": refactoringWithId(id).manual.example })
      : exampleFolder();
  for (const id of ["add-guard", "interface-to-function", "remove-redundant-heritage"]) {
    const trials = trialsIn(folderOf(id), [refactoringWithId(id)], { due: 1, asked: 0, staged: 0 });
    assert.deepEqual(
      [...trials].map((trial) => trial().result),
      ["applied"],
      id,
    );
  }
});
