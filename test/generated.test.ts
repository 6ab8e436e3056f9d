import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import ts from "typescript";
import { generated } from "../scripts/generated";

test("the manual, the manifest and the schema follow the registry", () => {
  for (const [path, text] of Object.entries(generated()))
    assert.equal(readFileSync(path, "utf8"), text, `${path} is stale: run npm run generate`);
});

test("the engine's tests run on the compiler that the CLI ships", () => {
  assert.equal(createRequire(import.meta.url)("../dist/compiler.js").version, ts.version);
});
