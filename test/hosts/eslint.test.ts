import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative } from "node:path";
import { test } from "node:test";
import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { exampleFolder, folderWith, json, node, read, tsc, tsconfig } from "../support/disk";
import { repository } from "../support/fixtures";
import { installPlugin } from "../support/tsserver";

const plugin = createRequire(join(repository, "package.json"))("ts-capabilities/eslint");
const folder = exampleFolder();

function lint(config, parserOptions, cwd = folder) {
  const overrideConfig = [
    {
      files: ["**/*.ts"],
      languageOptions: { parser: tseslint.parser, parserOptions: { tsconfigRootDir: cwd, ...parserOptions } },
    },
    config,
  ];
  return new ESLint({ cwd, overrideConfigFile: true, overrideConfig }).lintFiles("src");
}

async function messagesOf(config, parserOptions) {
  const results = await lint(config, parserOptions);
  return results.flatMap(({ filePath, messages }) =>
    messages.map(
      ({ line, column, ruleId, message }) => `${relative(folder, filePath)}:${line}:${column} ${ruleId} ${message}`,
    ),
  );
}

test("real ESLint gives the findings of a scan", async () => {
  const { findings } = json(folder, "scan");
  const expected = (list) =>
    list.map(({ file, line, column, rule, message }) => `${file}:${line}:${column} ts-capabilities/${rule} ${message}`);
  assert.equal(findings.length, 21);
  assert.deepEqual(await messagesOf(plugin.configs.recommended, { projectService: true }), expected(findings));
  // In CI, typescript-eslint takes a second parse of a file for an autofix pass, and gives it a program of one file.
  assert.deepEqual(
    await messagesOf(plugin.configs.warnings, { project: true, disallowAutomaticSingleRunInference: true }),
    expected(findings.filter(({ severity }) => severity === "warning")),
  );
});

test("a solution's options apply to the projects that it lists", async () => {
  const plugins = [{ name: "ts-capabilities", rules: { "throwing-stub": "off" } }];
  const solution = exampleFolder({
    "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }], compilerOptions: { plugins } },
    "tsconfig.app.json": tsconfig({}, { include: ["src"] }),
  });
  const results = await lint(plugin.configs.warnings, { projectService: true }, solution);
  const rules = new Set(results.flatMap(({ messages }) => messages.map(({ ruleId }) => ruleId)));
  assert.deepEqual(
    ["throwing-stub", "oversized-interface"].map((rule) => rules.has(`ts-capabilities/${rule}`)),
    [false, true],
  );
});

test("without type information it says what to set", () =>
  assert.rejects(lint(plugin.configs.recommended, {}), /parserOptions\.projectService/));

test("the manual's config lints a .tsx file, and type-checks", () => {
  const [, config] = /```js\n(\/\/ eslint\.config\.mjs[^]*?)```/.exec(read(repository, "docs/ci.md"));
  const project = installPlugin(
    exampleFolder({
      "eslint.config.mjs": config,
      "tsconfig.json": tsconfig({ jsx: "preserve" }, { include: ["src"] }),
      "src/view.tsx": `import type { Stream } from "./stream.js";\nexport const view = (s: Stream) => <p>{s.readByte()}</p>;`,
    }),
  );
  for (const name of ["eslint", "typescript-eslint"])
    symlinkSync(join(repository, "node_modules", name), join(project, "node_modules", name), "junction");
  const { stdout, status } = node(project, join(repository, "node_modules/eslint/bin/eslint.js"), "src/view.tsx");
  assert.match(stdout, /ts-capabilities\/wide-parameter/);
  assert.equal(status, 0);

  const use =
    'import capabilities from "ts-capabilities/eslint";\ncapabilities.configs.recommended.rules;\ncapabilities.configs.missing;';
  folderWith(
    {
      "use.mts": use,
      "types.json": tsconfig({ module: "nodenext", noEmit: true, skipLibCheck: true }, { files: ["use.mts"] }),
    },
    project,
  );
  assert.match(tsc(project, "--project", "types.json").stdout, /^use\.mts\(3,22\): error TS2339.*\n$/);
});
