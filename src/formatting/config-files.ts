import { readFileSync } from "node:fs";
import { basename, dirname, relative } from "node:path";
import picomatch from "picomatch";

export type Fields = Readonly<Record<string, unknown>>;

/** A glob with no slash is about the file's name, at any depth. */
export function matchesGlob(path: string, glob: string): boolean {
  return glob !== "" && picomatch.isMatch(glob.includes("/") ? path : basename(path), glob, { dot: true });
}

export function fieldsOf(value: unknown): Fields | undefined {
  return typeof value === "object" && value !== null ? (value as Fields) : undefined;
}

export function textOf(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}

/** Nearest first. */
export function foldersAbove(path: string): string[] {
  const folder = dirname(path);
  return folder === path ? [] : [folder, ...foldersAbove(folder)];
}

export function pathFrom(folder: string, fileName: string): string {
  return relative(folder, fileName).replaceAll("\\", "/");
}
