import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { generated } from "../scripts/generated";

test("the manual, the manifest and the schema follow the registry", () => {
  for (const [path, text] of Object.entries(generated()))
    assert.equal(readFileSync(path, "utf8"), text, `${path} is stale: run npm run generate`);
});
