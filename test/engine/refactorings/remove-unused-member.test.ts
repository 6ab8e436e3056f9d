import assert from "node:assert/strict";
import { test } from "node:test";
import { assertHas, attempt, refactored, refusal } from "../../support/project";
import { refusals } from "../../support/refusals";

const id = "remove-unused-member";
const counter = `export interface Counter {
  next(): number;
  reset(): void;
}
export class Stuck implements Counter {
  next() { return 1; }
  reset(): void { fail(); }
}
export class Real implements Counter {
  n = 0;
  next() { return this.n++; }
  reset() { this.n = 0; }
}
export const zero: Counter = { next: () => 0, reset() {} };
function fail(): never { throw new Error("unsupported"); }
`;

test("stubs, noops and their helpers go, and a working implementation stays", () => {
  const sources = `${counter}new Real().next();\n`;
  const after = refactored(id, sources, "Counter.reset", { compilerOptions: { noUnusedLocals: true } });
  assert.deepEqual(after.match(/reset\(.*|fail/g), ["reset() { this.n = 0; }"]);
  assert.match(attempt(id, sources, "Counter.reset").notes.join(), /Counter is exported/);
});

test("a noop that hides a working method stays", () => {
  const sources = `${counter}export class Quiet extends Real { reset() {} }\n`;
  assertHas(refactored(id, sources, "Counter.reset"), "Quiet extends Real { reset() {} }");
});

test("an override of an abstract member loses its keyword", () =>
  assertHas(
    refactored(
      id,
      "abstract class Counter { abstract reset(): void }\nexport class Real extends Counter { n = 1; override reset() { this.n = 0; } }\n",
      "Counter.reset",
    ),
    "n = 1; reset() {",
  ));

test("a literal's last comma goes with its last member", () =>
  assertHas(
    refactored(
      id,
      "interface Timer { start(): void; reset(): void }\nconst t: Timer = { start() {}, reset() {} };\n",
      "Timer.reset",
    ),
    "= { start() {} };",
  ));

test("a member stays where another type looks for it", () =>
  assert.match(
    refusal(
      id,
      `
      interface Timer { start(): void; reset(): void }
      class Once implements Timer { start() {} reset() {} }
      function log({ reset }: { start(): void; reset?(): void }) { console.log(typeof reset); }
      log(new Once());`,
      "Timer.reset",
    ),
    /may be a Timer/,
  ));

test("what only the member used does not stay unused", () =>
  assert.equal(
    refactored(
      id,
      "interface Options { n: 1 }\nexport interface Timer<T> { start(): void; reset(to: T, how: Options): void }\n",
      "Timer.reset",
      {
        compilerOptions: { noUnusedLocals: true, noUnusedParameters: true },
      },
    ),
    "export interface Timer<_T> { start(): void; }\n",
  ));

refusals(id, "Counter.reset", {
  "a call": [`${counter}zero.reset();`, /'reset' is used here/],
  "a call through any": [`${counter}export const f = (x: any) => x.reset();`, /may be a Counter/],
  "a call through another type": [
    `${counter}export const f = (x: { reset?(): void }) => x.reset?.();`,
    /may be a Counter/,
  ],
  "a key in a type": [`${counter}export type R = Counter["reset"];`, /part of another type/],
  "a computed key": [`${counter}export const f = (c: Counter, k: keyof Counter) => c[k]();`, /may need 'reset'/],
  "a literal with a working one": [
    `${counter}export const loud: Counter = { next: () => 0, reset() { console.log(1); } };`,
    /excess property/,
  ],
});
refusals(id, "Timer.reset", {
  "a value in an async function's result": [
    "interface Timer { id: 1; reset: 1 }\nasync function make(): Promise<Timer> { return { id: 1, reset: 1 }; }",
    /excess property/,
  ],
  "an assignment by a pattern": [
    "interface Timer { id: 1; reset?: 1 }\nlet reset;\n({ reset } = JSON.parse('{}') as Timer);",
    /by a pattern/,
  ],
  keyof: [
    "interface Timer { start(): void; reset(): void }\nconst n: Record<keyof Timer, 1> = { start: 1, reset: 1 };",
    /'keyof'/,
  ],
});
