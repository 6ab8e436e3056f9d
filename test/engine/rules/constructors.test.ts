import assert from "node:assert/strict";
import { cases } from "../../support/cases";
import { withStream } from "../../support/fixtures";
import { findings } from "../../support/project";

cases(
  "a value is followed into a constructor",
  {
    "of its class": "new Player(new Pipe());",
    "behind a cast": "new (Player as any)(new Pipe());",
    "that is inherited": "class Loud extends Player {} new Loud(new Pipe());",
    "through super": "class Own extends Player { constructor() { super(new Pipe()); } } new Own();",
  },
  (use) => {
    const found = findings(withStream(`class Player { constructor(s: Stream) { s.seek(0); } }\n${use}`));
    const crashes = found.filter(({ rule }) => rule.id === "unsupported-call");
    assert.deepEqual(
      crashes.map(({ symbol }) => symbol),
      ["Pipe.seek"],
    );
  },
);
