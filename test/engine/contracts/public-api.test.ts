import assert from "node:assert/strict";
import { test } from "node:test";
import { readOptions } from "../../../src/engine";
import { entriesExporting, isPublic, isPublished } from "../../../src/engine/reading/contracts/public-api";
import { rebuild } from "../../../src/engine/editing/drafts/project";
import { errorsIn, load } from "../../support/project";

const manifest = (fields) => ({ "package.json": JSON.stringify({ name: "@shop/ovens", ...fields }) });

function publicAmong(names, sources, settings) {
  const project = load(sources, settings);
  assert.deepEqual(errorsIn(project), []);
  return names
    .split(" ")
    .filter((name) => isPublic(project.model, project.nodeOf(name).parent))
    .join(" ");
}

const modules = {
  "src/index.ts": "export class Main {}",
  "src/extra.ts": "export class Extra {}",
  "src/parts/door.ts": "export class Door {}",
  "src/parts/secret/fan.ts": "export class Fan {}",
  "src/index.test.ts": "export class Fake {}",
};
const all = "Main Extra Door Fan";

for (const [title, fields, expected, settings] of [
  ["a string", { exports: "./dist/index.js" }, "Main"],
  ["a source", { exports: "./src/extra.ts" }, "Extra"],
  ["conditions", { exports: { types: "./dist/types/index.d.ts", import: "./dist/esm/extra.mjs" } }, "Main Extra"],
  [
    "subpaths",
    { exports: { ".": "./lib/index.js", "./x": ["./lib/extra.js"], "./p": "./package.json" } },
    "Main Extra",
  ],
  ["a pattern", { exports: { "./parts/*": "./dist/parts/*.js" } }, "Door Fan"],
  ["a closed pattern", { exports: { "./parts/*": "./dist/parts/*.js", "./parts/secret/*": null } }, "Door"],
  ["main without an extension", { main: "lib/extra" }, "Extra"],
  ["a folder", { main: "./dist/" }, "Main"],
  ["bundles named after the package", { main: "dist/ovens.cjs.js", module: "dist/ovens.esm.min.js" }, "Main"],
  ["rolled-up types", { main: "lib/cjs/ovens/extra.js", types: "lib/api.d.ts" }, "Extra"],
  ["a bundle beside its types", { main: "dist/all-in-one.js", types: "dist/index.d.ts" }, "Main"],
  ["publishConfig", { main: "src/index.ts", publishConfig: { exports: { "./x": "./dist/extra.js" } } }, "Main Extra"],
  ["outDir", { main: "target/js/door.js" }, "Door", { compilerOptions: { outDir: "target/js", rootDir: "src/parts" } }],
  ["declarationDir", { types: "api/extra.d.ts" }, "Extra", { compilerOptions: { declarationDir: "api" } }],
  ["an entry that cannot be traced", { exports: { ".": "./dist/index.js", "./x": "./dist/x/index.js" } }, all],
  ["private", { private: true, main: "dist/index.js" }, ""],
  ["no entry", { bin: "dist/index.js" }, ""],
  ["published: false", { main: "dist/index.js" }, "", { published: false }],
  ["published: true", { private: true, main: "dist/index.js" }, "Main", { published: true }],
  ["published: true and no entry", {}, all, { published: true }],
]) {
  test(`entries: ${title}`, () => {
    const { model, nodeOf } = load({ ...manifest(fields), ...modules }, settings);
    const found = `${all} Fake`.split(" ").filter((name) => isPublic(model, nodeOf(name).parent));
    assert.equal(found.join(" "), expected);
    assert.equal(isPublished(model, nodeOf("Fan").getSourceFile()), expected !== "");
  });
}

test("users reach types through signatures, heritage and inference, but not through bodies or hidden members", () => {
  const sources = {
    ...manifest({ exports: "./dist/index.js" }),
    "src/index.ts": `
      import * as all from "./all";
      export class Oven extends all.Base implements all.Heats {
        constructor(private readonly fuel: all.Fuel, readonly tray = new all.Tray()) { super(); }
        private wire?: all.Wire;
        #chip?: all.Chip;
        protected lamp?: Promise<all.Lamp[]>;
        /** @internal */
        probe(): all.Probe { return new all.Probe(); }
        open() { new all.Hinge(); return { door: () => [new all.Door()] }; }
      }
      export const typed: all.Heats = { heat() {} } as object;
      export type Lazy = import("./all").Timer;
      /** @internal */
      export { Debug } from "./all";`,
    "src/all.ts": `
      /** @internal */
      export class Base { inherited() {} }
      export interface Heats {}
      ${"Fuel Tray Wire Chip Lamp Probe Hinge Door Timer Debug".replace(/\w+/g, "export class $& { use() {} }")}`,
  };
  assert.equal(
    publicAmong("Base Heats Fuel Tray Wire Chip Lamp Probe Hinge Door Timer Debug", sources),
    "Heats Fuel Tray Lamp Door Timer",
  );
  assert.equal(
    publicAmong("Base.inherited Oven.wire Oven.lamp Oven.probe Oven.open Door.use Hinge.use typed.heat", sources),
    "Base.inherited Oven.lamp Oven.open Door.use",
  );
});

test("the entries that export a declaration are found in a draft too", () => {
  const project = load({
    ...manifest({ exports: { ".": "./dist/index.js", "./all": "./dist/all.js", "./none": "./dist/none.js" } }),
    "src/index.ts": `export { Oven as Stove } from "./oven";`,
    "src/all.ts": `export * as ovens from "./oven";`,
    "src/none.ts": "export {};",
    "src/oven.ts": "export class Oven {}",
  });
  const oven = project.nodeOf("src/oven.ts#Oven").parent;
  const names = (model) => entriesExporting(model, oven).map(({ fileName }) => fileName.slice("/project/src/".length));
  assert.deepEqual(names(project.model), ["index.ts", "all.ts"]);
  assert.deepEqual(names(rebuild(project, new Map([["/project/src/index.ts", "export {};"]]))), ["all.ts"]);
});

test("each package of a monorepo has its own manifest, and a marker starts none", () => {
  const sources = {
    ...manifest({ private: true }),
    "lib/package.json": `{ "name": "lib", "main": "dist/index.js" }`,
    "lib/src/package.json": `{ "type": "module" }`,
    "lib/src/index.ts": "export class Lib {}",
    "app/package.json": `{ "name": "app", "private": true, "main": "dist/index.js" }`,
    "app/src/index.ts": "export class App {}",
  };
  assert.equal(publicAmong("Lib App", sources), "Lib");
});

test("wrong values of published and labels are named", () => {
  const { options, problems } = readOptions({ published: "yes", labels: { A: "a\nb", B: 1, "C*": " C " } }, []);
  assert.deepEqual(options.labels, { "C*": "C" });
  assert.deepEqual(problems, [
    'the label of "A" must be one line of text',
    'the label of "B" must be one line of text',
    '"published" must be true or false',
  ]);
});
