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

test("a step is not left out for an error that another step has spread to its member", () => {
  const { after, summary, refused } = attempt(
    "migrate",
    {
      "a.ts": `
        export interface Session { port(): number }
        export abstract class Job { abstract id(): number; abstract port(): number }
        export class FullJob extends Job { id() { return 1; } port() { return 80; } }
        export class LiteJob extends Job { id() { return 2; } port(): number { throw new Error("Not supported"); } }
        export abstract class Room { abstract size(): number; abstract session(): Session }
        export class LiteRoom extends Room { size() { return 1; } session(): LiteJob { return new LiteJob(); } }
        export class BareRoom extends Room { size() { return 2; } session(): Session { throw new Error("Not supported"); } }`,
    },
    "--all",
  );
  assert.deepEqual(
    refused.map(({ target, rejected }) => [target.name, rejected]),
    [["LiteJob.port", true]],
  );
  assert.equal(summary.stubsRemoved, 1);
  assert.deepEqual(errorsOf(after), []);
});
