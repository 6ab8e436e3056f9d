import assert from "node:assert/strict";
import { test } from "node:test";
import { membersToDocument } from "../../../src/engine/analysis/notes/review";
import { contractOf } from "../../../src/engine/reading/contracts/contracts";
import { Draft } from "../../../src/engine/editing/drafts/draft";
import { writeSupportNotes } from "../../../src/engine/editing/refactoring-steps/support-notes";
import { attempt, dedent, emitOf, findings, load, refactored, reported } from "../../support/project";

const id = "document-support";
const fails = `{ throw new Error("Not supported"); }`;
const published = { "package.json": `{ "name": "ovens", "exports": "./out/index.js" }` };

const ovens = (steam = "/** Adds steam for the crust. */") => `
  export abstract class Oven {
    abstract bake(dish: string): string;
    ${steam}
    abstract steam(): string;
    /** Burns off what has stuck. */
    abstract selfClean(): string;
    door(): string { throw new Error("Subclasses must override door"); }
  }
  export class Combi extends Oven {
    bake(dish: string): string { return dish; }
    steam(): string { return "steam"; }
    selfClean(): string { return "clean"; }
    override door(): string { return "glass"; }
  }
  export class Deck extends Oven {
    bake(dish: string): string { return dish; }
    steam(): string { throw new Error("Steam is not supported"); }
    selfClean(): string { return "hot"; }
    override door(): string { return "steel"; }
  }
  export class Clay extends Oven {
    bake(dish: string): string { return dish; }
    steam(): string { return "wet cloth"; }
    selfClean(): string { throw new Error("Self-cleaning is not supported"); }
    override door(): string { return "wood"; }
  }`;

const warnings = (sources, settings) =>
  findings(sources, settings).flatMap(({ severity, rule, symbol }) =>
    /warning|error/.test(severity) ? [`${rule.id} ${symbol}`] : [],
  );

/** Documents everything, and holds the result to the promise: same JavaScript, nothing stale, no second change. */
function documented(sources, settings = {}) {
  const after = refactored(id, sources, "--all", settings);
  const bare = { ...settings, compilerOptions: { removeComments: true } };
  assert.deepEqual(emitOf(after, bare), emitOf(sources, bare));
  assert.deepEqual(attempt(id, after, "--all", settings).files, []);
  assert.deepEqual(
    warnings(after, settings).filter((one) => /stub|oversized|stale-support/.test(one)),
    [],
  );
  return after;
}

const notesIn = (text) =>
  [...text.matchAll(/@throws ([^]*?)\s*\*\/\s*(?:abstract |get |protected |async )*(\w+)/g)].map(
    ([, note, member]) => `${member}: ${note.replace(/\s*\n\s*\* /g, " ")}`,
  );

const printers = (member, ...bodies) =>
  `export interface Printer {\n  print(): void;\n${member}\n}\n${bodies
    .map(
      ([name, body]) =>
        `export class ${name} implements Printer {\n  print() { console.log(1); }\n  staple(): void ${body}\n}\n`,
    )
    .join("")}`;
const works = "{ console.log(2); }";

test("each member says who lacks it, and the stubs become hints whatever the rule's level", () => {
  const after = documented(ovens());
  assert.deepEqual(notesIn(after), ["steam: Not supported by Deck.", "selfClean: Not supported by Clay."]);
  const levels = findings(after, { rules: { "throwing-stub": "error" } }).map((one) => `${one.severity} ${one.symbol}`);
  assert.deepEqual(levels, ["hint Oven", "error Oven.door", "hint Deck.steam", "hint Clay.selfClean"]);
});

test("every warning about a stub offers the notes, and one stub brings its whole contract", () => {
  const found = findings(ovens()).filter(({ severity }) => severity === "warning");
  assert.equal(found.length, 3);
  for (const { fixes } of found) assert.ok(fixes.includes(id));
  assert.equal(refactored(id, ovens(), "Deck.steam"), documented(ovens()));
});

test("a wrong note and a missing one are warnings, and their fix corrects both", () => {
  const stale = ovens("/**\n     * Adds steam for the crust.\n     * @throws Not supported by Clay.\n     */");
  const found = findings(stale).filter(({ rule }) => rule.id === "stale-support");
  assert.deepEqual(
    found.map(({ message }) => message),
    [
      'The note on Oven.steam says "Not supported by Clay." It should say "Not supported by Deck."',
      'Oven.selfClean needs the note "Not supported by Clay."',
    ],
  );
  assert.deepEqual(
    found[0].related.map(({ message }) => message),
    ["Deck.steam always throws.", "Clay.steam works."],
  );
  assert.equal(refactored(id, stale, "Oven.steam"), documented(ovens()));
  assert.deepEqual(reported("stale-support", ovens()), []);
});

test("public members that only forward get the note, through any number of steps", () => {
  const sources = {
    ...published,
    "index.ts": `export * from "./oven"; export { Kitchen } from "./kitchen";`,
    "oven.ts": ovens(),
    "kitchen.ts": `
      import type { Combi, Oven } from "./oven";
      class Station {
        constructor(private readonly oven: Oven) {}
        wash() { return this.oven.selfClean(); }
      }
      export class Kitchen {
        constructor(private readonly oven: Oven, private readonly combi: Combi) {}
        private readonly station = () => new Station(this.oven);
        steamLoaf(): string { return this.oven.steam(); }
        async close() { await this.station().wash(); }
        steamFish(): string { return this.combi.steam(); }
        tryToSteam(): string { try { return this.oven.steam(); } catch { return ""; } }
        private hidden(): string { return this.oven.steam(); }
      }`,
  };
  const after = documented(sources);
  assert.deepEqual(notesIn(after["kitchen.ts"]), [
    "steamLoaf: Not supported by Deck.",
    "close: Not supported by Clay.",
  ]);
  assert.deepEqual(notesIn(documented(sources, { published: false })["kitchen.ts"]), []);
  const forgotten = { ...after, "kitchen.ts": sources["kitchen.ts"] };
  assert.deepEqual(reported("stale-support", forgotten), ["Kitchen.steamLoaf", "Kitchen.close"]);
  assert.deepEqual(refactored(id, forgotten, "Kitchen.close"), after);
});

test("a forwarder to its own class leaves out the subclasses that replace it", () => {
  const oven = ovens("mist(): string { return this.steam(); }\n    fog(): string { return this.steam(); }").replace(
    "class Deck extends Oven {",
    `$& override fog() { return "fog"; }`,
  );
  const after = documented({ ...published, "index.ts": oven });
  assert.deepEqual(
    notesIn(after["index.ts"]).map((note) => note.split(":")[0]),
    ["mist", "steam", "selfClean"],
  );
});

test("a null object is named on its contract, and not on the facades over that", () => {
  const facade = `export class Desk {\n  constructor(private printer: Printer) {}\n  bind() { this.printer.staple(); }\n}\n`;
  const none = `export const noPrinter: Printer = { print() ${fails}, staple() ${fails} };\n`;
  const source = printers("  staple(): void;", ["Laser", works], ["Till", fails]) + none + facade;
  assert.deepEqual(notesIn(documented({ ...published, "index.ts": source })["index.ts"]), [
    "print: Not supported by noPrinter.",
    "staple: Not supported by noPrinter or Till.",
    "bind: Not supported by Till.",
  ]);
});

test("conditional support is partial, and so is a label whose classes differ", () => {
  const conditional = `{ if (this.light) throw new Error("Stapling is not supported"); console.log(2); }\n  readonly light = Math.random() > 1;`;
  const source = printers(
    "  staple(): void;",
    ["Laser", works],
    ["Inkjet", conditional],
    ["PosA", fails],
    ["PosB", fails],
    ["Label", fails],
  );
  const notes = (labels) => notesIn(documented(source, { labels }));
  assert.deepEqual(notes({}), ["staple: Not supported by Label, PosA or PosB. Only partly supported by Inkjet."]);
  assert.deepEqual(notes({ "Pos*": "tills, old or new", "La*": "Office 2.0", Inkjet: "ink", "*": "rest" }), [
    "staple: Not supported by tills, old or new. Only partly supported by ink and Office 2.0.",
  ]);
});

test("a label stays text, and a changed one is refreshed", () => {
  const source = printers("  staple(): void;", ["Laser", works], ["Till", fails]);
  const after = documented(source, { labels: { Till: "*/ @internal {@link <b>}" } });
  assert.deepEqual(notesIn(after), [String.raw`staple: Not supported by \*\/ &#64;internal \{\@link \<b\>\}.`]);
  const old = documented(source, { labels: { Till: "Point Of Sale 2" } });
  assert.deepEqual(notesIn(documented(old)), ["staple: Not supported by Till."]);
});

test("unfinished work gets no note, and may keep one", () => {
  const todo = ["Till", `{ throw new Error("TODO"); }`];
  assert.deepEqual(attempt(id, printers("  staple(): void;", ["Laser", works], todo), "--all").files, []);
  const noted = printers("  /** @throws Not supported by Till. */\n  staple(): void;", ["Laser", works], todo);
  assert.deepEqual(reported("stale-support", noted), []);
});

test("whatever keeps a stub, it can be documented", () => {
  const after = documented({
    "node_modules/io/index.d.ts": "export interface File { read(): string; seek(): void }",
    "main.ts": `
      import type { File } from "io";
      export class Pipe implements File {
        read() { return "a"; }
        seek(): void ${fails}
      }
      export interface Log {
        write(): void;
      }
      export const noLog: Log = { write() ${fails} };
      export const makeLog = (): Log => ({ write() ${fails} });
      export abstract class Codec {
        /** @internal */
        protected abstract peek(): void;
        abstract get size(): number;
        abstract set size(value: number);
      }
      export class Plain extends Codec {
        protected peek(): void ${fails}
        get size() { return 1; }
        set size(_value: number) ${fails}
      }
      export abstract class Plugin {
        reload(): string ${fails}
      }`,
  });
  assert.deepEqual(notesIn(after["main.ts"]), [
    "seek: Not supported by Pipe.",
    "write: Not supported by noLog or the object in makeLog.",
    "peek: Not supported by Plain. @internal",
    "size: Only partly supported by Plain.",
    "reload: Not supported by default.",
  ]);
});

test("every kind of implementer gets a name that can be read back", () => {
  const after = documented({
    "printer.ts": `${printers("  staple(): void;", ["Laser", works])}
export const tills: Record<string, Printer> = { "old, or new.": { print() { console.log(1); }, staple() ${fails} } };
export class Shop { static open(): void ${works} }
export class Stall extends Shop { static override open(): void ${fails} }`,
    "label.ts": `export function print() { console.log(1); }\nexport function staple(): void ${fails}`,
    "main.ts": `import * as label from "./label";\nimport type { Printer } from "./printer";\nexport const spare: Printer = label;`,
  });
  assert.deepEqual(notesIn(after["printer.ts"]), [
    'staple: Not supported by "old, or new." or label.',
    "static: Not supported by Stall.",
  ]);
});

test("a public base class that users can make is named beside its subclasses", () => {
  const source = `${printers("  staple(): void;", ["Basic", fails])}export class Pro extends Basic { override staple() ${works} }`;
  assert.deepEqual(notesIn(documented({ ...published, "index.ts": source })["index.ts"]), [
    "staple: Not supported by Basic.",
  ]);
});

test("a stub of another package's contract carries its own note", () => {
  const after = documented({
    "core/package.json": `{ "name": "core" }`,
    "core/printer.ts": "export interface Printer {\n  print(): void;\n  staple(): void;\n}",
    "till/package.json": `{ "name": "till" }`,
    "till/till.ts": `import type { Printer } from "../core/printer";\n${printers("", ["Till", fails]).replace(/^[^]*?\n}\n/, "")}`,
  });
  assert.deepEqual(notesIn(after["core/printer.ts"] + "\n" + after["till/till.ts"]), [
    "staple: Not supported by Till.",
  ]);
  assert.doesNotMatch(after["core/printer.ts"], /@throws/);
});

const note = "@throws Not supported by Till.";
for (const [title, before, after] of [
  ["no comment", "staple(): void;", `/** ${note} */\nstaple(): void;`],
  [
    "a directive",
    "// Finishing\n// eslint-disable-next-line x\nstaple(): void;",
    `// Finishing\n/** ${note} */\n// eslint-disable-next-line x\nstaple(): void;`,
  ],
  [
    "one line",
    "/** Staples. */\nstaple(): void;\n/** Other. */\nother?: 1;",
    `/**\n * Staples.\n * ${note}\n */\nstaple(): void;\n/** Other. */\nother?: 1;`,
  ],
  [
    "other tags",
    "/**\n * Staples.\n * @throws If jammed.\n * @beta\n */\nstaple(): void;",
    `/**\n * Staples.\n * @throws If jammed.\n * ${note}\n * @beta\n */\nstaple(): void;`,
  ],
  [
    "tags apart",
    "/**\n * Staples.\n *\n * @remarks\n * Loud.\n */\nstaple(): void;",
    `/**\n * Staples.\n *\n * @remarks\n * Loud.\n *\n * ${note}\n */\nstaple(): void;`,
  ],
  [
    "prose",
    "/**\n * @throws Not supported by older models.\n */\nstaple(): void;",
    `/**\n * @throws Not supported by older models.\n * ${note}\n */\nstaple(): void;`,
  ],
  [
    "overloads",
    "/**\n * One.\n */\nstaple(): void;\n/**\n * Many.\n */\nstaple(n: 2): void;\nstaple(n: 3): void;",
    `/**\n * One.\n * ${note}\n */\nstaple(): void;\n/**\n * Many.\n * ${note}\n */\nstaple(n: 2): void;\nstaple(n: 3): void;`,
  ],
]) {
  test(`a note comes and goes without a trace: ${title}`, () => {
    for (const restyle of [(text) => text, (text) => text.replaceAll("\n", "\r\n").replaceAll("  ", "\t")]) {
      const source = (member, body) => restyle(printers(member.replace(/^/gm, "  "), ["Laser", works], ["Till", body]));
      assert.equal(documented(source(before, fails)), source(after, fails));
      assert.deepEqual(reported("stale-support", source(after, works)), ["Printer.staple"]);
      assert.equal(documented(source(after, works)), source(before, works));
    }
  });
}

test("the user's words behind a note stay", () => {
  const source = (names) =>
    printers(
      `  /** @throws Not supported by ${names}. Use a clip. */\n  staple(): void;`,
      ["Laser", works],
      ["Till", fails],
    );
  assert.equal(documented(source("Laser")), source("Till"));
});

test("members that share a line are parted, since the compiler would not see the note", () => {
  const after = documented(
    printers("", ["Laser", works], ["Till", fails]).replace(/{[^}]*}/, "{ print(): void; staple(): void }"),
  );
  assert.ok(
    after.startsWith(`export interface Printer {\n  print(): void;\n  /** ${note} */\n  staple(): void\n}\n`),
    after,
  );
});

test("a long note is wrapped, and read back", () => {
  const names = Array.from({ length: 12 }, (_, index) => [`PointOfSale${index}`, fails]);
  const after = documented(printers("  /** Staples. */\n  staple(): void;", ["Laser", works], ...names));
  assert.ok(after.split("\n").every(({ length }) => length <= 80));
  assert.equal(notesIn(after)[0].match(/PointOfSale/g).length, 12);
});

test("a migration can ask for some notes, and have the others kept true", () => {
  const project = load(dedent(ovens("/** @throws Not supported by Clay. */")));
  const oven = contractOf(project.model, project.nodeOf("Oven").parent);
  assert.deepEqual(membersToDocument(project.model, oven), ["steam", "selfClean"]);
  const notes = (members) =>
    notesIn(
      [
        ...Draft.of(project)
          .step((edit) => writeSupportNotes(edit, oven, members))
          .texts.values(),
      ][0],
    );
  assert.deepEqual(notes([]), ["steam: Not supported by Deck."]);
  assert.deepEqual(notes(["selfClean"]), ["steam: Not supported by Deck.", "selfClean: Not supported by Clay."]);
});

test("a base class's default names those who inherit it unless they are many, or only fakes", () => {
  const lamps = (count) => `
export abstract class Lamp {
  abstract on(): string;
  dim(): string ${fails}
}
export class Halogen extends Lamp { on() { return "on"; } override dim() { return "dim"; } }
${Array.from({ length: count }, (_, n) => `export class Tube${n} extends Lamp { on() { return "${n}"; } }`).join("\n")}`;
  const noteIn = (sources) =>
    notesIn(documented(sources, { compilerOptions: { outDir: "out" } })["index.ts"]).filter((note) =>
      /^dim/.test(note),
    );
  assert.deepEqual(noteIn({ "index.ts": lamps(2) }), ["dim: Not supported by Tube0 or Tube1."]);
  assert.deepEqual(noteIn({ "index.ts": lamps(6) }), ["dim: Not supported by default."]);
  assert.deepEqual(noteIn({ ...published, "index.ts": lamps(2) }), ["dim: Not supported by Tube0 or Tube1."]);
  const fake = 'import { Lamp } from "../index";\nexport class FakeLamp extends Lamp { on() { return "fake"; } }';
  const withFake = { "index.ts": `${lamps(0)}\nexport * from "./testing/fakes";`, "testing/fakes.ts": fake };
  assert.deepEqual(noteIn({ ...published, ...withFake }), ["dim: Not supported by default."]);
});

test("a forwarder keeps its note beside a subclass that redeclares it, and namesakes are told apart", () => {
  const session = (body) =>
    `import { Session } from "../db";\nexport class Link extends Session { run() { return Date.now(); } begin(): void ${body} }`;
  const after = documented(
    {
      ...published,
      "index.ts": 'export * from "./db";\nexport * as http from "./http/link";\nexport * as ws from "./ws/link";',
      "db.ts": `export abstract class Session {
  abstract run(): number;
  abstract begin(): void;
}
export class Database {
  constructor(readonly session: Session) {}
  begin(): void { this.session.begin(); }
}
export abstract class Transaction extends Database {
  abstract override begin(): void;
}
export class Nested extends Transaction { begin(): void { console.log("savepoint"); } }`,
      "http/link.ts": session(fails),
      "ws/link.ts": session('{ console.log("begin"); }'),
    },
    { compilerOptions: { outDir: "out" } },
  );
  assert.deepEqual(notesIn(after["db.ts"]), Array(2).fill("begin: Not supported by http/Link."));
});

test("an abstract class that only inherits a stub is named by the base that has it", () => {
  const after = documented({
    "main.ts": `
    export interface Index { find(): string; drop(): void }
    export abstract class BaseIndex implements Index { abstract find(): string; drop(): void ${fails} }
    export abstract class SavedIndex extends BaseIndex { abstract save(): void }`,
  });
  assert.deepEqual(notesIn(after["main.ts"]), ["drop: Not supported by BaseIndex."]);
});
