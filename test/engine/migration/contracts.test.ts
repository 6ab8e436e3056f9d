import assert from "node:assert/strict";
import { test } from "node:test";
import { cases } from "../../support/cases";
import { migrated, vaults, withoutStubs, withVaults } from "../../support/migrated";
import { assertHas, assertLacks, attempt, findings } from "../../support/project";

const locks = "\nfunction use(vault: Vault) { vault.lock(1); }";

test("an abstract class gives up a member with its comment, and its own calls are checked", () => {
  const { text } = withoutStubs(
    `
    export abstract class Sheet {
      abstract text(): string;

      /** Folds it, as {@link Sheet.fold} says. */
      public abstract fold(times: number): string;

      post(): string { return this.fold(2); }
    }
    class Letter extends Sheet { text() { return "a"; } override fold(times: number) { return "folded" + times; } }
    class Slate extends Sheet { text() { return "b"; } override fold(): string { throw new Error("Folding is not supported"); } }
    for (const sheet of [new Letter(), new Slate()]) console.log(sheet.post());
    `,
    { compilerOptions: { noImplicitOverride: true } },
  );
  const name = /interface (\w+) extends Sheet/.exec(text)[1];
  assertHas(
    text,
    `{\n  /** Folds it, as {@link ${name}.fold} says. */\n  fold(times: number): string;\n}`,
    `return as${name}(this).fold(2);`,
    `class Letter extends Sheet implements ${name} { text() { return "a"; } fold(`,
  );
  assertLacks(text, "SheetCore");
});

test("every form of doc link follows a member that moves", () => {
  const comment = (type) =>
    `/** {@inheritDoc ${type}.fold} {@linkcode ${type}#fold | it} {@link Sheet.text} @throws {@link ${type}.fold} */`;
  const { text } = withoutStubs(`
    export abstract class Sheet { abstract text(): string; abstract fold(): string; }
    ${comment("Sheet")}
    class Letter extends Sheet { text() { return "a"; } fold() { return "folded"; } }
    class Slate extends Sheet { text() { return "b"; } fold(): string { throw new Error("Folding is not supported"); } }
    console.log(new Letter().fold(), new Slate().text());
  `);
  assertHas(text, comment(/interface (\w+) extends Sheet/.exec(text)[1]));
});

test("a base class that checks its own flag narrows this", () => {
  const { text, summary } = withoutStubs(`
    interface Door { readonly canBolt: boolean; bolt(): void; }
    abstract class Panel implements Door {
      abstract readonly canBolt: boolean;
      abstract bolt(): void;
      leave() { if (this.canBolt) this.bolt(); }
    }
    class Oak extends Panel { readonly canBolt = true; bolt() { console.log("bolted"); } }
    class Curtain extends Panel { readonly canBolt = false; bolt(): void { throw new Error("not supported"); } }
    new Oak().leave(); new Curtain().leave();
  `);
  assert.match(text, /if \(\w+\(this\)\) this\.bolt\(\)/);
  assert.equal(summary.checksAdded, 0);
});

test("defaults that every subclass overrides become abstract, and the others a capability", () => {
  const { text, summary } = withoutStubs(`
    export class Oven {
      heat(): void { throw new Error("Not implemented: heat"); }
      time(): number { throw new Error("Timers are not supported"); }
      grill(): void { throw new Error("Not implemented: grill"); }
    }
    class Gas extends Oven { heat() { console.log("gas"); } time() { return 1; } grill() { console.log("grill"); } }
    class Wood extends Oven { heat() { console.log("wood"); } time() { return 2; } }
    const ovens: Oven[] = [new Gas(), new Wood()];
    for (const oven of ovens) { oven.heat(); oven.grill(); }
  `);
  assertHas(text, "export abstract class Oven {\n  abstract heat(): void;\n  abstract time(): number;\n}");
  assert.equal(summary.stubsRemoved, 3);
});

test("an alias gets an alias, and a generic contract keeps its type parameters", () => {
  const { text } = withoutStubs(`
    export type Box<T> = { peek(): T; replace(value: T): void };
    class Crate implements Box<number> { peek() { return 1; } replace(value: number) { console.log(value); } }
    class Sealed implements Box<number> { peek() { return 2; } replace(): void { throw new Error("not supported"); } }
    const kinds: (new () => Box<number>)[] = [Crate, Sealed];
    for (const kind of kinds) new kind().replace(3);
  `);
  assert.match(
    text,
    /export type (\w+)<T> = Box<T> & \{[^]*function as\1<T>\(box: Box<T>\): \1<T>[^]*class Crate implements \1<number>/,
  );
});

const combination = `
  export interface Tool { name(): string; }
  export interface Cutter extends Tool { cut(): void; }
  export interface Driller extends Tool { drill(): void; }
  export interface Multitool extends Cutter, Driller {}
  export class Kit implements Multitool { name() { return "kit"; } cut() { console.log("cut"); } drill() { console.log("drill"); } }
  export class Knife implements Multitool { name() { return "knife"; } cut() { console.log("slice"); } drill(): void { throw new Error("A knife does not support drilling"); } }
  export class Ruler implements Multitool { name() { return "ruler"; } cut(): void { throw new Error("A ruler does not support cutting"); } drill(): void { throw new Error("A knife does not support drilling"); } }
`;

test("after a split, migrate on one capability finishes the family", () => {
  const { text } = withoutStubs(`${combination}  console.log(new Ruler().name());\n`, { target: "Cutter" });
  assertHas(
    text,
    "interface Multitool extends Cutter, Driller {}",
    "Knife implements Cutter {",
    "Ruler implements Tool {",
  );
});

test("after a split, a combination whose stubs can be called stops extending the capabilities", () => {
  const { text } = withoutStubs(
    `${combination}  const kinds: (new () => Multitool)[] = [Kit, Knife];
  for (const kind of kinds) { new kind().cut(); new kind().drill(); }\n`,
    { target: "Multitool" },
  );
  assertHas(
    text,
    "interface Multitool extends Tool {}",
    "Kit implements Multitool, Cutter, Driller {",
    "asDriller(new kind()).drill()",
  );
});

cases(
  "what never names the member keeps no stub",
  {
    "a cast to a sibling": "function use(vault: Vault) { console.log((vault as Steel).open()); }",
    "a search by identity":
      "const all: Vault[] = []; function use(vault: Vault) { all.push(vault); console.log(all.indexOf(vault)); }",
    "an untyped registry": `const byName = new Map<string, any>([["paper", Paper]]);
      function use(_: Vault) { const vault: Vault = new (byName.get("paper"))(); vault.lock(1); }`,
    "a mode that a callback gets beside untyped values": `type Send = (values: any[], mode: "open" | "lock") => void;
      const send: Send = (...given) => console.log(given.length);
      function use(vault: Vault) { send([vault as any], "lock"); }`,
    "a loosely typed bind": "function use(vault: Vault) { console.log(vault.open.bind(vault)()); }",
    "a context": `const context = <T>(value: T) => ({ read: (): T => value });
      function use(vault: Vault) { context<Vault>(vault).read().lock(1); }`,
  },
  (code) => withoutStubs(withVaults(`\n${code}`), { compilerOptions: { strictBindCallApply: false } }),
);

cases(
  "an object literal that has the member gets a type that has it",
  {
    "in a constant": ["const own: Vault = LITERAL; use(own);", "const own: Lockable = {"],
    "as the only result": ["function make(): Vault { return LITERAL; } use(make());", "function make(): Lockable {"],
    "as one of two results": [
      "function make(n: number): Vault {\n  if (n) return new Steel();\n  return LITERAL;\n}\nuse(make(0));",
      "function make(n: number): Lockable {",
    ],
    "as an argument": ["use(LITERAL);", "use(vault: Vault | Lockable)"],
    "under satisfies": ["use(LITERAL satisfies Vault);", "satisfies Lockable"],
  },
  ([code, expected]) => {
    const literal = '{ canLock: true, open: () => "own", lock: (code) => console.log("own", code) }';
    assertHas(withoutStubs(withVaults(`${locks}\n${code.replace("LITERAL", literal)}`)).text, expected);
  },
);

const cameras = `
  export interface Camera { shoot(): void; zoomIn(): void; zoomOut(): void; }
  class Reflex implements Camera { shoot() { console.log("click"); } zoomIn() { console.log("in"); } zoomOut() { console.log("out"); } }
  class Pinhole implements Camera { shoot() { console.log("click"); } zoomIn(): void { throw new TypeError("no zoom in"); } zoomOut(): void { throw new TypeError("no zoom out"); } }
  const kinds: (new () => Camera)[] = [Reflex, Pinhole];
`;
const zoom = { choices: { capabilities: [{ name: "Zoom", members: ["zoomIn", "zoomOut"] }] }, target: "Camera" };
const attempting = (calls) =>
  `for (const kind of kinds) { const camera = new kind(); ${calls.map((call) => `try { camera.${call}(); } catch (error) { console.log(error instanceof TypeError); }`).join(" ")} }\n`;

test("stubs that differ give their common class, and the summary names them", () => {
  const { text, summary } = withoutStubs(cameras + attempting(["zoomIn", "zoomOut"]), zoom);
  assertHas(text, 'throw new TypeError("This Camera does not implement Zoom")');
  assert.deepEqual(summary.errorsChanged, ["Pinhole.zoomIn", "Pinhole.zoomOut"]);
});

test("only the stubs of the members that are used choose the error", () => {
  const { text, summary } = withoutStubs(cameras + attempting(["zoomOut"]), zoom);
  assertHas(text, 'throw new TypeError("no zoom out")');
  assert.deepEqual(summary.errorsChanged, []);
});

test("a chosen capability that one class has only a part of gets no check", () => {
  const half = `class Half implements Camera { shoot() { console.log("click"); } zoomIn() { console.log("half"); } zoomOut(): void { throw new TypeError("no way out"); } }\nkinds.push(Half);\n`;
  const source = cameras + half + attempting(["zoomIn", "zoomOut"]);
  const { files, reasons } = migrated(source, zoom);
  assert.deepEqual(files, []);
  assert.match(reasons[0], /Half has 'zoomIn' but not 'zoomOut'/);
  assert.equal(withoutStubs(source).summary.checksAdded, 2, "the planner's own groups follow the support");
});

cases(
  "a value that only the program knows passes the check",
  {
    "a fake with one member": 'const fake = { zoomOut: () => console.log("fake") } as unknown as Camera;',
    "a proxy": 'const fake = new Proxy({} as Camera, { get: () => () => console.log("fake") });',
  },
  (fake) =>
    withoutStubs(
      `${cameras}${attempting(["zoomIn", "zoomIn"])}${fake}\n[fake].forEach((one) => one.zoomOut());\n`,
      zoom,
    ),
);

cases(
  "the check throws what the stub threw",
  {
    "through a helper with an argument": [
      'function no(what: string): never { throw new SyntaxError(what + " is not supported"); }',
      'no("lock");',
    ],
    "through a helper that is not declared to fail": [
      "function no(what: string) { throw new SyntaxError(`${what} is not supported`); }",
      'no("lock");',
    ],
    "with a word about the value": ["", "throw new Error(`${this.open()} does not support locking`);"],
  },
  ([helper, body]) => {
    const types = vaults.replace(/throw new RangeError.*?;/, () => body) + helper;
    assert.deepEqual(withoutStubs(withVaults(locks, types)).summary.errorsChanged, []);
  },
);

test("a stub that does more than throw stays where a check would take its place", () => {
  const types = vaults.replace("throw new RangeError", 'console.warn("locking paper"); $&');
  assert.deepEqual(migrated(withVaults(locks, types)).reasons, [
    "Paper.lock does more than throw, so a check cannot take its place",
  ]);
});

test("types that look a member up follow it", () => {
  const { text } = withoutStubs(withVaults(`${locks}\nexport type Code = Parameters<Vault["lock"]>[0];`));
  assertHas(text, 'Parameters<Lockable["lock"]>');
});

test("a field that only the stub read goes with it", () => {
  const types = vaults.replace(
    '  lock(): void { throw new RangeError("Paper',
    '  constructor(private readonly kind = "x") {}\n  lock(): void { throw new RangeError(this.kind + "',
  );
  const code = "\nfunction use(vault: Vault) { console.log(vault.open()); }";
  assertLacks(
    withoutStubs(withVaults(code, types), { id: "remove-stubs", compilerOptions: { noUnusedLocals: true } }).text,
    "private",
  );
});

cases(
  "a stub stays, with its reason, and keeps no other",
  {
    "one that is assigned to": [
      "export function patch(camera: Camera) { camera.zoomIn = () => {}; } patch(new Pinhole());",
      /'zoomIn' is assigned here/,
    ],
    "one that another type demands": [
      "export function pass(camera: Camera): { zoomIn(): void } { return camera; } pass(new Pinhole());",
      /'zoomIn' is demanded by the type that this value is given to/,
    ],
    "one that is tested for": ['export const has = (camera: Camera) => "zoomIn" in camera;', /zoomIn/],
  },
  ([code, reason]) => {
    const { summary, reasons } = migrated(`${cameras}${attempting(["zoomOut"])}${code}\n`, zoom);
    assert.deepEqual([summary.stubsRemoved, summary.stubsLeft, reasons.length], [1, 1, 1]);
    assert.match(reasons[0], reason);
  },
);

test("a null object stays whole, unless it is the target", () => {
  const source = `
    export interface Wallet { total(): number; spend(): void; refund(): void; }
    class Cash implements Wallet { total() { return Date.now(); } spend() { console.log("spent"); } refund(): void { throw new Error("Cash does not support refunds"); } }
    export class Card implements Wallet { total() { return Date.now(); } spend() { console.log("spent"); } refund() { console.log("back"); } }
    export const nobody: Wallet = {
      total: () => { throw new Error("Log in"); },
      spend: () => { throw new Error("Log in"); },
      refund: () => { throw new Error("Log in"); },
    };
    new Cash().spend();
  `;
  const { text, summary } = migrated(source);
  assert.match(text, /nobody: Wallet = \{[^]*total[^]*spend[^]*refund/);
  assert.deepEqual([summary.stubsRemoved, summary.stubsLeft], [1, 3]);
});

test("where nothing would be gained, nothing is written", () => {
  const source = `${vaults}export const has = (vault: Vault) => "lock" in vault;\n`;
  const { files, refused, summary } = attempt("migrate", source, "Vault");
  assert.deepEqual([files, refused.length, summary.stubsLeft], [[], 1, 1]);
});

test("a migrated contract has no finding left, and a second run changes nothing", () => {
  const { after } = withoutStubs(withVaults(locks));
  assert.deepEqual(
    findings(after).map(({ message }) => message),
    [],
  );
  assert.deepEqual(attempt("migrate", after, "--all").files, []);
});

test("a default does not become abstract while a literal has a stub of it", () =>
  withoutStubs(`
    export abstract class Shelf { abstract count(): number; sort(): void { throw new Error("Sorting is not supported"); } }
    class Oak extends Shelf { count() { return 1; } sort() { console.log("sorted"); } }
    const fixed: Shelf = { count: () => 2, sort(): void { throw new Error("Sorting is not supported"); } };
    new Oak().sort();
    console.log(fixed.count());
  `));
