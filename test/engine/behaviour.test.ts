// The quick part of `npm run judge`.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { hazards } from "../../scripts/judge/hazards";
import { designs } from "../../scripts/judge/programs";
import { trialsOf } from "../../scripts/judge/trials";

for (const [seed, hazard] of Object.keys(hazards).entries()) {
  test(`every edit leaves a generated program's output as it was, with ${hazard}`, () => {
    const [design] = fc.sample(designs, { seed, numRuns: 1, unbiased: true });
    const contract = /injection/.test(hazard) ? "abstract class" : "interface";
    const trials = [...trialsOf({ ...design, contract, hasHooks: true, lacksMember: false, hazards: [hazard] }, 1)];
    assert.deepEqual(
      trials.filter(({ result }) => result === "broken").map(({ id, reason }) => `${id}: ${reason}`),
      [],
    );
    assert.ok(trials.filter(({ result }) => result === "applied").length > 2);
  });
}
