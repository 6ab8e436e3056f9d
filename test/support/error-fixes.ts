import assert from "node:assert/strict";
import { attempt, errorsOf } from "./project";

/** Applies a fix to code that does not compile, and returns the files after it, which must. */
export function errorFixed(id, sources, target, settings) {
  const { before, after, files, refused } = attempt(id, sources, target, settings);
  assert.notDeepEqual(errorsOf(before, settings), [], "the fixture must have an error");
  assert.ok(files.length > 0, `refused: ${refused[0]?.reason}`);
  assert.deepEqual(errorsOf(after, settings), []);
  return typeof sources === "string" ? after["main.ts"] : after;
}

/** Why a fix leaves code that does not compile as it is. */
export function fixRefusal(id, sources, target, settings) {
  const { files, refused } = attempt(id, sources, target, settings);
  assert.deepEqual(files, []);
  assert.equal(refused[0].rejected, false, `only the final type check stopped it: ${refused[0].reason}`);
  return refused[0].reason;
}
