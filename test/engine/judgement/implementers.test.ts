// Implementers that are no class or plain literal, and errors that only look like stubs.
import assert from "node:assert/strict";
import { cases } from "../../support/cases";
import { errorsOf, explained, findings, refusal } from "../../support/project";

const shop = `
export interface Shop { buy(): string; rent(): string }
export const store: Shop = { buy: () => "b", rent: () => "r" };
`;
const no = `{ throw new Error("Renting is not supported"); }`;
const module = `export function buy() { return "b"; }\nexport function rent(): string ${no}`;
const using = (code) => `import type { Shop } from "./shop";\n${code}`;

function stubsIn(sources) {
  assert.deepEqual(errorsOf(sources), []);
  return findings(sources).flatMap(({ rule, symbol, kind }) =>
    rule.id === "throwing-stub" ? `${symbol} ${kind}` : [],
  );
}

cases(
  "an implementer that is shown, and that no edit changes",
  {
    "a module in a folder": [
      { "kiosk/index.ts": module, "main.ts": using(`import * as k from "./kiosk";\nexport const all: Shop[] = [k];`) },
      "kiosk",
    ],
    "a module that is loaded late": [
      { "kiosk.ts": module, "main.ts": using(`export const load: () => Promise<Shop> = () => import("./kiosk");`) },
      "kiosk",
    ],
    "a module that an async function returns": [
      {
        "kiosk.ts": module,
        "main.ts": using(`export async function load(): Promise<Shop> { return await import("./kiosk"); }`),
      },
      "kiosk",
    ],
    "a module that is loaded into a constant": [
      {
        "kiosk.ts": module,
        "main.ts": using(
          `export async function load(): Promise<Shop> { const k = await import("./kiosk"); return k; }`,
        ),
      },
      "kiosk",
    ],
    "a module that exports another's functions": [
      {
        "parts.ts": module,
        "kiosk.ts": `export * from "./parts";`,
        "main.ts": using(`import * as kiosk from "./kiosk";\nexport const shop = kiosk satisfies Shop;`),
      },
      "kiosk",
    ],
    "a module that a barrel names": [
      {
        "kiosk.ts": module,
        "all.ts": `export * as kiosk from "./kiosk";`,
        "main.ts": using(`import { kiosk } from "./all";\nexport const shop: Shop = kiosk;`),
      },
      "kiosk",
    ],
    "a namespace": [{ "main.ts": using(`namespace Kiosk { ${module} }\nexport const shop: Shop = Kiosk;`) }, "Kiosk"],
    "a function with members": [
      {
        "main.ts": using(
          `function kiosk() {}\nkiosk.buy = () => "b";\nkiosk.rent = () => ${no};\nexport const shop: Shop = kiosk;`,
        ),
      },
      "kiosk",
    ],
    "an object that is filled in": [
      {
        "main.ts": using(
          `export function open() { const kiosk = {} as Shop; kiosk.buy = () => "b"; kiosk.rent = () => ${no}; return kiosk; }`,
        ),
      },
      "kiosk in open",
    ],
    "the static side of a class": [
      {
        "main.ts": using(
          `class Kiosk { static buy() { return "b"; } static rent(): string ${no} }\nexport const shop: Shop = Kiosk;`,
        ),
      },
      "Kiosk",
    ],
  },
  ([files, name]) => {
    const sources = { "shop.ts": shop, ...files };
    assert.deepEqual(stubsIn(sources), [`${name}.rent unsupported`]);
    const { support } = explained(sources, "Shop").implementers.find((one) => one.name === name);
    assert.deepEqual(support, { buy: "implemented", rent: "stub" });
    assert.match(refusal("migrate", sources, "Shop"), /rent/);
  },
);

cases(
  "stubs",
  {
    "in a frozen literal": [
      `${shop}export const kiosk: Shop = Object.freeze({ buy: () => "b", rent(): string ${no} });`,
      ["kiosk.rent unsupported"],
    ],
    "in a frozen constant with no type, which is given as the contract later": [
      `${shop}const kiosk = Object.freeze({ buy: () => "b", rent(): string ${no} });\nexport const all: Shop[] = [kiosk];`,
      ["kiosk.rent unsupported"],
    ],
    "in a plain constant with no type, which is passed as the contract": [
      `${shop}const kiosk = { buy: () => "b", rent(): string ${no} } as const;\nconst visit = (one: Shop) => one.buy();\nvisit(kiosk);`,
      ["kiosk.rent unsupported"],
    ],
    "not in a constant that only looks like the contract": [
      `${shop}export const kiosk = Object.freeze({ buy: () => "b", rent(): string ${no} });\nconsole.log(kiosk);`,
      [],
    ],
    "in a literal that is put onto a function": [
      `${shop}export const kiosk: Shop = Object.assign(() => 1, { buy: () => "b", rent(): string ${no} });`,
      ["kiosk.rent unsupported"],
    ],
    "under an enum key in a literal": [
      `enum Op { Rent = "rent" }${shop}export const kiosk: Shop = { buy: () => "b", [Op.Rent]() ${no} };`,
      ["kiosk.rent unsupported"],
    ],
    "in a static member that hides a working one": [
      `export class Shape { static parse() { return "s"; } } export class Blob extends Shape { static parse(): string ${no} }`,
      ["Blob.parse unsupported"],
    ],
    "in a class that is named for failing": [
      `${shop}export class BrokenShop implements Shop { buy() { return "b"; } rent(): string { throw new Error("No"); } }`,
      ["BrokenShop.rent intended"],
    ],
    "of the same kind whatever a fake does": [
      {
        "token.ts": `export class Token { sign(): string { throw new Error("not implemented"); } }
          export class Mail extends Token { override sign() { return "m" + Date.now(); } }`,
        "token.test.ts": `import type { Token } from "./token";
          export class Fake implements Token { sign(): string { throw new Error("Method not implemented."); } }`,
      },
      ["Token.sign abstract"],
    ],
    "in a handler": [
      `interface Options { onError(code: number): void } export const options: Options = { onError(code) { throw new Error("code " + code); } };`,
      ["options.onError intended"],
    ],
    "with an error that only callers of this member catch": [
      `${shop}class Moved extends Error {}
      export const kiosk: Shop = { buy: () => "b", rent() { throw new Moved("/store"); } };
      export function visit(shop: Shop) { try { return shop.rent(); } catch (error) { return error instanceof Moved; } }`,
      ["kiosk.rent intended"],
    ],
    "in an abstract class with no subclass in sight": [
      `${shop}export abstract class Kiosk implements Shop { buy() { return "b"; } rent(): string ${no} }`,
      ["Kiosk.rent default"],
    ],
    "none in a module that is no contract": [
      { "kiosk.ts": module, "main.ts": `import * as kiosk from "./kiosk";\nkiosk.buy();` },
      [],
    ],
    "none in a member that is assigned again": [
      `${shop}export function open(): Shop { const kiosk = () => 1; kiosk.buy = () => "b"; kiosk.rent = (): string => ${no}; if (Date.now()) kiosk.rent = () => "r"; return kiosk; }`,
      [],
    ],
    "none in a static throw helper": [
      `export class Errors { static unsupported(what: string) { throw new Error(what + " is not supported"); } } export class More extends Errors {}`,
      [],
    ],
    "none in a thrown response": [
      `${shop}declare function moved(to: string): { status: number };
      export const kiosk: Shop = { buy: () => "b", rent() { throw moved("/store"); } };`,
      [],
    ],
    "one where the shared error depends on a mode": [
      `${shop}export class Stall implements Shop { constructor(private readonly sells: boolean) {} buy() { return "b"; } rent() { if (this.sells) throw new Error("Sales only"); return "r"; } }
      export class Kiosk implements Shop { buy() { return "b"; } rent(): string { throw new Error("Sales only"); } }`,
      ["Kiosk.rent unsupported"],
    ],
  },
  ([sources, expected]) => assert.deepEqual(stubsIn(sources), expected),
);
