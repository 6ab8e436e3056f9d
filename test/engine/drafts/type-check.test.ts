import assert from "node:assert/strict";
import { test } from "node:test";
import ts from "typescript";
import { Model } from "../../../src/engine";
import { dependentsOf } from "../../../src/engine/editing/drafts/dependents";
import { Draft } from "../../../src/engine/editing/drafts/draft";
import { newErrorsIn } from "../../../src/engine/editing/drafts/type-check";
import { changedNames } from "../../../src/engine/reading/syntax/changed-names";
import { errorsOf, load } from "../../support/project";

const firstErrorIn = (draft) => [...newErrorsIn(draft)][0];

const source = `export interface Box { size: number }
export const box: Box = { size: 1 } as never;
export function other(): number { return 1; }
`;

function draftOf(sources, [from, to], settings) {
  assert.deepEqual(errorsOf(sources, settings), [], "the fixture must compile");
  const project = load(sources, settings);
  const file = project.program.getSourceFile("/project/source.ts");
  const start = file.text.indexOf(from);
  return Draft.of(project).step((edit) => edit.replaceRange(file, start, start + from.length, to));
}

const takes = 'import { box } from "./source";';
const usesBox = 'import { box } from "./middle"; box.size.toFixed();';
const usesGot = 'import { got } from "./middle"; got.size.toFixed();';
const usesDefault = 'import got from "./middle"; got.size.toFixed();';
const commonJs = { module: "commonjs" };

/** Ways in which the type of `box` gets to user.ts. */
const routes = {
  "export *": ['export * from "./source";', usesBox],
  "a renaming re-export": ['export { box as got } from "./source";', usesGot],
  "export * as": ['export * as all from "./source";', 'import { all } from "./middle"; all.box.size.toFixed();'],
  "a module that exports itself": [
    'export * from "./source"; export * as me from "./middle";',
    'import { me } from "./middle"; me.me.me.me.me.box.size.toFixed();',
  ],
  "a namespace import that is handed on": [
    'import * as all from "./source"; export const got = { ...all }.box;',
    usesGot,
  ],
  "a later export": [`${takes} const got = box; export { got };`, usesGot],
  "an inferred result": [`${takes} function get() { return box; } export const got = get();`, usesGot],
  destructuring: [`${takes} export const { box: got } = { box };`, usesGot],
  "a default export": [`${takes} export default box;`, usesDefault],
  "a default parameter": [
    `${takes} export function take(given = box): void { void given; }`,
    'import { take } from "./middle"; take({ size: 1 });',
  ],
  "a field that the constructor types": [
    `${takes} class Holder { held; constructor() { this.held = box; } } export const got = new Holder().held;`,
    usesGot,
  ],
  "a property put on a function": [`${takes} export function got(): void {} got.size = box.size;`, usesGot],
  "an import type": ['export declare const got: import("./source").Box;', usesGot],
  "a dynamic import": ['export const got = (await import("./source")).box;', usesGot],
  typeof: [`${takes} export declare const got: typeof box;`, usesGot],
  heritage: [
    'import type { Box } from "./source"; interface Big extends Box {} export declare const got: Big;',
    usesGot,
  ],
  "a namespace": [`${takes} export namespace got { export const size = box.size; }`, usesGot],
  "a global": [`${takes} declare global { const got: typeof box; }`, "got.size.toFixed(); export {};"],
  "an augmentation": [
    `${takes} declare module "./user" { interface Own { held: typeof box } }`,
    "export interface Own {} export const read = (own: Own) => own.held.size.toFixed();",
  ],
  "import =": ['import all = require("./source"); export import got = all.box;', usesGot, commonJs],
  "export =": [`${takes} export = box;`, usesDefault, commonJs],
};

for (const [route, [middle, user, compilerOptions]] of Object.entries(routes)) {
  test(`an error is found at the far end of ${route}`, () => {
    const sources = { "source.ts": source, "middle.ts": middle, "user.ts": user };
    const error = firstErrorIn(draftOf(sources, ["size: number", "size: string"], { compilerOptions }));
    assert.equal(error?.fileName, "/project/user.ts");
  });
}

test("an error is found at the far end of a JSDoc type", () => {
  const middle = '/** @type {import("./source").Box} */\nexport const got = JSON.parse("");';
  const sources = { "source.ts": source, "middle.js": middle, "user.ts": usesGot };
  const settings = { compilerOptions: { allowJs: true, noEmit: true } };
  assert.equal(
    firstErrorIn(draftOf(sources, ["size: number", "size: string"], settings))?.fileName,
    "/project/user.ts",
  );
});

test("an error is found where a name is gone, has become a type only, or now clashes in a barrel", () => {
  const barrel = {
    "twin.ts": "export const twin = 1;",
    "user.ts": 'export * from "./source"; export * from "./twin";',
  };
  for (const [sources, change] of [
    [{ "source.ts": source, "user.ts": takes }, ["export const box", "const box"]],
    [{ "source.ts": "class box {} export { box };", "user.ts": `${takes} new box();` }, ["{ box }", "{ type box }"]],
    [{ "source.ts": source, ...barrel }, ["other", "twin"]],
  ])
    assert.equal(firstErrorIn(draftOf(sources, change))?.fileName, "/project/user.ts");
});

test("an error is found where a dropped import took its globals with it", () => {
  const sources = {
    "source.ts": 'import "extras"; export {};',
    "node_modules/extras/index.d.ts": "declare global { const extra: number } export {};",
    "user.ts": "export const one = extra;",
  };
  assert.equal(firstErrorIn(draftOf(sources, ['import "extras";', ""]))?.fileName, "/project/user.ts");
});

test("files that cannot tell the difference are not checked", () => {
  const sources = {
    "source.ts": source,
    "barrel.ts": 'export * as all from "./source";',
    "bystander.ts": 'import { all } from "./barrel"; export const one = all.other();',
    "client.ts": 'import { all } from "./barrel"; export function sizeOf(): unknown { return all.box.size; }',
    "caller.ts": 'import { sizeOf } from "./client"; sizeOf();',
  };
  const checked = (change) => {
    const { model, project } = draftOf(sources, change);
    const [before, after] = [project.model, model].map(({ program }) => program.getSourceFile("/project/source.ts"));
    return dependentsOf(model, new Map([[after, changedNames(before, after)]])).files.map(({ fileName }) =>
      fileName.slice(9),
    );
  };
  assert.deepEqual(checked(["size: number", "size: string"]), ["source.ts", "barrel.ts", "client.ts"]);
  assert.deepEqual(checked(["return 1", "return 2"]), ["source.ts"]);
  assert.deepEqual(checked(["size:", "/** In metres. */ size:"]), ["source.ts"]);
  assert.deepEqual(checked(["size:", "/** @internal */ size:"]), ["source.ts", "barrel.ts", "client.ts"]);
});

test("a new import in a sibling's sources, which lie outside rootDir, is no new error", () => {
  const { host, model } = load({ "app/main.ts": 'import "../lib/source.js";', "lib/source.ts": "export {};" });
  const options = { ...model.program.getCompilerOptions(), rootDir: "/project/app", outDir: "/project/out" };
  const program = ts.createProgram(["/project/app/main.ts"], options, host);
  const file = program.getSourceFile("/project/lib/source.ts");
  const errorWith = (name) => {
    const draft = Draft.of({ host, model: new Model(program, model.settings) }).step((edit) => {
      edit.created.set("/project/lib/made.ts", "export {};");
      edit.replaceRange(file, 0, 0, `import {} from "./${name}.js";`);
    });
    return firstErrorIn(draft)?.message;
  };
  assert.equal(errorWith("made"), undefined);
  assert.match(errorWith("gone"), /Cannot find module/);
});

test("an import that leaves a project's own rootDir is a new error", () => {
  const { host, model } = load({ "app/main.ts": "export {};", "lib/source.ts": "export {};" });
  const options = { ...model.program.getCompilerOptions(), rootDir: "/project/app", outDir: "/project/out" };
  const program = ts.createProgram(["/project/app/main.ts"], options, host);
  const draft = Draft.of({ host, model: new Model(program, model.settings) }).step((edit) => {
    edit.created.set("/project/lib/made.ts", "export {};");
    edit.replaceRange(program.getSourceFile("/project/app/main.ts"), 0, 0, 'import {} from "../lib/made.js";');
  });
  assert.match(firstErrorIn(draft)?.message, /TS6059/);
});

for (const [where, user] of [
  ["a file that uses the changed one", { "user.ts": `${takes} show(box.size);`, "source.ts": source }],
  ["the changed file", { "source.ts": `${source} show(box.size);` }],
]) {
  test(`a second project with the same options and other globals still checks ${where}`, () => {
    const strict = load({ ...user, "browser.d.ts": "declare function show(value: number): void;" });
    const { host, model } = load({ ...user, "node.d.ts": "declare function show(value: unknown): void;" });
    const file = model.program.getSourceFile("/project/source.ts");
    const start = file.text.indexOf("number");
    const errorWith = (neighbours) =>
      firstErrorIn(
        Draft.of({ host, model, neighbours: () => neighbours }).step((edit) =>
          edit.replaceRange(file, start, start + "number".length, "string"),
        ),
      )?.message;
    assert.equal(errorWith([]), undefined);
    assert.match(errorWith([strict]), /TS2345/);
  });
}

test("a second build of the same files checks the new code by its own modules, globals and declarations", () => {
  const sources = {
    "source.ts": "export class Box { size(): number { return 1; } }",
    "other.ts": "export const one = 1;",
    "node_modules/@types/extras/index.d.ts": "declare const extra: number;",
  };
  const first = load(sources, { compilerOptions: { types: ["extras"] } });
  const errorsWith = (compilerOptions, from, to) => {
    const file = first.program.getSourceFile("/project/source.ts");
    const start = file.text.indexOf(from);
    return [[], [load(sources, { compilerOptions })]].map(
      (neighbours) =>
        firstErrorIn(
          Draft.of({ host: first.host, model: first.model, neighbours: () => neighbours }).step((edit) =>
            edit.replaceRange(file, start, start + from.length, to),
          ),
        )?.message.match(/TS\d+/)[0],
    );
  };
  assert.deepEqual(errorsWith({}, "return 1", "return 2"), [undefined, undefined]);
  assert.deepEqual(errorsWith({}, "return 1", "return extra"), [undefined, "TS2304"]);
  assert.deepEqual(errorsWith({ module: "commonjs" }, "export class", "await 1; export class"), [undefined, "TS1378"]);
  const hidden = "make() { return new (class { private secret = 1; })(); } size";
  assert.deepEqual(errorsWith({ declaration: true }, "size", hidden), [undefined, "TS4094"]);
});

test("a member's new comment is checked only where the compiler reads it", () => {
  const checked = (text, change, settings) => {
    const project = load({ "source.ts": text }, settings);
    let asked = false;
    const neighbours = () => ((asked = true), []);
    const file = project.program.getSourceFile("/project/source.ts");
    const start = text.indexOf(change[0]);
    const draft = Draft.of({ ...project, neighbours }).step((edit) =>
      edit.replaceRange(file, start, start + change[0].length, change[1]),
    );
    const error = firstErrorIn(draft);
    return [asked, error?.message.match(/TS\d+/)[0]];
  };
  const noted = ["size", "/** @throws Never. */\n  size"];
  assert.deepEqual(checked("export class Box {\n  size = 1;\n}", noted), [false, undefined]);
  assert.deepEqual(checked("export class Box {\n  // @ts-ignore\n  size: string = 1;\n}", noted), [true, "TS2322"]);
  const linked = "interface Lid { a: 1 }\nexport class Box {\n  /** {@link Lid} */\n  size = 1;\n}";
  assert.deepEqual(checked(linked, ["{@link Lid}", "A lid."], { compilerOptions: { noUnusedLocals: true } }), [
    true,
    "TS6196",
  ]);
});

test("a file that no project lists is checked again only under other options", () => {
  const { host, model } = load({
    "a.ts": 'import "./source.js";',
    "b.ts": 'import "./source.js";',
    "source.ts": source,
  });
  const projectOf = (root, options) => {
    const program = ts.createProgram([`/project/${root}`], { ...model.program.getCompilerOptions(), ...options }, host);
    return { host, model: new Model(program, model.settings) };
  };
  const lax = projectOf("a.ts", { strictNullChecks: false });
  const file = lax.model.program.getSourceFile("/project/source.ts");
  const errorWith = (other) =>
    firstErrorIn(
      Draft.of({ ...lax, neighbours: () => [other] }).step((edit) =>
        edit.insert(file, 0, "export const none: number = null;"),
      ),
    )?.message;
  assert.equal(errorWith(projectOf("b.ts", { strictNullChecks: false })), undefined);
  assert.match(errorWith(projectOf("b.ts", {})), /TS2322/);
});

test("a trial looks only at its suspects, and vouches for nothing", () => {
  const user = `${takes} export const size: number = box.size;`;
  const project = load({ "one.ts": user, "two.ts": user, "source.ts": source });
  const file = project.program.getSourceFile("/project/source.ts");
  const start = file.text.indexOf("number");
  const draft = Draft.of(project).step((edit) => edit.replaceRange(file, start, start + "number".length, "string"));
  const filesWith = (suspects) => [...newErrorsIn(draft, suspects)].map(({ fileName }) => fileName.slice(9)).sort();
  assert.deepEqual(filesWith([]), []);
  assert.deepEqual(filesWith([{ program: project.program, fileName: "/project/two.ts" }]), ["two.ts"]);
  assert.deepEqual(filesWith(undefined), ["one.ts", "two.ts"]);
});

test("old errors are told from new ones, whether a statement or only the whole file shows them", () => {
  const text = `export function f(): void { const unused = 1; [1].forEach((n) => { n.missing; }); }
// @ts-expect-error
export const size = 1;
`;
  const project = load({ "source.ts": text }, { compilerOptions: { noUnusedLocals: true } });
  const file = project.program.getSourceFile("/project/source.ts");
  const codesAfter = (added) =>
    [...newErrorsIn(Draft.of(project).step((edit) => edit.insert(file, text.indexOf("n.missing"), added)))].map(
      ({ message }) => message.match(/TS\d+/)[0],
    );
  assert.deepEqual(codesAfter("n.toFixed(); "), []);
  assert.deepEqual(codesAfter("n.missing; "), ["TS2339"]);
  assert.deepEqual(codesAfter("const idle = 2; "), ["TS6133"]);
});
