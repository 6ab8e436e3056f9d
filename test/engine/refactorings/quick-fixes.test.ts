// The fixes that change what a program does, by making it work.
import assert from "node:assert/strict";
import { cases } from "../../support/cases";
import { withStream } from "../../support/fixtures";
import { attempt, errorsOf, findings, outputOf } from "../../support/project";

const oven = `
  export interface Oven { heat(): void; off(): void; zone?: string }
  export interface Grill extends Oven { readonly rack: string; grill(): string }
  export const isGrill = (oven: Oven): oven is Grill => "grill" in oven && typeof (oven as Grill).rack === "string";
  export class Combi implements Oven { zone = "top"; rack = "r"; heat() { console.log("hot"); } off() { console.log("off"); } grill() { return "grilled"; } }`;
const timed = (more) => `
  class Timed implements Oven {
    constructor(private readonly inner: Oven) {}
    heat() { this.inner.heat(); }
    off() { this.inner.off(); }
    ${more}
  }
  const made = new Combi();
  const oven: Oven = new Timed(made);`;
const zone = "get zone() { return this.inner.zone; }";

cases(
  "a warning goes with its fix",
  {
    "a field that changes": [
      "forward-capability",
      `${oven}${timed("")} made.zone = "low"; console.log(oven.zone);`,
      "low",
    ],
    "a field that is declared and never set": [
      "forward-capability",
      `${oven}${timed("zone?: string;")} console.log(oven.zone);`,
      "top",
    ],
    "a capability that a guard tests for": [
      "forward-capability",
      `${oven}${timed(zone)} console.log(isGrill(oven) ? oven.grill() : "baked");`,
      "grilled",
    ],
    "a spread of an instance": [
      "forward-capability",
      `${oven} function loud(oven: Oven): Oven { return { ...oven, heat() { console.log("HOT"); } }; } loud(new Combi()).off();`,
      "off",
    ],
    "a flag that lies": [
      "correct-flag",
      withStream(`const liar: Stream = { canSeek: true, canWrite: true, read: () => 1, write() { console.log(1); }, seek() { throw new Error("x"); } };
        if (liar.canSeek) liar.seek(0); else console.log("skipped");`),
      "skipped",
    ],
    "an optional stub that passes a check": [
      "correct-flag",
      `interface Tender { pay(): void; refund?(): string }
      class Voucher implements Tender { pay() { console.log(1); } refund(): string { throw new Error("Not supported"); } }
      const back = (tender: Tender) => tender.refund?.() ?? "credit"; console.log(back(new Voucher()));`,
      "credit",
    ],
    "an optional call with no check": [
      "check-first",
      `interface Pump { start(): void; read?(): number } class Hand implements Pump { start() { console.log(1); } }
      export const report = (pump: Pump) => pump.read(); console.log(String(report(new Hand())));`,
      "undefined",
      { strict: false },
    ],
  },
  ([id, source, last, compilerOptions]) => {
    const settings = { compilerOptions };
    const fixable = (sources) => findings(sources, settings).filter(({ fixes }) => fixes.includes(id));
    assert.deepEqual(errorsOf(source, settings), []);
    assert.deepEqual(
      fixable(source).map(({ severity }) => severity),
      ["warning"],
    );
    const { after, refused } = attempt(id, source, "--all", settings);
    assert.deepEqual(
      refused.map(({ reason }) => reason),
      [],
    );
    assert.deepEqual(fixable(after), []);
    assert.equal(outputOf(after, settings).at(-1), last);
  },
);
