import { cases } from "../../support/cases";
import { withStream } from "../../support/fixtures";
import { assertHas, refactored } from "../../support/project";

cases(
  "the check stands at the use, and throws what the stub threw",
  {
    "a statement": [`function f(s: Stream) {\n  // rewind\n  s.‸seek(0);\n}`, "  // rewind\n  asSeekable(s).seek(0);"],
    "an arrow function": [`const f = (s: Stream) => s.‸seek(0);`, "(s: Stream) => asSeekable(s).seek(0);"],
    "a branch with no braces": [
      `function f(s: Stream) { if (Date.now() < 0) s.‸seek(0); }`,
      "if (Date.now() < 0) asSeekable(s).seek(0);",
    ],
  },
  ([code, expected]) =>
    assertHas(
      refactored("add-guard", withStream(`${code}\nf(new Memory());\nf(new Pipe());`)),
      expected,
      'throw new Error("pipes have no position")',
    ),
);
