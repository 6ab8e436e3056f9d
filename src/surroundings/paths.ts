import { isAbsolute, relative, resolve, sep } from "node:path";

/** An absolute path as the compiler spells it. */
export function normalize(...parts: string[]): string {
  return resolve(...parts).replaceAll(sep, "/");
}

/** A path as output shows it: relative to the current folder, with `/`. */
export function shown(path: string): string {
  return relative(process.cwd(), path).replaceAll(sep, "/") || ".";
}

export function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route !== ".." && !route.startsWith(`..${sep}`) && !isAbsolute(route);
}

/** The nearest of some folders that holds a path. */
export function innermost(folders: readonly string[], path: string): string | undefined {
  return folders.filter((folder) => isInside(folder, path)).sort((a, b) => b.length - a.length)[0];
}

/** A folder and those above it, nearest first. */
export function foldersUp(folder: string): string[] {
  const parent = normalize(folder, "..");
  return parent === folder ? [folder] : [folder, ...foldersUp(parent)];
}
