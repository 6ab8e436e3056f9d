// The extensions that the tests install.
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

export const product = resolve("ts-capabilities.vsix");
export const vsixOf = (name) => resolve(`test/editor/${name}/${name}.vsix`);

export async function packTestExtensions() {
  for (const name of ["runner", "typescript-7"]) {
    const cwd = mkdtempSync(join(tmpdir(), "vsix-"));
    cpSync(`test/editor/${name}/package.json`, join(cwd, "package.json"));
    const entryPoints = [`test/editor/${name}/extension.js`];
    await build({ entryPoints, outdir: cwd, bundle: true, platform: "node", external: ["vscode"] });
    const packagePath = vsixOf(name);
    await createVSIX({ cwd, packagePath, dependencies: false, allowMissingRepository: true, skipLicense: true });
    rmSync(cwd, { recursive: true });
  }
}
