import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { check, format } from "prettier";
import { formatted } from "../../src/formatting";
import * as formatter from "../../src/formatting/formatter";
import { jobFor } from "../../src/formatting/jobs";
import { folderWith, read, tsconfig } from "../support/disk";
import { startLanguageServer } from "../support/lsp";

const formattedTexts = (files) => formatter.formattedTexts(files.map(jobFor));
const before = "export function first() {\n  return 1;\n}\n";
const long = `export const list = ["${"a".repeat(30)}", "${"b".repeat(30)}"];\n`;
const wrapped = (indent = "  ") =>
  `export const list = [\n${indent}"${"a".repeat(30)}",\n${indent}"${"b".repeat(30)}",\n];\n`;

async function afterAdding(configs, old = before, added = long) {
  const fileName = join(folderWith(configs), "src/a.ts");
  const [text] = await formattedTexts([{ fileName, before: old, after: old + added }]);
  assert.ok(text.startsWith(old), "the old lines stay");
  return text.slice(old.length);
}

test("a file that the defaults accepted is formatted by them, and any other is left", async () => {
  assert.equal(await afterAdding({}), wrapped());
  assert.equal(await afterAdding({}, before.replace("  ", "   ")), long);
  assert.equal(
    await afterAdding({}, before.replaceAll("\n", "\r\n"), long.replace("\n", "\r\n")),
    wrapped().replaceAll("\n", "\r\n"),
  );
});

const sample = `import { open, type Handle } from "./files";
export function sizes(names: string[], limits: { least: number }) {
  const handles = names.map((name) => open(name, "r"));
  const sum = combine(handles.length, limits.least, handles.length * limits.least, limits.least + names.length);
  const more = combine(handles.length, limits.least, handles.length * limits.least, names.length);
  return combine(handles.length + sum, limits.least + more, handles.length * limits.least, limits.least + names.length, sum, more);
}
export const modes = { reading: "the file is only read", writing: "the file is written", both: "the file is read and then written" };
`;
const addition = `export const all = merge(names.map((name) => ({ name })), "${"a".repeat(40)}", "${"b".repeat(40)}");\n`;
for (const style of [
  { tabWidth: 4, semi: false },
  { singleQuote: true, bracketSpacing: false, arrowParens: "avoid" },
  { useTabs: true, printWidth: 100, trailingComma: "none" },
  { printWidth: 120, trailingComma: "es5" },
])
  test(`with no config to read, the file itself shows ${JSON.stringify(style)}`, async () => {
    const [old, added] = await Promise.all(
      [sample, addition].map((text) => format(text, { ...style, parser: "typescript" })),
    );
    assert.equal(await afterAdding({}, old, addition), added);
    assert.equal(await afterAdding({ "prettier.config.js": "export default make();" }, old, addition), added);
  });

test("a short file takes the width of a long one", async () => {
  const folder = folderWith({});
  const wide = await format(sample, { printWidth: 120, parser: "typescript" });
  const files = [before, wide].map((text, index) => ({
    fileName: join(folder, `${index}.ts`),
    before: text,
    after: text + long,
  }));
  assert.deepEqual(await formattedTexts(files), [before + long, wide + long]);
});

test("lines that the edit did not touch move only where a config says that Prettier is in use", async () => {
  const old = `run("short", {\n  first: 1,\n\n  second: 2,\n});\n`;
  const after = old.replace("short", "a".repeat(80)) + `\n${before}`;
  const textWith = async (configs) =>
    (
      await formattedTexts([
        { fileName: join(folderWith(configs), "a.ts"), before: `${old}\n${before}`, after: after + long },
      ])
    )[0];
  assert.equal(await textWith({}), after + wrapped());
  assert.equal(await textWith({ ".prettierrc": {} }), await format(after + long, { parser: "typescript" }));
});

const tabs = { useTabs: true };
for (const [name, configs] of Object.entries({
  JSON: { ".prettierrc": tabs },
  YAML: { ".prettierrc.yml": "useTabs: true # always\n" },
  JSON5: { ".prettierrc.json5": "{ useTabs: true, /* always */ }" },
  TOML: { ".prettierrc.toml": "useTabs = true\n" },
  "package.json": { "package.json": { prettier: tabs }, "src/package.json": {} },
  "a shared config": { "package.json": { prettier: "style" }, "node_modules/style/index.json": tabs },
  "the nearest config": { ".prettierrc": { tabWidth: 8 }, "src/.prettierrc": tabs },
  "an override": {
    ".prettierrc": {
      overrides: [
        { files: "*.ts", options: tabs },
        { files: ["src/**"], excludeFiles: "a.ts", options: { printWidth: 200 } },
      ],
    },
  },
  ".editorconfig": {
    ".editorconfig": "root = true\n[*]\nindent_style = space\n[src/**.{js,ts}]\nindent_style = tab\n",
  },
  "a script that spells them out": {
    "prettier.config.mjs":
      'import base from "style";\nconst config = { ...base, plugins: [find()] };\nexport default config;',
    "node_modules/style/index.js": '"use strict";\nmodule.exports = { useTabs: true };',
  },
  "Biome's defaults": { "biome.jsonc": "{ /* none */ }" },
  "a config that Biome's extends": {
    "biome.json": { extends: ["./base.json"], formatter: { indentStyle: "space" } },
    "base.json": { javascript: { formatter: { indentStyle: "tab" } } },
  },
  "a config with plugins": { ".prettierrc": { ...tabs, plugins: ["./missing.js"] } },
}))
  test(`the options come from ${name}`, async () =>
    assert.equal(await afterAdding(configs, before.replace("  ", "\t")), wrapped("\t")));

for (const [name, configs] of Object.entries({
  Biome: { "biome.json": { formatter: { indentStyle: "space", lineWidth: 120 } } },
  Oxfmt: { ".oxfmtrc.json": {} },
  dprint: { "dprint.json": {} },
  Deno: { "deno.json": { fmt: { lineWidth: 100 } } },
  ESLint: { ".eslintrc.json": { rules: { "max-len": ["error", { code: 120 }] } } },
  "a shared Prettier config": {
    "package.json": { prettier: "@acme/style" },
    "node_modules/@acme/style/index.js": "module.exports = { printWidth: 120 };",
  },
  "the files beside it, under a config that has to be run": {
    "prettier.config.js": "export default { printWidth: width() };",
    "src/b.ts": `export const sum = add(${Array(8).fill("operand(1)").join(", ")});\n`,
  },
}))
  test(`a line stays whole within the width of ${name}`, async () => assert.equal(await afterAdding(configs), long));

test("quotes come from .editorconfig", async () => {
  const configs = { ".prettierrc": {}, ".editorconfig": "[*]\nquote_type = single\n" };
  assert.equal(await afterAdding(configs), wrapped().replaceAll('"', "'"));
});

test("a class's brace leaves its line only where a config says that Prettier is in use", async () => {
  const added = `export class ${"A".repeat(30)} extends ${"B".repeat(30)} implements C {\n  c = 1;\n}\n`;
  assert.equal(await afterAdding({}, before, added), added);
  assert.match(await afterAdding({ ".prettierrc": {} }, before, added), /^\{$/m);
});

test("a file is left where it is ignored, or its config is malformed", async () => {
  assert.equal(await afterAdding({ ".prettierignore": "src\n" }), long);
  assert.equal(await afterAdding({ ".prettierrc": "{ printWidth: [" }), long);
  assert.equal(await afterAdding({ ".prettierrc": { printWidth: "wide" } }), long);
});

test("no config or plugin is run", async () => {
  const folder = folderWith({});
  const script = `require("fs").writeFileSync(${JSON.stringify(join(folder, "ran"))}, "");`;
  for (const configs of [
    { "prettier.config.cjs": script },
    { ".prettierrc": '"./shared.cjs"', "shared.cjs": script },
    { ".prettierrc": { plugins: ["./plugin.cjs"] }, "plugin.cjs": script },
  ])
    assert.equal(await afterAdding(configs), wrapped());
  assert.ok(!existsSync(join(folder, "ran")));
});

test("a few places that this Prettier would change stay as they are", async () => {
  const old = `const  odd = 1;\n${before}`;
  assert.equal(await afterAdding({ ".prettierrc": {} }, old), wrapped());
  const fileName = join(folderWith({ ".prettierrc": {} }), "a.ts");
  const edit = { fileName, before: before + old, after: long + before + old };
  assert.deepEqual(await formattedTexts([edit]), [wrapped() + before + old]);
});

test("a file in the style of Prettier 2 gets no comma after a last argument", async () => {
  const call = (name) => `${name}(\n  "${"a".repeat(40)}",\n  "${"b".repeat(40)}"\n);\n`;
  const added = `second("${"a".repeat(40)}", "${"b".repeat(40)}");\n`;
  assert.equal(await afterAdding({}, call("first"), added), call("second"));
});

test("a line whose error is expected stays one line", async () => {
  const added = `// @ts-expect-error\n${long}\n`;
  assert.equal(await afterAdding({}, before, added + long), added + wrapped());
});

test("a new file is formatted if those beside it were accepted", async () => {
  const folder = folderWith({});
  const created = { fileName: join(folder, "new.ts"), before: "", after: long, created: true };
  const beside = (text) => ({ fileName: join(folder, "a.ts"), before: text, after: `${text}first();\n` });
  assert.equal((await formattedTexts([created, beside(before)]))[0], wrapped());
  assert.equal((await formattedTexts([created, beside("let  a\n")]))[0], long);
});

test("without its bundle, as here beside the source, the edit stays as it is", () => {
  const files = [{ fileName: join(folderWith({}), "a.ts"), before, after: before + long }];
  assert.deepEqual(formatted(files), files);
});

test("the built server gives an edit that Prettier accepts", async () => {
  const source = `export interface Store {
  readonly canWrite: boolean;
  get(key: string): string;
  put(key: string, value: string): void;
}

export class Bundle implements Store {
  readonly canWrite = false;
  get(key: string): string {
    return key;
  }
  put(): void {
    throw new Error("Cannot write");
  }
}

export class Disk implements Store {
  readonly canWrite = true;
  get(key: string): string {
    return key;
  }
  put(key: string): void {
    this.get(key);
  }
}

export function seed(store: Store) {
  if (store.canWrite) store.put("a", "1");
}
`;
  const options = { printWidth: 50 };
  const folder = folderWith({ "tsconfig.json": tsconfig(), ".prettierrc": options, "a.ts": source });
  const server = await startLanguageServer(folder);
  const { files } = await server.request("_capabilities:refactor", { ...server.at("a.ts", "Store"), id: "migrate" });
  await server.stop();
  const position = ({ line, offset }) => ({ line: line - 1, character: offset - 1 });
  const edits = files[0].changes.map(({ start, end, text }) => ({
    range: { start: position(start), end: position(end) },
    newText: text,
  }));
  const after = server.edited("a.ts", { changes: { [server.uriOf("a.ts")]: edits } });
  assert.notEqual(after, read(folder, "a.ts"));
  assert.ok(await check(after, { ...options, parser: "typescript" }), after);
});
