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

/** A folder and those above it, nearest first. */
export function foldersUp(folder: string): string[] {
  const parent = normalize(folder, "..");
  return parent === folder ? [folder] : [folder, ...foldersUp(parent)];
}
