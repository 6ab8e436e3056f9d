// The quick part of `npm run judge`, and the proof that the judge can fail.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { differenceBetween } from "../../scripts/judge/verdict";
import { cases } from "../support/cases";
import { folderWith, node } from "../support/disk";
import { repository } from "../support/fixtures";

const judge = (...args) => node(repository, "--import", "tsx", "scripts/judge/index.ts", ...args);

test("every edit leaves some generated programs as they were", () => {
  const { status, stdout, stderr } = judge("--programs", "16", "--cli-every", "16", "--witness-every", "8");
  assert.equal(status, 0, stdout + stderr);
  assert.ok(Number(/(\d+) migrations/.exec(stdout)[1]) >= 5, stdout);
});

/** A checkout whose engine is the real one, with a fault put into what it writes or finds. */
function brokenBuild({ written = "text", found = "references" }) {
  const from = (path) => JSON.stringify(join(repository, "src/engine", path));
  return folderWith({
    "src/engine/index.ts": `import * as real from ${from("index.ts")};
      export * from ${from("index.ts")};
      export function refactor(...args) {
        const outcome = real.refactor(...args);
        const spoil = (text) => ${written};
        return { ...outcome, files: outcome.files.map((file) => ({ ...file, after: spoil(file.after) })) };
      }`,
    "src/engine/program/references.ts": `import * as real from ${from("reading/program/references.ts")};
      export const referencesTo = (...args) => ((references) => ${found})(real.referencesTo(...args));`,
  });
}

cases(
  "the judge catches",
  {
    "a writer that leaves out its checks": [
      { written: String.raw`text.replace(/(?<!function )\bas[A-Z]\w*\(/g, "((value: any): any => value)(")` },
      /became \w+ TypeError/,
    ],
    "a writer that changes an error's words": [
      { written: 'text.replaceAll("is not supported", "is unsupported")' },
      /is not supported became .* is unsupported/,
    ],
    "a search that misses a reference": [{ found: "references.slice(1)" }, /references: the engine misses/],
  },
  ([fault, expected]) => {
    const limits = [
      "--programs",
      "16",
      "--faults",
      "1",
      "--cli-every",
      "0",
      "--witness-every",
      fault.found ? "1" : "0",
    ];
    const { status, stdout, stderr } = judge("--build", brokenBuild(fault), "--only", "migrate", ...limits);
    assert.match(stdout + stderr, expected);
    assert.equal(status, 1);
  },
);

const run = (...events) =>
  new Map([["site0 Bundle", events.map(([kind, text, message]) => ({ kind, text, message }))]]);
const [argument, work, failure] = [
  ["argument", "1"],
  ["log", "write"],
  ["threw", "Error", "No"],
];
const free = { hasChecks: false, errorsChanged: [] };
const checked = { hasChecks: true, errorsChanged: ["Bundle.write"] };

cases(
  "the promise",
  {
    "lets a check fail before the arguments": [run(argument, failure), run(failure), checked, true],
    "lets no free step do that": [run(argument, failure), run(failure), free, false],
    "keeps the arguments of a call that worked": [run(argument, work), run(work), checked, false],
    "keeps what came before a failure": [run(work, failure), run(failure), checked, false],
    "keeps a rejection from becoming a throw": [run(["rejected", "Error", "No"]), run(failure), checked, false],
    "lets a listed message change": [run(failure), run(["threw", "Error", "Never"]), checked, true],
    "keeps every other message": [
      run(failure),
      run(["threw", "Error", "Never"]),
      { ...checked, errorsChanged: ["Archive.write"] },
      false,
    ],
    "keeps an error's class": [run(failure), run(["threw", "TypeError", "No"]), checked, false],
  },
  ([before, after, allowed, holds]) => assert.equal(differenceBetween(before, after, allowed) === undefined, holds),
);
