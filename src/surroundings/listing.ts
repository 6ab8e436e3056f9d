import { existsSync, readdirSync, type Dirent } from "node:fs";
import ignore, { type Ignore } from "ignore";
import ts from "typescript";
import { isInside } from "./paths";

/** Folders that package managers, frameworks and editors fill. */
const toolFolder =
  /^(node_modules|bower_components|\.(git|hg|yarn|pnpm-store|cache|next|nuxt|output|svelte-kit|astro|angular|turbo|nx|vercel|history|venv|vscode-test))$/;

/** A .gitignore, and the folder that it speaks for. */
interface Rules {
  readonly folder: string;
  readonly ignored: Ignore;
}

/**
 * The files of a workspace that people maintain, innermost first: those in folders such as `.storybook` too, and none
 * that git ignores. A project in the folder `own` counts even where git ignores it. Links to folders are not followed.
 */
export function maintainedFiles(folder: string, own: string, inherited: readonly Rules[] = []): string[] {
  const entries = entriesOf(folder);
  const pathOf = ({ name }: Dirent): string => `${folder.replace(/\/$/, "")}/${name}`;
  const written = entries.find(({ name }) => name === ".gitignore");
  const rules = written
    ? [
        ...inherited,
        { folder, ignored: ignore({ allowRelativePaths: true }).add(ts.sys.readFile(pathOf(written)) ?? "") },
      ]
    : inherited;
  const isIgnored = (path: string): boolean => {
    const verdicts = rules.map((rule) => rule.ignored.test(path.slice(rule.folder.length).replace(/^\//, "")));
    // The deepest file that speaks of a path has the last word.
    return verdicts.findLast(({ ignored, unignored }) => ignored || unignored)?.ignored ?? false;
  };
  const below = entries.flatMap((entry) => {
    const path = pathOf(entry);
    if (!entry.isDirectory()) return [];
    const isWorktree = entry.name.startsWith(".") || folder.includes("/.") ? existsSync(`${path}/.git`) : false;
    // A rule that ignores this folder has been overruled, and would otherwise still cover all that is in it.
    const inForce = rules.filter(
      (rule) => !rule.ignored.ignores(`${path.slice(rule.folder.length).replace(/^\//, "")}/`),
    );
    if (!toolFolder.test(entry.name) && !isWorktree && !isIgnored(`${path}/`))
      return maintainedFiles(path, own, inForce);
    return isInside(path, own) ? maintainedFiles(path, own) : [];
  });
  const files = entries.filter((entry) => !entry.isDirectory()).map(pathOf);
  return [...below, ...files.filter((path) => !isIgnored(path))];
}

/** What the engine may ask of the disk while it looks for findings. */
export function maintainedFilesIn(folder: string): string[] {
  return maintainedFiles(folder, folder);
}

export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return []; // the compiler passes over a folder that it cannot list, too
  }
}
