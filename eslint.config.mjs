import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import { createTypeScriptImportResolver } from "eslint-import-resolver-typescript";
import { importX } from "eslint-plugin-import-x";
import globals from "globals";
import tseslint from "typescript-eslint";

/** Data flows one way: program → model → findings or edits → host. Each layer names what it must not import. */
const layer = (files, banned) => ({
  files,
  rules: {
    "no-restricted-imports": [
      "error",
      { patterns: [{ regex: banned.join("|"), message: "See docs/architecture.md." }] },
    ],
  },
});
const folders = (...names) => `(^|/)(${names.join("|")})(/|$)`;
const hosts = folders("workspace", "cli", "server", "plugin", "extension", "eslint");
const pure = ["^node:", "^(fs|path|os|child_process)$", "^vscode", hosts];
const engineInsides = "/engine/";

/** The engine's parts. Each may import only those before it. */
const engineOrder = [
  "basics",
  ...["syntax", "program", "contracts"].map((part) => `reading/${part}`),
  ...["stubs", "support", "notes", "flags", "flow", "topics", "capabilities", "proofs", "uses"].map(
    (part) => `analysis/${part}`,
  ),
  ...["emit-check", "edits", "drafts", "refactoring-steps", "splitting", "retyping", "migration"].map(
    (part) => `editing/${part}`,
  ),
  "refactorings",
  "rules",
  "registry.ts",
  "queries",
  "index.ts",
].map((part) => `src/engine/${part}`);
const zones = engineOrder.slice(0, -1).map((target, index) => ({
  target,
  from: engineOrder.slice(index + 1),
  message: "A part of the engine may import only the parts before it. See docs/architecture.md.",
}));

export default defineConfig(
  { ignores: ["dist", "example", ".vscode-test"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["test/editor/*/*.js", "**/*.cjs"], languageOptions: { sourceType: "commonjs" } },
  { files: ["**/*.ts"], extends: [tseslint.configs.recommended] },
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-non-null-assertion": "error",
    },
  },
  {
    // Entry points choose a compiler first, and only then load what uses it.
    files: ["src/main.ts", "src/*/index.ts", "src/workspace/bundled-compiler.ts"],
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  {
    files: ["src/**/*.ts"],
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts"] },
      "import-x/resolver-next": [createTypeScriptImportResolver()],
    },
    rules: {
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": ["error", { basePath: import.meta.dirname, zones }],
    },
  },
  layer(["src/engine/**"], pure),
  layer(["src/plugin/**", "src/eslint/**"], ["^vscode", engineInsides, `^\\.\\./(workspace|cli|server|extension)`]),
  layer(["src/workspace/**"], ["^vscode", engineInsides, `^\\.\\./(plugin|cli|server|extension)`]),
  layer(["src/cli/**", "src/server/**"], ["^vscode$", engineInsides, `^\\.\\./(plugin|extension)`]),
  layer(["src/extension/**"], ["^typescript$", `^(\\.\\./)+(engine|plugin|workspace|cli|server)(/|$)`]),
);
