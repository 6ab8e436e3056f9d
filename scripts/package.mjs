// Writes ts-capabilities.vsix from a staging folder, because the plugin has to lie in the VSIX's own node_modules.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createVSIX } from "@vscode/vsce";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const { name, version } = manifest;
const packagePath = resolve(process.argv[2] ?? `${name}.vsix`);
const stage = mkdtempSync(join(tmpdir(), "vsix-"));
const write = (path, text) => writeFileSync(join(stage, path), text);

try {
  const plugin = join("node_modules", name);
  const isForEditor = (path) => !/(cli|eslint)\.(js|d\.ts)$/.test(path);
  for (const path of [
    "dist",
    "media/icon.png",
    "media/plan.schema.json",
    "media/tsconfig.schema.json",
    "media/walkthrough",
    "LICENSE",
  ])
    cpSync(path, join(stage, path), { recursive: true, filter: isForEditor });
  mkdirSync(join(stage, plugin), { recursive: true });
  write(join(plugin, "package.json"), JSON.stringify({ name, version, main: "index.js" }));
  write(join(plugin, "index.js"), 'module.exports = require("../../dist/plugin.js");\n');
  // VS Code shows a picture on an extension's page only from an https address, which vsce derives from `repository`.
  const page = readFileSync("media/extension-page.md", "utf8");
  write("README.md", manifest.repository ? page : page.replace(/^!\[.*\n+/gm, ""));
  const forNpm = {
    scripts: undefined,
    bin: undefined,
    files: undefined,
    exports: undefined,
    devDependencies: undefined,
  };
  write("package.json", JSON.stringify({ ...manifest, ...forNpm, dependencies: { [name]: version } }, null, 2));
  write(".vscodeignore", ".vscodeignore\n");
  await createVSIX({ cwd: stage, packagePath, allowMissingRepository: true, useYarn: false });
} finally {
  rmSync(stage, { recursive: true, force: true });
}
