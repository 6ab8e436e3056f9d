import { dirname } from "node:path";
import ts from "typescript";
import type { Model } from "../engine";
import { readJson, type Config } from "./config";
import { isInside } from "./paths";
import { filesUnder } from "./walk";

const mayNameMembers = /\.([cm]?[jt]sx?|vue|svelte|astro|mdx|marko|html?|pug|ejs|hbs|handlebars|njk|liquid)$/;

/** The scripts, components, templates and packages in a folder, without what a build has written. */
export function surroundingsIn(root: string, configs: readonly Config[]): Model["surroundings"] {
  const outputs = configs.flatMap(({ commandLine: { options }, folder }) =>
    options.outDir && !isInside(options.outDir, folder) ? [options.outDir] : [],
  );
  const files = filesUnder(root, mayNameMembers)
    .filter((fileName) => !outputs.some((folder) => isInside(folder, fileName)))
    .map((fileName) => ({ fileName, text: ts.sys.readFile(fileName) ?? "" }));
  const packages = filesUnder(root, /^package\.json$/).flatMap((path) => {
    const name = readJson(path)?.name;
    return name ? [{ name, folder: dirname(path) }] : [];
  });
  return { files, packages };
}
