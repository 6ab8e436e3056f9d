import assert from "node:assert/strict";
import { test } from "node:test";
import { cases } from "../../support/cases";
import { migrated, vaults, withoutStubs, withVaults } from "../../support/migrated";
import { assertHas, assertLacks, attempt } from "../../support/project";

const use = (body) => `\nfunction use(vault: Vault) { ${body} }`;

test("a call that can arrive gets a conversion that throws the stub's own error", () => {
  const { text, summary } = withoutStubs(withVaults(use("vault.lock(1);")));
  assertHas(
    text,
    "export interface Vault {\n  readonly canLock: boolean;\n  open(): string;\n}",
    "export interface Lockable extends Vault {\n  lock(code: number): void;\n}",
    'export function isLockable(vault: Vault): vault is Lockable {\n  return typeof (vault as Partial<Lockable>).lock === "function";\n}',
    'if (!isLockable(vault)) throw new RangeError("Paper does not support locking");\n  return vault;',
    "class Steel implements Lockable {",
    "class Paper implements Vault {",
    "asLockable(vault).lock(1);",
  );
  assert.deepEqual(summary, {
    stubsRemoved: 1,
    stubsLeft: 0,
    checksAdded: 1,
    errorsChanged: [],
    exportsChanged: ["Paper", "Vault"],
  });
});

cases(
  "a use under a flag check needs no conversion",
  {
    "in an if": [use("if (vault.canLock) vault.lock(1);"), "if (isLockable(vault)) vault.lock(1)"],
    "after an early exit": [use("if (!vault.canLock) return; vault.lock(1);"), "if (!isLockable(vault)) return"],
    "in a callback": [use("[1].forEach((n) => vault.canLock && vault.lock(n));"), "isLockable(vault) && vault.lock(n)"],
    "on a value in an untyped object": [
      use("const app = { vault, go() { if (vault.canLock) vault.lock(1); } }; app.go();"),
      "if (isLockable(vault)) vault.lock(1)",
    ],
    "on a destructured prop": [
      `\nfunction Panel({ vault }: { vault: Vault }) { return vault.canLock && { click: () => vault.lock(1) }; }
      function use(vault: Vault) { const panel = Panel({ vault }); if (panel) panel.click(); }`,
      "return isLockable(vault) && {",
    ],
    "behind a helper that answers": [
      `\nfunction mayLock(vault: Vault): boolean { return vault.canLock; }${use("if (mayLock(vault)) vault.lock(1);")}`,
      "function mayLock(vault: Vault): vault is Lockable {",
    ],
    "behind a helper that throws": [
      `\nfunction demandLock(vault: Vault): void { if (!vault.canLock) throw new Error("no lock"); }${use("demandLock(vault); vault.lock(1);")}`,
      "function demandLock(vault: Vault): asserts vault is Lockable {",
    ],
    "in a switch": [
      use('switch (vault.canLock) { case true: vault.lock(1); break; case false: console.log("skip"); }'),
      "case isLockable(vault):",
    ],
  },
  ([code, expected]) => {
    const { text, summary } = withoutStubs(withVaults(code));
    assertHas(text, expected);
    assert.equal(summary.checksAdded, 0);
  },
);

const flagged = (member, steel, paper) =>
  vaults
    .replace("readonly canLock: boolean;", member)
    .replace("readonly canLock = true;", steel)
    .replace("readonly canLock = false;", paper);

cases(
  "other flags become guards",
  {
    "a question with an argument": [
      flagged(
        'supports(what: "open" | "lock"): boolean;',
        "supports(): boolean { return true; }",
        'supports(what: "open" | "lock"): boolean { return what === "open"; }',
      ),
      'vault.supports("lock")',
    ],
    "a list of features": [
      flagged(
        'readonly features: readonly ("open" | "lock")[];',
        'readonly features = ["open", "lock"] as const;',
        'readonly features = ["open"] as const;',
      ),
      'vault.features.includes("lock")',
    ],
    "a set of features": [
      flagged(
        "readonly features: ReadonlySet<string>;",
        'readonly features = new Set(["open", "lock"]);',
        'readonly features = new Set(["open"]);',
      ),
      'vault.features.has("lock")',
    ],
    "a mode": [
      flagged('readonly mode: "plain" | "locking";', 'readonly mode = "locking";', 'readonly mode = "plain";'),
      'vault.mode === "locking"',
    ],
    "an object of flags that a subclass spreads": [
      `${flagged(
        "flags(): { canLock: boolean; isHeavy: boolean };",
        "flags() { return { canLock: true, isHeavy: true }; }",
        "flags() { return { canLock: false, isHeavy: false }; }",
      )}export class Card extends Paper { flags() { return { ...super.flags(), isHeavy: true }; } }\n`,
      "vault.flags().canLock",
    ],
  },
  ([types, check]) => {
    const { text, summary } = withoutStubs(withVaults(use(`if (${check}) vault.lock(1);`), types));
    assertHas(text, `return ${check};`);
    assert.match(text, /if \(is\w+\(vault\)\) vault\.lock\(1\)/);
    assert.equal(summary.checksAdded, 0);
  },
);

cases(
  "a check that no guard can replace stays, and the use gets a conversion",
  {
    "a flag that has to be awaited": [
      "\nasync function use(vault: Vault) { if (await vault.canLock()) vault.lock(1); }",
      "if (await vault.canLock()) asLockable(vault).lock(1)",
      flagged("canLock(): Promise<boolean>;", "async canLock() { return true; }", "async canLock() { return false; }"),
    ],
    "a check of something else": [
      use('if (vault.open() === "steel") vault.lock(1);'),
      '=== "steel") asLockable(vault).lock(1)',
    ],
    "a field in a callback": [
      `\nclass Guard {
        constructor(private readonly vault: Vault) {}
        go() { if (!this.vault.canLock) return; [1].forEach((n) => this.vault.lock(n)); }
      }${use("new Guard(vault).go();")}`,
      "(n) => asLockable(this.vault).lock(n)",
    ],
    "a flag that says yes over a stub": [
      use("if (vault.canLock) vault.lock(1);"),
      "if (vault.canLock) asLockable(vault).lock(1)",
      vaults.replace("canLock = false", "canLock = true"),
    ],
  },
  ([code, expected, types]) => assertHas(withoutStubs(withVaults(code, types)).text, expected),
);

cases(
  "a check fails when the stub did",
  {
    "not on a path without the use": [
      use('console.log(vault.open(), Math.random() > 2 ? vault.lock(1) : "no");'),
      "? asLockable(vault).lock(1)",
    ],
    "without moving an argument that does nothing": [
      `\nconst twice = (n: number) => n * 2;${use("vault.lock(twice(Math.abs(2)));")}`,
      "asLockable(vault).lock(twice(Math.abs(2)));",
    ],
    "and reads a getter once": [
      use('const pool = { get next() { console.log("read"); return vault; } }; pool.next.lock(1);'),
      "asLockable(pool.next).lock(1)",
    ],
    "behind a cast": [use("(vault as Vault).lock(1);"), "asLockable(vault as Vault).lock(1)"],
  },
  ([code, expected]) => assertHas(withoutStubs(withVaults(code)).text, expected),
);

const rejecting = vaults
  .replace("lock(code: number): void;", "lock(code: number): Promise<void>;")
  .replace("lock(code: number): void {", "async lock(code: number): Promise<void> {")
  .replace("lock(): void {", "async lock(): Promise<void> {");

cases(
  "a stub that rejected gets a check where the caller would not notice a throw",
  { awaited: "await vault.lock(1);", "returned by an async function": "return vault.lock(1);" },
  (body) =>
    assertHas(
      withoutStubs(withVaults(`\nasync function use(vault: Vault) { ${body} }`, rejecting)).text,
      "asLockable(vault).lock(1)",
    ),
);

cases(
  "a use that no check fits keeps its stub",
  {
    "a bound method": [use('const lock = vault.lock.bind(vault); console.log("bound"); lock(1);'), /not called/],
    "a pattern": [use('const { lock } = vault; console.log("taken"); lock(1);'), /taken out of its object/],
    "an optional chain": [use("[vault].at(0)?.lock(1);"), /optional chain/],
    "a rejection that is caught": [
      use('return vault.lock(1).catch((error) => console.log("handled", String(error)));'),
      /does not await/,
      rejecting,
    ],
    "a rejection that waits": [
      '\nasync function use(vault: Vault) { const done = vault.lock(1); console.log("started"); await done; }',
      /does not await/,
      rejecting,
    ],
    "a rejection that is returned past a catch": [
      '\nasync function use(vault: Vault) { try { return vault.lock(1); } catch { console.log("never"); } }',
      /does not await/,
      rejecting,
    ],
    "a value that a dependency gets untyped": [
      `\ndeclare function pipe(sink: object): void;\nexport const later = () => pipe(new Paper());${use("console.log(vault.open());")}`,
      /A dependency gets this value untyped/,
    ],
    "a value that a dependency gets from a cast": [
      `\ndeclare function pipe(sink: object): void;\nexport const later = (held: unknown) => pipe(held as Vault);${use("console.log(vault.open());")}`,
      /A dependency gets this value untyped/,
    ],
    "a value that a dependency gets through a cast": [
      `\ndeclare function pipe(sink: object): void;\nexport const later = (held: Vault) => pipe(held as object);${use("console.log(vault.open());")}`,
      /A dependency gets this value untyped/,
    ],
    "a key on a cast": [
      use('const held: unknown = vault; ((key: "lock") => (held as Vault)[key](1))("lock"); console.log("on");'),
      /'lock' (may be among|is named by)/,
    ],
    "a function that unseen code gets": [
      `\ndeclare function send(work: (vault: Vault) => void): void;\nexport const later = () => send((vault: Vault) => vault.lock(1));${use("console.log(vault.open());")}`,
      /turned into text/,
    ],
  },
  ([code, reason, types]) => {
    const { files, reasons } = migrated(withVaults(code, types));
    assert.deepEqual(files, []);
    assert.match(reasons.join(), reason);
  },
);

cases(
  "the elements of an array are followed",
  {
    "through flatMap": ["[1].flatMap((n) => (n ? some() : [make()]))", 0],
    "through concat": ["some().concat(some())", 0],
    "to one that lacks it": ["[1].flatMap((n) => (n ? some() : [new Paper()]))", 1],
    "to a flatMap of single values": ["[1].flatMap((): Vault => new Paper())", 1],
    "to one that is appended": ["some().concat(new Paper())", 1],
  },
  ([array, checks]) => {
    const code = `
      function make(): Vault { return new Steel(); }
      function some(): Vault[] { return [1, 2].map(() => make()); }
      function all(): Vault[] { return ${array}; }
      function use(_: Vault) { all().forEach((vault) => vault.lock(1)); }`;
    assert.equal(withoutStubs(withVaults(code)).summary.checksAdded, checks);
  },
);

test("a parameter asks for the capability where every caller has it", () => {
  const { text, summary } = withoutStubs(
    withVaults(`
      function seal(vault: Vault) { vault.lock(1); }
      function sealTwice(vault: Vault) { seal(vault); seal(vault); }
      function use(vault: Vault) { sealTwice(new Steel()); console.log(vault.open()); }
    `),
  );
  assertHas(text, "seal(vault: Lockable)", "sealTwice(vault: Lockable)", "use(vault: Vault)");
  assertLacks(text, "asLockable");
  assert.equal(summary.checksAdded, 0);
});

cases(
  "an injected parameter keeps its type",
  { "with metadata": true, "without metadata": false },
  (emitDecoratorMetadata) => {
    const { text } = withoutStubs(
      `
      const Service = (): ClassDecorator => () => {};
      export abstract class Bell { abstract ring(): void; abstract mute(): void; }
      class Brass extends Bell { ring() { console.log("ring"); } mute() { console.log("mute"); } }
      export class Siren extends Bell { ring() { console.log("wail"); } mute(): void { throw new Error("Muting is not supported"); } }
      @Service() class Night { constructor(private readonly bell: Bell) {} fall() { this.bell.mute(); } }
      new Night(new Brass()).fall();
      `,
      { compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata } },
    );
    assertHas(text, "bell: Bell) {}");
    assert.match(text, /as\w+\(this\.bell\)\.mute\(\)/);
  },
);

cases(
  "uses in a row",
  {
    "share one check": ["vault.lock(1); console.log(1); vault.lock(2); if (vault.open()) vault.lock(3);", 1],
    "share none that would come before an effect": [
      "console.log(console.log(1), vault.lock(1)); vault.lock(2); vault.lock(3);",
      3,
    ],
    "share none that may not be needed": [
      "if (vault.open() === 'steel') vault.lock(1); vault.open() && vault.lock(2); vault.lock(3);",
      3,
    ],
    "share none on a variable that changes": ["vault.lock(1); vault = new Paper(); vault.lock(2); vault.lock(3);", 3],
  },
  ([code, checks]) => assert.equal(withoutStubs(withVaults(use(code))).summary.checksAdded, checks),
);

test("one check where a value enters a class is offered, and made only when it is picked", () => {
  const source = (given) => `${vaults}class Bank {
  private vault: Vault;
  constructor(vault: Vault) { this.vault = vault; }
  ${["close", "a", "b", "c", "d"].map((name) => `${name}() { this.vault.lock(1); }`).join("\n  ")}
}
const kinds: (new () => Vault)[] = [${given}];
for (const kind of kinds) new Bank(new kind()).close();
`;
  const each = withoutStubs(source("Steel, Paper"));
  assert.equal(each.summary.checksAdded, 5);
  assert.match(each.notes.join(), /Bank\.vault is checked at 5 uses/);
  const once = withoutStubs(source("Steel, Paper"), { choices: { picked: ["Bank.vault"] } });
  assertHas(once.text, "private vault: Lockable;", "this.vault = asLockable(vault);");
  assert.equal(once.summary.checksAdded, 1);
});

cases(
  "add-guard",
  {
    "checks a call": [use("vault.‸lock(1);"), "asLockable(vault).lock(1)"],
    "needs no flag": [use("vault.‸lock(1);"), '.lock === "function"', vaults.replace(/.*canLock.*\n/g, "")],
  },
  ([code, expected, types]) =>
    assertHas(migrated(withVaults(code, types), { id: "add-guard", target: "" }).text, expected),
);

test("a call keeps its stub where a check that fails first would leave out an assignment", () => {
  const { summary, reasons } = migrated(
    withVaults(
      "let turn = 0;\nfunction use(vault: Vault) { try { vault.lock(turn++); } finally { console.log(turn); } }",
    ),
  );
  assert.equal(summary.stubsRemoved, 0);
  assert.match(reasons.join(), /an argument that assigns/);
});

test("a check proves nothing of a path whose unnamed type hides a getter", () => {
  const { summary } = migrated(
    withVaults(`
      function use(vault: Vault) {
        let reads = 0;
        const box: { readonly held: Vault } = { get held() { return reads++ === 0 ? new Steel() : vault; } };
        if (box.held.canLock) box.held.lock(1);
      }`),
  );
  assert.equal(summary.checksAdded, 1);
});

test("a member that reflection gives to one value shares no check with its neighbours", () => {
  const { summary } = migrated(`
    interface Log { name(): string; write(): string; flush(): string }
    class Disk implements Log { name() { return "disk"; } write() { return "written"; } flush() { return "flushed"; } }
    class Cdn implements Log {
      name() { return "cdn"; }
      write(): string { throw new Error("Not supported"); }
      flush(): string { throw new Error("Not supported"); }
    }
    const patched = new Cdn();
    Object.assign(patched, { write: () => "late" });
    const logs: Log[] = [new Disk(), patched];
    for (const log of logs) console.log(log.write());
    export const later = () => logs.map((log) => log.flush());`);
  assert.deepEqual([summary.stubsRemoved, summary.checksAdded], [1, 1]);
});

cases(
  "a guard for a class with private members can be written though the class returns 'this'",
  {
    "in a written type": "on(): this { this.#count++; return this; }",
    "in an inferred one": "on() { this.#count++; return this; }",
  },
  (fluent) => {
    const { text } = withoutStubs(`
      export class Emitter { #count = 0; ${fluent} }
      export abstract class Safe extends Emitter { abstract open(): string; abstract lock(): void }
      export class Steel extends Safe { open() { return "steel"; } lock() { console.log("locked"); } }
      export class Paper extends Safe { open() { return "paper"; } lock(): void { throw new Error("Not supported"); } }
      for (const safe of [new Steel(), new Paper()] as Safe[]) try { safe.on().lock(); } catch (error) { console.log(String(error)); }`);
    assertHas(text, 'safe as Partial<Pick<LockableSafe, "lock">>');
  },
);

test("a value from an ambient declaration, or from a signature with no known body, is not proved", () => {
  const sources = {
    "declare function make(): Vault;": "make()",
    "declare class Host { make(): Vault }": "new Host().make()",
    "declare class Host { get made(): Vault }": "new Host().made",
    "declare let made: Vault; export const reset = () => { made = new Steel(); };": "made",
    "abstract class Host { abstract make(): Vault } declare const host: Host;": "host.make()",
    "declare namespace host { function make(): Vault }": "host.make()",
    "interface Make { (): Vault } const make: Make = () => new Paper();": "make()",
    "const host: { make(): Vault } = JSON.parse('');": "host.make()",
    "interface Host { make(): Vault } declare const host: Host;": "host.make()",
    "interface Host { make(): Vault } class Own implements Host { make() { return new Steel(); } } declare const host: Host;":
      "host.make()",
  };
  for (const [declarations, value] of Object.entries(sources)) {
    const { after } = attempt("migrate", `${vaults}${declarations}\n${value}.lock(1);\n`, "--all");
    assertHas(after["main.ts"], `asLockable(${value}).lock(1);`);
  }
});

test("the result of a signature is proved by the bodies behind it", () => {
  const host = `interface Host { make(): Vault }
    class Own implements Host { make(): Vault { return new Steel(); } }
    const host: Host = new Own();
    host.make().lock(1);`;
  assert.equal(withoutStubs(vaults + host).summary.checksAdded, 0);
});
