import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { join, relative } from "node:path";
import { test } from "node:test";
import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { exampleFolder, json } from "../support/disk";
import { repository } from "../support/fixtures";

const plugin = createRequire(join(repository, "package.json"))("ts-capabilities/eslint");
const folder = exampleFolder();

function lint(config, parserOptions) {
  const overrideConfig = [
    {
      files: ["**/*.ts"],
      languageOptions: { parser: tseslint.parser, parserOptions: { tsconfigRootDir: folder, ...parserOptions } },
    },
    config,
  ];
  return new ESLint({ cwd: folder, overrideConfigFile: true, overrideConfig }).lintFiles("src");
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

test("without type information it says what to set", () =>
  assert.rejects(lint(plugin.configs.recommended, {}), /parserOptions\.projectService/));
