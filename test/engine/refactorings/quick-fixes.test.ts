// The fixes that change what a program does, by making it work.
import assert from "node:assert/strict";
import { test } from "node:test";
import { cases } from "../../support/cases";
import { afterFix, assertFixesWork, warningsIn } from "../../support/fixes";
import { example, withStream } from "../../support/fixtures";
import {
  assertHas,
  assertLacks,
  attempt,
  errorsOf,
  findings,
  load,
  outputOf,
  refactored,
  refusal,
} from "../../support/project";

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
    assert.deepEqual(new Set(fixable(source).map(({ severity }) => severity)), new Set(["warning"]));
    const { after, refused } = attempt(id, source, "--all", settings);
    assert.deepEqual(
      refused.map(({ reason }) => reason),
      [],
    );
    assert.deepEqual(fixable(after), []);
    assert.equal(outputOf(after, settings).at(-1), last);
  },
);

test("each warning of the bundled example has a fix that ends it", () => {
  const project = load(example);
  assert.notDeepEqual(warningsIn(project), []);
  assertFixesWork(project);
});

const no = '{ throw new Error("Not supported"); }';
const pump =
  "interface Pump { start(): void; read?(): number } class Hand implements Pump { start() { console.log(1); } }";
const door = `interface Door { readonly canRead: boolean; read(): number; close(): void }
  export class Open implements Door { canRead = true; read() { if (!this.canRead) throw new Error("Not supported"); return 1; } close() { this.canRead = false; } }
  export class Shut implements Door { canRead = false; read(): number ${no} close() { console.log(1); } }`;
const lens = (flag) => `export class Lens { ${flag} shoot() { return 1; } zoom() { console.log(1); } }
  export class Fixed extends Lens { override zoom(): void ${no} }
  export class Toy extends Lens { override ${flag.replace("true", "false")} override zoom(): void ${no} }
  export const all = [new Lens(), new Fixed(), new Toy()];`;
const packer = (type, refused) =>
  `export function pack(kind: ${type}) { if (kind === ${refused}) throw new Error("Not supported"); return kind; }`;

cases(
  "the edit of a fix",
  {
    "a call behind a flag that says no": [
      "unsupported-call",
      withStream("function rewind(s: Stream) { s.seek(0); }\nrewind(new Pipe());"),
      "{ if (s.canSeek) s.seek(0); }",
    ],
    "the same in an arrow function": [
      "unsupported-call",
      withStream("const rewind = (s: Stream) => s.seek(0);\nrewind(new Pipe());"),
      "=> { if (s.canSeek) s.seek(0); };",
    ],
    "the same before an else": [
      "unsupported-call",
      withStream("function rewind(s: Stream) { if (s.canWrite) s.seek(0); else s.read(); }\nrewind(new Pipe());"),
      "if (s.canWrite) { if (s.canSeek) s.seek(0); } else",
    ],
    "a statement that calls a static stub": [
      "unsupported-call",
      `class Shape { static register() { console.log(1); } }\nclass Blob extends Shape { static register(): void ${no} }\nShape.register();\nBlob.register();\nexport { Blob };\n`,
      "Shape.register();\nexport",
    ],
    "a call behind ?. and a flag": [
      "unsupported-call",
      withStream("function rewind(s?: Stream) { s?.seek(0); }\nrewind(new Pipe());"),
      "{ if (s && s.canSeek) s?.seek(0); }",
    ],
    "a call on a result, with an argument that is one too": [
      "unsupported-call",
      withStream(
        "const open = async () => new Pipe();\nexport async function go() {\n  (await open()).seek(Date.now());\n}",
      ),
      "{\n  await open();\n  Date.now();\n}",
    ],
    "a call on a result that may be missing": [
      "unsupported-call",
      withStream('const all = new Map([["a", new Pipe()]]);\nall.get("a")?.seek(1);'),
      '\nall.get("a");',
    ],
    "a statement behind !": [
      "unsupported-call",
      `${pump} const go = (pump: Pump) => { pump.read!(); }; go(new Hand());`,
      "pump.read?.();",
    ],
    "a result behind !": [
      "unsupported-call",
      `${pump}\nfunction go(pump: Pump): number {\n  return pump.read!();\n}\ngo(new Hand());`,
      '  if (!pump.read) throw new Error("read is not supported");\n  return pump.read();',
    ],
    "a refused string": ["unsupported-call", `${packer('"zip" | "rar"', '"rar"')} pack("rar");`, 'pack("zip");'],
    "a refused boolean": ["unsupported-call", `${packer("boolean", "true")} pack(true);`, "pack(false);"],
    "a refused enum member": [
      "unsupported-call",
      `export enum Kind { Zip, Rar } ${packer("Kind", "Kind.Rar")} pack(Kind.Rar);`,
      "pack(Kind.Zip);",
    ],
    "a result after an early exit": [
      "stale-check",
      `${door}\nexport function last(door: Door) {\n  if (!door.canRead) return -1;\n  door.close();\n  const byte = door.read();\n  return byte;\n}`,
      "door.close();\n  if (!door.canRead) return -1;\n  const byte",
    ],
    "a result inside the check": [
      "stale-check",
      `${door} export function last(door: Door) { if (door.canRead) { door.close(); return door.read(); } return -1; }`,
      "door.close(); if (door.canRead) return door.read(); }",
    ],
    "an inherited flag": ["flag-mismatch", lens("canZoom = true;"), "Fixed extends Lens { override canZoom = false;"],
    "an inherited getter": [
      "flag-mismatch",
      lens("get canZoom(): boolean { return true; }"),
      "Fixed extends Lens { override get canZoom(): boolean {",
    ],
  },
  ([rule, source, text]) => {
    const project = load(source);
    const [warning] = warningsIn(project).filter((found) => found.rule.id === rule);
    const after = afterFix(project, warning, warning.fixes[0]);
    assertHas(after["main.ts"], text);
    assert.deepEqual(errorsOf(after), []);
    assertLacks(
      warningsIn(load(after)).map((found) => found.rule.id),
      rule,
    );
  },
);

test("the user picks among several supported values", () => {
  const source = `${packer('"zip" | "tar" | "rar"', '"rar"')} pack(‸"rar");`;
  assert.equal(refusal("pass-supported-value", source), 'Pick one of: "zip", "tar"');
  const { after } = attempt("pass-supported-value", source, undefined, { choices: { picked: ['"tar"'] } });
  assertHas(after["main.ts"], 'pack("tar");');
});

cases(
  "with no fix to offer",
  {
    "a stale check is info": [
      "stale-check",
      `${door} export function last(door: Door) { if (door.canRead) { door.close(); const byte = door.read(); return byte; } return -1; }`,
      "info",
    ],
    "a crash behind a field is info": [
      "unsupported-call",
      `${door} class Log { constructor(private readonly door: Door) {} last() { return this.door.read(); } }
      const log = new Log(new Shut()); export const later = () => log.last();`,
      "info",
    ],
  },
  ([id, source, expected]) => {
    const found = findings(source).filter(({ rule }) => rule.id === id);
    assert.deepEqual(
      found.map(({ severity, fixes }) => [severity, fixes]),
      [[expected, []]],
    );
  },
);

test("a crash whose result is needed can be documented from the call, and stays a warning", () => {
  const crashesIn = (source) =>
    findings(source).flatMap(({ rule, severity, fixes }) =>
      rule.id === "unsupported-call" ? [[severity, fixes]] : [],
    );
  const source = `${door} console.log(new Shut().‸read());`;
  assert.deepEqual(crashesIn(source.replace("‸", "")), [["warning", ["document-support"]]]);
  const after = refactored("document-support", source);
  assertHas(after, "@throws Not supported by Shut.");
  assert.deepEqual(crashesIn(after), [["warning", []]]);
});

cases(
  "no removal is advertised where clients could tell",
  {
    "an optional stub": ["refund?(): void", "tender.refund?.();"],
    "a stub whose type is asked": ["refund(): void", 'if (typeof tender.refund === "function") console.log(1);'],
    "a stub that is tested for": ["refund(): void", 'if ("refund" in tender) console.log(1);'],
  },
  ([member, use]) => {
    const source = `interface Tender { pay(): void; ${member} }
      export class Card implements Tender { pay() { console.log(1); } refund() { console.log(2); } }
      export class Voucher implements Tender { pay() { console.log(3); } refund(): void ${no} }
      export function back(tender: Tender) { ${use} }`;
    const fixes = findings(source).flatMap((finding) => finding.fixes);
    assertHas(fixes, "document-support");
    assertLacks(fixes, "remove-stubs", "migrate");
  },
);

test("a check is repeated only after another call", () => {
  const memory = `export class Memory implements Stream {
    canSeek = true; read() { return 1; } seek(to: number) { console.log(to); } close() { this.canSeek = false; } }`;
  const offered = (between) => {
    const source = `interface Stream { readonly canSeek: boolean; read(): number; seek(to: number): void; close(): void }
      ${memory}
      export class Pipe implements Stream {
        readonly canSeek = false; read() { return 2; } seek(): void { throw new Error("Not supported"); } close() { console.log(1); } }
      export function f(s: Stream) { if (!s.canSeek) return; ${between} s.‸seek(0); }`;
    return attempt("check-first", source).applied.length;
  };
  assert.deepEqual(["s.close();", "s.read();", ""].map(offered), [1, 1, 0]);
});
