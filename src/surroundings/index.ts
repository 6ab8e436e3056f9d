// What lies around a program on disk. The CLI, the server and the plugin all ask here.
import ts from "typescript";
import type { Model } from "../engine";
import { packagesAmong } from "./packages";

export { scriptsReaching } from "../engine/analysis/proofs/unseen-files";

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
        // Most of these files are in the program, and are never read from here. UTF-16 with no mark reads as text with NULs.
        get text(): string {
          return (text ??= withoutCompiled(read(fileName) ?? "").replaceAll("\0", ""));
        },
      };
    });
  return { files, ...packagesAmong(root, paths) };
}

function withoutCompiled(text: string): string {
  return /^\/\/# sourceMappingURL=/m.test(text) ? "" : text;
}
