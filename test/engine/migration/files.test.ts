import assert from "node:assert/strict";
import { test } from "node:test";
import { cases } from "../../support/cases";
import { migrated, vaults, withoutStubs, withVaults } from "../../support/migrated";
import { assertHas, assertLacks, attempt, refactored } from "../../support/project";

const [contract, classes] = vaults.split(/(?=export class Steel)/);
const main = (imports) => withVaults("\nfunction use(vault: Vault) { vault.lock(1); }", imports);
const implementers = `import type { Vault } from "./vault.js";\n${classes}`;
const direct = 'import type { Vault } from "./vault.js";\nimport { Paper, Steel } from "./vaults.js";\n';

test("new names join the barrels that export the contract, and are imported from there", () => {
  const { after } = withoutStubs({
    "bank/vault.ts": contract,
    "bank/vaults.ts": implementers,
    "bank/index.ts": 'export type { Vault } from "./vault.js";\nexport * from "./vaults.js";\n',
    "entry.ts": 'export { type Vault, Steel } from "./bank/index.js";\n',
    "main.ts": main('import { Paper, Steel, type Vault } from "./bank/index.js";\n'),
  });
  assertHas(
    after["bank/index.ts"],
    'export type { Lockable, Vault } from "./vault.js";\nexport { asLockable, isLockable } from "./vault.js";',
  );
  assertHas(after["entry.ts"], "Lockable,", "asLockable", "isLockable");
  assertHas(after["main.ts"], 'import { asLockable, Paper, Steel, type Vault } from "./bank/index.js";');
});

test("a guard for an optional method comes through the barrel too", () => {
  const { after } = migrated(
    {
      "post/carrier.ts":
        "export interface Carrier { send(): void; trace?(): string; }\nexport class Bike implements Carrier { send() {} }\n",
      "post/index.ts": 'export { Bike, type Carrier } from "./carrier.js";\n',
      "main.ts":
        'import { Bike, type Carrier } from "./post/index.js";\nconst find = (carrier: Carrier) => (carrier.trace ? carrier.trace() : "lost");\nconsole.log(find(new Bike()));\n',
    },
    { target: "Carrier" },
  );
  assertLacks(after["main.ts"], "carrier.js", "carrier.trace ?");
});

test("helpers get a module of their own where loading the contract's would run code", () => {
  const { after, files } = withoutStubs({
    "vault.ts": `// Copyright the bank\n\n${contract.replaceAll(";", "")}console.log('loaded')\n`,
    "vaults.ts": implementers,
    "main.ts": main(direct),
  });
  assert.deepEqual(
    files.filter(({ created }) => created).map(({ fileName }) => fileName),
    ["/project/vault-capabilities.ts"],
  );
  assert.match(
    after["vault-capabilities.ts"],
    /^\/\/ Copyright the bank\n\nimport type \{ Lockable, Vault \} from '.\/vault.js'\n\nexport function isLockable[^]*return vault\n\}\n$/,
  );
});

test("a new import goes through the alias that the file uses", () => {
  const sources = {
    "lib/vault.ts": `console.log("loaded");\n${vaults}`,
    "lib/code.ts": "export const code = 1;\n",
    "app/use.ts": `import { code } from "@/lib/code";\nimport type { Vault } from "@/lib/vault";\nexport const all: Vault[] = [];\nall.push(JSON.parse(""));\nall[0].lock(code);\n`,
  };
  const { after } = attempt("add-guard", sources, "--all", { compilerOptions: { paths: { "@/*": ["./*"] } } });
  assertHas(after["app/use.ts"], 'from "@/lib/vault-capabilities"');
  sources["app/use.ts"] = sources["app/use.ts"].replace("@/lib/code", "../lib/code");
  const typesOnly = attempt("add-guard", sources, "--all", { compilerOptions: { paths: { "@/*": ["./*"] } } });
  assertHas(typesOnly.after["app/use.ts"], 'from "../lib/vault-capabilities"');
});

test("an alias that stands for whole packages is not followed by a path", () => {
  const sources = {
    "packages/bank/src/lib/vault.ts": `console.log("loaded");\n${vaults}`,
    "packages/clock/src/index.ts": "export const now = 1;\n",
    "packages/bank/src/app/use.ts": `import { now } from "@all/clock";\nimport type { Vault } from "../lib/vault";\nexport const all: Vault[] = [];\nall.push(JSON.parse(""));\nall[0].lock(now);\n`,
  };
  const { after } = attempt("add-guard", sources, "--all", {
    compilerOptions: { paths: { "@all/*": ["./packages/*/src"] } },
  });
  assertHas(after["packages/bank/src/app/use.ts"], 'from "../lib/vault-capabilities"');
});

test("an error class is imported, or exported first, so that handlers still know it", () => {
  const { after } = withoutStubs({
    "vault.ts": contract,
    "errors.ts": "export class Unlockable extends Error { name = 'Unlockable'; }\n",
    "vaults.ts": `import { Unlockable } from "./errors.js";\n${implementers.replace("RangeError", "Unlockable")}`,
    "main.ts": main(direct),
  });
  assertHas(after["vault.ts"], "import { Unlockable } from", "throw new Unlockable(");
  assertLacks(after["vaults.ts"], "errors.js");
  const hidden = `${implementers.replace("RangeError", "Unlockable")}class Unlockable extends Error { name = 'Unlockable'; }\n`;
  assertHas(
    withoutStubs({ "vault.ts": contract, "vaults.ts": hidden, "main.ts": main(direct) }).text,
    "export class Unlockable",
  );
});

test("a check whose error comes from a module that runs code stands in the file that has loaded it", () => {
  const { after } = withoutStubs({
    "vault.ts": contract,
    "errors.ts": 'console.log("errors");\nexport class Unlockable extends Error {}\n',
    "vaults.ts": `import { Unlockable } from "./errors.js";\n${implementers.replace("RangeError", "Unlockable")}export const known = Unlockable;\n`,
    "main.ts": main(direct),
  });
  assertHas(after["main.ts"], "function asLockable", "throw new Unlockable(");
});

test("the parts of an internal contract are internal", () => {
  const internal = vaults.replace("export interface", "/**\n * Ours alone.\n * @internal\n */\nexport interface");
  assertHas(
    refactored("split-interface", internal, "Vault"),
    "* @internal\n */\nexport interface VaultCore",
    "* @internal\n */\nexport interface Lockable",
  );
  const { text } = withoutStubs(withVaults("\nfunction use(vault: Vault) { vault.lock(1); }", internal));
  assertHas(text, "* @internal\n */\nexport interface Lockable", "* @internal\n */\nexport function asLockable");
});

test("paired comments and headings outlive the member below them", () => {
  const marked = vaults.replace(
    / {2}lock\(\): void.*\n/,
    (stub) =>
      `\n  // Locking\n\n  /* eslint-disable no-throw */\n  // #region stubs\n  // Its own.\n${stub}  // #endregion\n  /* eslint-enable no-throw */\n\n  tear() {}\n`,
  );
  const { text } = withoutStubs(`${marked}console.log(new Paper().open());\n`, { id: "remove-stubs" });
  assertHas(
    text,
    "  // Locking\n\n  /* eslint-disable no-throw */\n  // #region stubs\n  // #endregion\n  /* eslint-enable no-throw */\n\n  tear() {}",
  );
});

cases(
  "a module whose exports are listed gets no new one",
  {
    migrate: "function use(vault: Vault) { vault.lock(1); }",
    "narrow-check": "function use(vault: Vault) { if (vault.canLock) vault.lock(1); }",
  },
  (code, id) => {
    const listing = 'import * as all from "./index.js";\nconsole.log(Object.keys(all).join());\n';
    const { files } = migrated(
      {
        "vault.ts": vaults,
        "index.ts": 'export * from "./vault.js";\n',
        "main.ts": withVaults(`\n${code}`, `import { Paper, Steel, type Vault } from "./index.js";\n${listing}`),
      },
      { id },
    );
    assert.ok(files.length > 0);
  },
);

test("a stub's own error class stays for the conversion that is copied into its file", () => {
  const own = implementers
    .replace("RangeError", "PaperError")
    .replace("export class Steel", "class PaperError extends Error {}\n$&");
  const { after } = withoutStubs({
    "vault.ts": contract,
    "main.ts": withVaults("\nfunction use(vault: Vault) { vault.lock(1); }", own),
  });
  assertHas(after["main.ts"], "class PaperError", "function asLockable", "throw new PaperError");
});

test("a getter's stub stays where a write by reflection would meet it", () => {
  const { summary, reasons } = migrated(`
    interface Meter { name(): string; readonly level: number }
    class Dial implements Meter { name() { return "dial"; } get level() { return Date.now() > 0 ? 1 : 0; } }
    class Lamp implements Meter { name() { return "lamp"; } get level(): number { throw new Error("Not supported"); } }
    try { Object.assign(new Lamp(), { level: 2 }); } catch { console.log("refused"); }
    console.log(new Dial().level);`);
  assert.equal(summary.stubsRemoved, 0);
  assert.match(reasons.join(), /'level' may be among the keys/);
});
