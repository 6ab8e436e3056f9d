import assert from "node:assert/strict";
import { test } from "node:test";
import { errorFixed, fixRefusal } from "../../support/error-fixes";
import { attempt, dedent, outputOf, outputOfScripts, emitOf } from "../../support/project";

const id = "use-capability";

const declarations = `
  export interface Oven { bake(dish: string): string }
  export interface SteamOven extends Oven { steam(): string; tray(): Oven; readonly water: number }
  export interface CleaningOven extends Oven { clean(): string }
  export interface Grill extends Oven { grill(): string }
  export declare function isSteamOven(oven: Oven): oven is SteamOven;
  export declare function asSteamOven(oven: Oven): SteamOven;
  export declare function asCleaningOven(oven: Oven): CleaningOven;
  export declare function withGrill(oven: Oven): Grill;
  export declare class Deck implements Oven { bake(dish: string): string }
  export declare function combi(): SteamOven & CleaningOven;
  export declare function ovenFor(kind: string): Oven;`;
const script = `
  exports.isSteamOven = (oven) => typeof oven.steam === "function";
  const as = (member) => (oven) => { if (!oven[member]) throw new Error(member + " is not supported"); return oven; };
  exports.asSteamOven = as("steam");
  exports.asCleaningOven = as("clean");
  exports.combi = () => ({ bake: (dish) => dish, steam: () => "steam", clean: () => "clean", tray: exports.combi, water: 2 });
  exports.ovenFor = (kind) => (kind === "deck" ? { bake: (dish) => dish } : exports.combi());`;

const header = `import { combi, type Oven, ovenFor } from "ovens";\n`;
const using = (main, more = {}) => ({
  "node_modules/ovens/package.json": `{ "name": "ovens", "types": "index.d.ts" }`,
  "node_modules/ovens/index.d.ts": declarations,
  "main.ts": `${header}${dedent(main)}\nvoid [combi, ovenFor];\nexport type { Oven };\n`,
  ...more,
});
const bodyOf = (files) => files["main.ts"].replace(/^.*\n|\nvoid \[[^]*$/g, "").trim();

/** The compiler writes JavaScript in spite of the error, so the user's code runs before the fix too. */
function printed(sources) {
  const scripts = emitOf(sources, { compilerOptions: { module: "commonjs" } });
  return outputOfScripts({ ...scripts, "/project/ovens.js": script });
}

function fixed(main, more, settings) {
  const before = using(main, more);
  const after = errorFixed(id, before, "--all", settings);
  assert.notDeepEqual(printed(before), []);
  assert.deepEqual(printed(after), printed(before));
  assert.doesNotMatch(bodyOf(after), /\bas \w|\bany\b/);
  return bodyOf(after);
}

test("a user of a package asks where all callers are known, and converts elsewhere", () => {
  const after = fixed(`
    function baguette(oven: Oven): string { return oven.steam() + oven.bake("baguette"); }
    console.log(baguette(combi()), ovenFor("combi").steam());`);
  assert.equal(
    after,
    dedent(`
      function baguette(oven: SteamOven): string { return oven.steam() + oven.bake("baguette"); }
      console.log(baguette(combi()), asSteamOven(ovenFor("combi")).steam());`).trim(),
  );
});

test("the request reaches the callers and fields in between, and joins several capabilities", () => {
  const after = fixed(`
    class Bakery {
      private readonly oven: Oven;
      constructor(oven: Oven) { this.oven = oven; }
      day() { return this.oven.steam() + this.oven.clean(); }
    }
    const open = (oven: Oven) => new Bakery(oven);
    console.log(open(combi()).day());`);
  assert.equal(after.match(/oven: SteamOven & CleaningOven/g).length, 3);
  assert.doesNotMatch(after, /asSteam/);
});

for (const [title, rest, more, settings] of [
  ["one caller may lack it", `console.log(steam(combi()), steam(ovenFor("combi")));`],
  ["the function is handed on", `console.log(steam(combi()));\nexport const steps = [steam];`],
  ["the package's own users call it", `console.log(steam(combi()));`, { "package.json": `{ "main": "main.js" }` }],
]) {
  test(`a parameter stays where ${title}`, () => {
    const after = fixed(`export function steam(oven: Oven) { return oven.steam(); }\n${rest}`, more, settings);
    assert.match(after, /steam\(oven: Oven\) { return asSteamOven\(oven\)\.steam\(\); }/);
  });
}

test("a function converts once where its first use would have failed anyway", () => {
  const after = fixed(`
    function bake(oven: Oven, wet: boolean) {
      if (!wet) return oven.bake("dry");
      // Steam twice.
      const first = oven.steam();
      return first + oven.steam() + oven.water;
    }
    function maybe(oven: Oven, wet: boolean) {
      const first = wet ? oven.steam() : "";
      return wet ? first + oven.steam() : "dry";
    }
    for (const kind of ["combi", "deck"]) console.log(bake(ovenFor(kind), kind !== "deck"), maybe(ovenFor(kind), kind !== "deck"));`);
  assert.ok(
    after.includes(`  const steamOven = asSteamOven(oven);\n  // Steam twice.\n  const first = steamOven.steam();`),
    after,
  );
  assert.ok(after.includes("first + steamOven.steam() + steamOven.water"), after);
  assert.equal(after.match(/asSteamOven\(oven\)\.steam/g).length, 2);
});

test("a value that lacks the capability fails with the package's own error", () => {
  assert.deepEqual(printed(errorFixed(id, using(`ovenFor("deck").steam();`), "--all")), [
    "threw steam is not supported",
  ]);
});

test("errors that the first one hid, optional values and awaited ones are fixed too", () => {
  const after = fixed(`
    const spare = new Map([["a", ovenFor("combi")]]).get("b");
    console.log(ovenFor("combi").tray().clean(), spare?.steam());
    void (async () => console.log((await ovenFor("combi")).steam()))();`);
  assert.ok(after.includes(`asCleaningOven(asSteamOven(ovenFor("combi")).tray()).clean()`), after);
  assert.ok(after.includes("(spare && asSteamOven(spare))?.steam()"), after);
  assert.ok(after.includes(`asSteamOven(await ovenFor("combi")).steam()`), after);
});

test("a file gets its import, whatever it had of the package, and tests are fixed with the rest", () => {
  const after = errorFixed(
    id,
    using(`export const oven = () => ovenFor("combi");`, {
      "types.ts": `import type { Oven } from "ovens";\nexport const steps = [(oven: Oven) => oven.steam()];`,
      "none.test.ts": `import { oven } from "./main";\nconst asSteamOven = 1;\nconsole.log(oven().steam(), asSteamOven);`,
    }),
    "--all",
  );
  assert.match(after["types.ts"], /^import type { Oven } from "ovens";\nimport { asSteamOven } from "ovens";/);
  assert.match(
    after["none.test.ts"],
    /import { asSteamOven as asSteamOven2 } from "ovens";[^]*asSteamOven2\(oven\(\)\)/,
  );
});

test("a generic capability of the workspace keeps its type arguments", () => {
  const sources = {
    "store.ts": `
      export interface Store<T> { get(): T }
      export interface WritableStore<T> extends Store<T> { put(value: T): T }
      export const asWritableStore = <T>(store: Store<T>): WritableStore<T> => ({ get: store.get, put: (value) => value });
      export const memory = (): WritableStore<number> => ({ get: () => 1, put: (value) => value });
      export const stores: Record<string, Store<number>> = JSON.parse("{}");
      stores.a = memory();`,
    "main.ts": `
      import { memory, type Store, stores } from "./store";
      const save = (store: Store<number>) => store.put(2);
      console.log(save(memory()), stores.a.put(3).toFixed());`,
  };
  const after = errorFixed(id, sources, "--all");
  assert.match(after["main.ts"], /store: WritableStore<number>[^]*asWritableStore\(stores\.a\)\.put/);
  assert.deepEqual(outputOf(after), outputOf(sources));
});

for (const [title, main, reason] of [
  ["a test of presence", `if (ovenFor("a").‸steam) console.log(1);`, /tests whether 'steam' is there/],
  ["an optional call", `ovenFor("a").‸steam?.();`, /tests whether 'steam' is there/],
  ["an assignment", `ovenFor("a").‸steam = () => "";`, /assigns 'steam'/],
  ["a method that is only read", `console.log(ovenFor("a").‸steam);`, /not called here/],
  ["a pattern", `const { ‸steam } = ovenFor("a");`, /destructured/],
  ["a class that lacks it", `import { Deck } from "ovens";\nnew Deck().‸steam();`, /Deck is not a SteamOven/],
  [
    "a parameter of such a class",
    `import type { Deck } from "ovens";\nexport function f(deck: Deck) { deck.‸steam(); }`,
    /Deck is not a SteamOven/,
  ],
  ["a function that makes a new value", `ovenFor("a").‸grill();`, /no conversion/],
]) {
  test(`no conversion for ${title}`, () => assert.match(fixRefusal(id, using(main)), reason));
}

test("a typo, and an error that is expected, are none of its business", () => {
  const { files, refused } = attempt(
    id,
    using(`ovenFor("a").steem();\n// @ts-expect-error\novenFor("a").steam();`),
    "--all",
  );
  assert.deepEqual([files, refused], [[], []]);
});

const guarded = (main) => errorFixed("guard-use", using(main));

test("the guard takes the statement, and leaves an else to fill in", () => {
  const after = guarded(`
    for (const oven of [ovenFor("combi"), ovenFor("deck")]) {
      const steam = oven.‸steam();
      console.log(steam); // wet
      console.log(oven.bake("rye"));
    }`);
  assert.equal(
    bodyOf(after),
    dedent(`
      for (const oven of [ovenFor("combi"), ovenFor("deck")]) {
        if (isSteamOven(oven)) {
          const steam = oven.steam();
          console.log(steam); // wet
        } else {
          // TODO: Handle the case that oven is not a SteamOven.
        }
        console.log(oven.bake("rye"));
      }`).trim(),
  );
  assert.deepEqual(printed(after), ["steam", "rye", "rye"]);
});

test("an else that has to give a value throws for now, and a test of presence becomes the guard", () => {
  const returning = guarded(`
    function steam(oven: Oven, wet: boolean): string {
      if (wet) return oven.‸steam();
      else return "dry";
    }
    console.log(steam(combi(), true), steam(ovenFor("deck"), false));
    steam(ovenFor("deck"), true);`);
  assert.deepEqual(printed(returning), ["steam dry", "threw Expected a SteamOven"]);
  const testing = guarded(`const oven = ovenFor("deck");\nif (oven.‸steam) oven.steam();`);
  assert.match(testing["main.ts"], /if \(isSteamOven\(oven\)\) oven\.steam\(\);/);
});

test("the guard takes no code that runs without the use", () => {
  const main = `const oven = ovenFor("deck");\nconsole.log(Math.random() > 1 ? oven.‸steam() : "dry");`;
  assert.match(fixRefusal("guard-use", using(main)), /also runs without it/);
});
