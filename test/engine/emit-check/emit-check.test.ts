// The edits here are written out, so that the check is tried on what no refactoring would write.
import assert from "node:assert/strict";
import { undeclaredChangeIn } from "../../../src/engine/editing/emit-check";
import { cases } from "../../support/cases";
import { vaults } from "../../support/migrated";
import { load } from "../../support/project";

const migration = ["stubs", "functions", "conversions", "guards"];
const helpers = `
export interface Lockable extends Vault { lock(code: number): void }
export function isLockable(vault: Vault): vault is Lockable { return vault.canLock; }
export function asLockable(vault: Vault): Lockable { if (!isLockable(vault)) throw new Error("no"); return vault; }
export function other(vault: Vault): Vault { console.log("seen"); return new Steel(); }
`;
const others = {
  "setup.ts": "console.log(1);\nexport const a = 1;",
  "more.ts": "console.log(2);\nexport const b = 2;",
};
const use = (body) => `${vaults}${helpers}export function use(vault: Vault, next: () => number) { ${body} }\n`;

function changeBetween(before, after, allowed = migration) {
  const models = [before, after].map((text) => load({ ...others, "main.ts": text }).model);
  return undeclaredChangeIn(models, "/project/main.ts", allowed);
}

cases(
  "a declared change passes, and only if it is declared",
  {
    "a stub goes": [vaults, vaults.replace(/ {2}lock\(\): void.*\n/, "")],
    "a helper comes": [vaults, vaults + helpers],
    "a value gets a conversion": [use("vault.lock(next());"), use("asLockable(vault).lock(next());")],
    "a check becomes its guard": [
      use("if (vault.canLock) vault.lock(1);"),
      use("if (isLockable(vault)) vault.lock(1);"),
    ],
  },
  ([before, after]) => {
    assert.equal(changeBetween(before, after), undefined);
    assert.notEqual(changeBetween(before, after, []), undefined);
  },
);

const imports = 'import { a } from "./setup";\nimport { b } from "./more";\nconsole.log(a, b);\n';

cases(
  "a migration is rejected where",
  {
    "a member that works goes": [vaults, vaults.replace(/ {2}lock\(code.*console.*\n/, ""), /lock\(code\).* would go/],
    "a value goes through a function that is no conversion": [
      use("vault.lock(1);"),
      use("other(vault).lock(1);"),
      /would become `other\(vault\)`/,
    ],
    "an argument is moved": [
      use("vault.lock(next());"),
      use("const code = next(); asLockable(vault).lock(code);"),
      /would be new/,
    ],
    "a literal is hoisted": [
      "export class Box { items = { count: 0 }; }",
      "const items = { count: 0 };\nexport class Box { items = items; }",
      /would be new/,
    ],
    "a guard asks something else": [
      use('if (vault.open() === "steel") vault.lock(1);'),
      use("if (isLockable(vault)) vault.lock(1);"),
      /would become/,
    ],
    "a text changes": ['console.log("{@link A.b}");', 'console.log("{@link B.b}");', /would become/],
    "modules change places": [imports, imports.replace(/(.*\n)(.*\n)/, "$2$1"), /another order/],
    "an import lands above a directive": [
      '"use client";\nexport const c = 1;',
      'import { a } from "./setup";\n"use client";\nexport const c = 1;\nexport function f() { return a; }',
      /directive/,
    ],
    "an alias that only types came through is loaded": [
      'import type { T } from "~/setup";\nexport type U = T;',
      'import { a, type T } from "~/setup";\nexport type U = T;\nexport function f() { return a; }',
      /no code loads such a module/,
    ],
  },
  ([before, after, reason]) => assert.match(changeBetween(before, after) ?? "accepted", reason),
);

cases(
  "a call is skipped",
  {
    "by an optional call": ["vault.lock(1 + 2);", "vault.lock?.(1 + 2);", true],
    "by a check that was there": [
      "if (vault.canLock) next(); vault.lock(1);",
      "if (vault.canLock) next(); if (vault.canLock) vault.lock(1);",
      true,
    ],
    "but not with another operator": ["vault.lock(1 + 2);", "vault.lock?.(1 - 2);", false],
    "but not with another argument": ["vault.lock(1);", "vault.lock?.(2);", false],
  },
  ([before, after, passes]) => assert.equal(changeBetween(use(before), use(after), ["skips"]) === undefined, passes),
);

cases(
  "a member may get a new body",
  {
    "where it was empty": ["", true],
    "but not where it worked, though it called nothing": ["this.count = 1;", false],
  },
  ([body, passes]) => {
    const meter = (text) => `export class Meter { count = 0; reset(): void { ${text} } }`;
    assert.equal(changeBetween(meter(body), meter("this.count = 2;"), ["members"]) === undefined, passes);
  },
);
