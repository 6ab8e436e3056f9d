// Each search is given a harmless chain, once well within its limit and once past it. Only the short one is proved.
import assert from "node:assert/strict";
import { test } from "node:test";
import { cases } from "../../support/cases";
import { vaults } from "../../support/migrated";
import { attempt } from "../../support/project";

const repeat = (count, line) => Array.from({ length: count }, (_, at) => line(at + 1, at)).join("\n");
const chain = (count, type, start) =>
  `const v0${type} = ${start};\n${repeat(count, (at, last) => `const v${at}${type} = v${last};`)}\n`;
const outcomeOf = (code) => attempt("migrate", `${vaults}${code}\n`, "Vault");

test("a value that comes from too far to retype gets a check", () => {
  const checksAfter = (count) =>
    outcomeOf(`${chain(count, ": Vault", "new Steel()")}v${count}.lock(1);`).summary.checksAdded;
  assert.deepEqual([checksAfter(20), checksAfter(600)], [0, 1]);
});

cases(
  "past its limit, a search keeps the stub",
  {
    "the places of an untyped value": [(count) => `${chain(count, ": any", "{}")}v${count}.lock(1);`, 2600],
    "the members that lead to an untyped value": [
      (count) =>
        `export const kept = { inner: new Paper() };\nconst loose: any = {};\nloose${".inner".repeat(count)}.lock(1);`,
      8,
    ],
    "the unfolding of a type": [
      (count) =>
        `type T0 = () => number;\n${repeat(count, (at, last) => `type T${at} = () => T${last};`)}
        declare const deep: T${count};\n(deep as unknown as { lock(): void }).lock();`,
      220,
    ],
    "the places of a string": [(count) => `${chain(count, "", '"lock"')}console.log(v${count});`, 2100],
  },
  ([program, past]) => {
    assert.equal(outcomeOf(program(2)).summary.stubsRemoved, 1);
    const { files, refused } = outcomeOf(program(past));
    assert.deepEqual([files, refused.map(({ rejected }) => rejected)], [[], [false]]);
  },
);

cases(
  "a key from a template may name any member that fits it",
  { "`lo${rest}`": 0, '"l" + rest': 0, "`get${rest}`": 1 },
  (removed, key) => {
    const code = `export const call = (rest: string) => (new Paper() as any)[${key}]();`;
    assert.equal(outcomeOf(code).summary.stubsRemoved, removed);
  },
);
