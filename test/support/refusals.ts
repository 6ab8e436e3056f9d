import assert from "node:assert/strict";
import { cases } from "./cases";
import { refusal } from "./project";

/** One test for each `[sources, reason, settings?]` of a table: the refactoring refuses the target, and says why. */
export function refusals(id, target, table, why = refusal) {
  cases(`${id} refuses`, table, ([sources, reason, settings]) =>
    assert.match(why(id, sources, target, settings), reason),
  );
}
