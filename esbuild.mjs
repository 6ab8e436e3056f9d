// Writes dist/: one bundle for each host, one compiler that the CLI and the server share, and Prettier.
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { writeHelpPages } from "./scripts/help-pages.mjs";

const root = dirname(fileURLToPath(import.meta.url));
const dist = join(root, "dist");
const common = {
  absWorkingDir: root,
  outdir: dist,
  bundle: true,
  platform: "node",
  target: "node20",
  logLevel: "warning",
  metafile: true,
};
const hosts = {
  ...common,
  // jsonc-parser's main file loads its parts in a way that a bundler cannot follow.
  alias: { typescript: "./src/compiler.ts", "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
  external: ["vscode", "./compiler.js", "./plugin.js", "./extension.js"],
};

// The compiler and its lib files come out of ts-morph. Its wrappers are left behind: the engine uses the compiler's own API.
const inTsMorph = createRequire(createRequire(import.meta.url).resolve("ts-morph"));
const compiler = join(dirname(inTsMorph.resolve("@ts-morph/common")), "typescript.js");

rmSync(dist, { recursive: true, force: true });
mkdirSync(join(dist, "lib"), { recursive: true });
for (const { fileName, text } of inTsMorph("@ts-morph/common").getLibFiles())
  writeFileSync(join(dist, "lib", fileName), text);

copyFileSync(join(root, "src/eslint/plugin.d.ts"), join(dist, "eslint.d.ts"));
// Diagnostics link to them.
writeHelpPages(join(root, "docs"), join(dist, "docs"));

const builds = await Promise.all([
  build({
    ...common,
    entryPoints: { compiler },
    minify: true,
    external: ["source-map-support", "inspector"],
    logLevel: "error",
  }),
  build({ ...common, entryPoints: { formatter: "src/formatting/formatter.ts" }, minify: true }),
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

// Every package that gave a bundle some code. The compiler comes by way of ts-morph, under TypeScript's own licence.
// The dictionaries come by way of src/engine/basics/words.json.
const folders = builds
  .flatMap(({ metafile }) => Object.values(metafile.outputs))
  .flatMap(({ inputs }) => Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0))
  .flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
const licences = [
  ...new Set(["node_modules/typescript", "node_modules/dictionary-en", "node_modules/word-list", ...folders]),
]
  .sort()
  .map((folder) => {
    // A package's data may have a licence of its own, beside it.
    const files = readdirSync(join(root, folder), { recursive: true })
      .filter((file) => !file.includes("node_modules") && /(licen[cs]e|third-?party-?notice)[^/\\]*$/i.test(file))
      .sort();
    if (files.length === 0) throw new Error(`${folder} is bundled, and has no licence file`);
    const texts = files.map((file) => readFileSync(join(root, folder, file), "utf8"));
    return [`# ${folder.split("node_modules/").at(-1)}`, ...texts].join("\n\n");
  });
writeFileSync(join(dist, "THIRD-PARTY-LICENSES.txt"), [...new Set(licences)].join("\n\n"));
