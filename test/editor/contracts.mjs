/**
 * A contract with many stubs: implementer `i` stubs the `i % 4`th quarter of the members, and the first lacks nothing.
 * With `distinct`, implementer `i` does nothing for member `i`, so that no two are alike.
 */
export function contractSource(name, members, implementers, distinct = false) {
  const numbers = (count) => Array.from({ length: count }, (_, index) => index);
  const verbs = ["read", "write", "watch", "lock"];
  const quarterOf = (member) => Math.floor((member * verbs.length) / members);
  const methodOf = (member) => `${verbs[quarterOf(member)]}Part${member}(): number`;
  const bodyOf = (implementer, member) =>
    distinct && member === implementer
      ? "return 0;"
      : implementer > 0 && implementer % verbs.length === quarterOf(member)
        ? 'throw new Error("Not supported");'
        : `return ++this.calls + ${member};`;
  const classes = numbers(implementers).map((implementer) => [
    `export class Remote${name}${implementer} implements ${name} {`,
    "  private calls = 0;",
    ...numbers(members).map((member) => `  ${methodOf(member)} { ${bodyOf(implementer, member)} }`),
    "}",
  ]);
  const signatures = numbers(members).map((member) => `  ${methodOf(member)};`);
  return [`export interface ${name} {`, ...signatures, "}", ...classes.flat(), ""].join("\n");
}

/**
 * A contract whose implementer is picked at run time, so that uses of `lock` need checks, five of them on one field.
 * Its module runs code, so the helpers need a new file. `seal` has to stay, since `any` spells it.
 */
export const bankFiles = {
  "vault.ts": `export interface Vault {
  open(): string;
  lock(code: number): void;
  seal(): void;
}
console.log("loaded");
`,
  "vaults.ts": `import type { Vault } from "./vault.js";
export class Steel implements Vault {
  open(): string { return "steel"; }
  lock(code: number): void { console.log(code); }
  seal(): void { console.log("sealed"); }
}
export class Tin implements Vault {
  open(): string { return "tin"; }
  lock(code: number): void { console.log(-code); }
  seal(): void { throw new Error("Sealing is not supported"); }
}
export class Paper implements Vault {
  open(): string { return "paper"; }
  lock(): void { throw new Error("Locking is not supported"); }
  seal(): void { throw new Error("Sealing is not supported"); }
}
`,
  "bank.ts": `import type { Vault } from "./vault.js";
import { Paper, Steel } from "./vaults.js";
export class Bank {
  private vault: Vault;
  constructor(vault: Vault) {
    this.vault = vault;
  }
${[1, 2, 3, 4, 5].map((code) => `  close${code}(): void { this.vault.lock(${code}); }`).join("\n")}
}
const kinds: (new () => Vault)[] = [Steel, Paper];
for (const kind of kinds) new Bank(new kind()).close1();
for (const kind of kinds) (new kind() as any).seal("<img src=x>");
`,
};

/** One capability of four members, for which no good name can be found. */
export function tabSource() {
  const members = ["metrics", "resize", "openTools", "captureHeap"];
  const kind = (name, body) =>
    `export class ${name} implements Tab {\n  title(): string { return "${name}"; }\n${members.map((member) => `  ${member}(): void { ${body} }\n`).join("")}}\n`;
  const contract = `export interface Tab {\n  title(): string;\n${members.map((member) => `  ${member}(): void;\n`).join("")}}\n`;
  const working = ["Window", "Popup", "Sheet"].map((name) => kind(name, "console.log(this);"));
  return [contract, ...working, kind("Remote", 'throw new Error("Not supported");')].join("");
}
