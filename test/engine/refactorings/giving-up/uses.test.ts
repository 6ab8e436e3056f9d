import assert from "node:assert/strict";
import { test } from "node:test";
import { cases } from "../../../support/cases";
import { migrated, vaults, withoutStubs, withVaults } from "../../../support/migrated";
import { assertHas, assertLacks } from "../../../support/project";

const use = (body) => `\nfunction use(vault: Vault) { ${body} }`;

test("a call that can arrive gets a conversion that throws the stub's own error", () => {
  const { text, summary } = withoutStubs(withVaults(use("vault.lock(1);")));
  assertHas(
    text,
    "export interface Vault {\n  readonly canLock: boolean;\n  open(): string;\n}",
    "export interface Lockable extends Vault {\n  lock(code: number): void;\n}",
    'export function isLockable<T extends Vault>(vault: T): vault is T & Lockable {\n  return "lock" in vault;\n}',
    'if (!isLockable(vault)) {\n    throw new RangeError("Paper does not support locking");\n  }\n  return vault;',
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
    "after an argument with an effect": [
      `\nfunction next(): number { console.log("next"); return 7; }${use("vault.lock(next());")}`,
      "const code = next();",
    ],
    "after an argument that cannot be moved": [
      `\nlet turn = 0;${use("try { console.log([vault.lock(++turn)]); } finally { console.log(turn); }")}`,
      "[lockOn(vault)(++turn)]",
    ],
    "without moving an argument that does nothing": [
      `\nconst twice = (n: number) => n * 2;${use("vault.lock(twice(Math.abs(2)));")}`,
      "asLockable(vault).lock(twice(Math.abs(2)));",
    ],
    "not when the method is only bound": [
      use('const lock = vault.lock.bind(vault); console.log("bound"); lock(1);'),
      "lockOf(vault).bind(vault)",
    ],
    "not when it is taken out by a pattern": [
      use('const { lock } = vault; console.log("taken"); lock(1);'),
      "const lock = lockOf(vault)",
    ],
    "not on a missing value": [
      use(
        "const none = vault.open() === 'x' ? vault : undefined; none?.lock(1); console.log('on'); [vault].at(0)?.open(); vault?.lock(2);",
      ),
      "(none && asLockable(none))?.lock(1)",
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
  "a stub that rejected still rejects",
  {
    "where the caller catches": [
      use('return vault.lock(1).catch((error) => console.log("handled", String(error)));'),
      "lockOn(vault)(1).catch(",
    ],
    "where the promise waits": [
      '\nasync function use(vault: Vault) { const done = vault.lock(1); console.log("started"); await done; }',
      "lockOn(vault)(1)",
    ],
    "and a conversion will do where it is awaited": [
      "\nasync function use(vault: Vault) { await vault.lock(1); }",
      "await asLockable(vault).lock(1)",
    ],
    "but not where it is returned past a catch": [
      '\nasync function use(vault: Vault) { try { return vault.lock(1); } catch { console.log("never"); } }',
      "return lockOn(vault)(1)",
    ],
  },
  ([code, expected]) => assertHas(withoutStubs(withVaults(code, rejecting)).text, expected),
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
    "leaves a bound method to fail when it is called": [
      use('const f = vault.‸lock.bind(vault); console.log("bound"); f(1);'),
      "lockOf(vault)",
    ],
    "keeps a rejection": [
      use('const done = vault.‸lock(1); console.log("started"); return done;'),
      "lockOn(vault)(1)",
      rejecting,
    ],
    "needs no flag": [use("vault.‸lock(1);"), 'return "lock" in vault', vaults.replace(/.*canLock.*\n/g, "")],
  },
  ([code, expected, types]) =>
    assertHas(migrated(withVaults(code, types), { id: "add-guard", target: "" }).text, expected),
);
