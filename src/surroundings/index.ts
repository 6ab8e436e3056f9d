// What lies around a program on disk. The CLI, the server and the plugin all ask here.
import { posix } from "node:path";
import ts from "typescript";
import type { Model } from "../engine";
import { readJson } from "./manifests";

export { scriptsReaching } from "../engine/safety/unseen-files";

export type Surroundings = Model["surroundings"];

const mayNameMembers = /\.([cm]?[jt]sx?|vue|svelte|astro|mdx|marko|html?|pug|ejs|hbs|handlebars|njk|liquid)$/;

/** The scripts, components, templates and packages among a workspace's files, without what a build has written. */
export function surroundingsOf(
  root: string,
  paths: readonly string[],
  read = (path: string) => ts.sys.readFile(path),
): Surroundings {
  const all = new Set(paths);
  const isBuilt = (path: string): boolean =>
    /\.(min\.js|d\.[cm]?ts)$|\/\.pnp\.[^/]*$/.test(path) ||
    (/\.([cm]?js|html?)$/.test(path) && /\/(dist|out|build|coverage)\//.test(path.slice(root.length))) ||
    (/js$/.test(path) && all.has(path.replace(/js$/, "ts")));
  const files = paths
    .filter((path) => mayNameMembers.test(path) && !isBuilt(path))
    .map((fileName) => {
      let text: string | undefined;
      return {
        fileName,
        // Most of these files are in the program, and are never read from here.
        get text(): string {
          return (text ??= withoutCompiled(read(fileName) ?? ""));
        },
      };
    });
  return { files, packages: packagesAmong(root, paths) };
}

function withoutCompiled(text: string): string {
  return /^\/\/# sourceMappingURL=/m.test(text) ? "" : text;
}

/** Outermost first. A fixture may have any name, so it is no package of the workspace. */
export function packagesAmong(root: string, paths: readonly string[]): Surroundings["packages"] {
  return paths
    .filter((path) => path.endsWith("/package.json") && !/\/_*(fixtures?|mocks)_*\//.test(path.slice(root.length)))
    .sort((a, b) => a.length - b.length)
    .flatMap((path) => {
      const name = readJson(path)?.name;
      return typeof name === "string" && name !== "" ? [{ name, folder: posix.dirname(path) }] : [];
    });
}
