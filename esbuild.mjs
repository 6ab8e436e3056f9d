// Writes dist/: one bundle for each host, and one compiler that the CLI and the server share.
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = dirname(fileURLToPath(import.meta.url));
const dist = join(root, "dist");
const common = {
  absWorkingDir: root,
  outdir: dist,
  bundle: true,
  platform: "node",
  target: "node20",
  logLevel: "warning",
};
const hosts = {
  ...common,
  alias: { typescript: "./src/compiler.ts" },
  external: ["vscode", "./compiler.js", "./plugin.js", "./extension.js"],
};

// The compiler and its lib files come out of ts-morph. Its wrappers are left behind: the engine uses the compiler's own API.
const inTsMorph = createRequire(createRequire(import.meta.url).resolve("ts-morph"));
const compiler = join(dirname(inTsMorph.resolve("@ts-morph/common")), "typescript.js");

rmSync(dist, { recursive: true, force: true });
mkdirSync(join(dist, "lib"), { recursive: true });
for (const { fileName, text } of inTsMorph("@ts-morph/common").getLibFiles())
  writeFileSync(join(dist, "lib", fileName), text);

const bundled = [
  "typescript",
  "commander",
  "diff",
  "picocolors",
  "picomatch",
  "vscode-languageserver",
  "vscode-languageserver-protocol",
  "vscode-languageserver-types",
  "vscode-languageserver-textdocument",
  "vscode-languageclient",
  "vscode-jsonrpc",
  "vscode-uri",
  "vscode-languageclient/node_modules/minimatch",
  "vscode-languageclient/node_modules/brace-expansion",
  "vscode-languageclient/node_modules/balanced-match",
  "semver",
];
const licences = bundled.map((name) => {
  const folder = join(root, "node_modules", name);
  return `# ${basename(name)}\n\n${readFileSync(
    join(
      folder,
      readdirSync(folder).find((file) => /^licen[cs]e/i.test(file)),
    ),
    "utf8",
  )}`;
});
writeFileSync(join(dist, "THIRD-PARTY-LICENSES.txt"), licences.join("\n\n"));

// Diagnostics link to it.
copyFileSync(join(root, "docs/rules.md"), join(dist, "rules.md"));

await Promise.all([
  build({
    ...common,
    entryPoints: { compiler },
    minify: true,
    external: ["source-map-support", "inspector"],
    logLevel: "error",
  }),
  build({ ...hosts, entryPoints: { cli: "src/cli/index.ts" }, banner: { js: "#!/usr/bin/env node" } }),
  build({
    ...hosts,
    entryPoints: {
      main: "src/main.ts",
      eslint: "src/eslint/index.ts",
      plugin: "src/plugin/index.ts",
      extension: "src/extension/index.ts",
      server: "src/server/index.ts",
    },
  }),
]);
chmodSync(join(dist, "cli.js"), 0o755);
