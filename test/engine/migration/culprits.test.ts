import assert from "node:assert/strict";
import { test } from "node:test";
import { attempt, errorsOf } from "../../support/project";

const contract = (name, isLookedInto) => `
  export interface ${name} { get(): number; put(): void }
  export class Full${name} implements ${name} { get() { return 1; } put() { console.log(1); } }
  export class Half${name} implements ${name} { get() { return 2; } put(): void { throw new Error("put is not supported"); } }
  ${isLookedInto ? `export declare class Maker { make(): ${name}; put: ReturnType<this["make"]>["put"] }` : ""}`;

test("where an error names no contract, only the steps that bring it are left out", () => {
  const { after, summary, refused } = attempt(
    "migrate",
    {
      "a.ts": contract("Attic", false),
      "b.ts": contract("Barn", true),
      "c.ts": contract("Cellar", false),
      "d.ts": contract("Depot", true),
      "e.ts": contract("Exhibit", false),
    },
    "--all",
  );
  assert.deepEqual(
    refused.map(({ target, rejected, at }) => [target.name, rejected, at.fileName]),
    [
      ["HalfBarn.put", true, "/project/b.ts"],
      ["HalfDepot.put", true, "/project/d.ts"],
    ],
  );
  assert.equal(summary.stubsRemoved, 3);
  assert.deepEqual(errorsOf(after), []);
});
