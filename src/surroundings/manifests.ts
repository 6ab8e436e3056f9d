import { existsSync, readFileSync } from "node:fs";
import ts from "typescript";
import { foldersUp } from "../workspace/paths";

/** The fields that are read of a package.json or a tsconfig. */
export interface Manifest {
  readonly name?: string;
  readonly version?: string;
  readonly workspaces?: unknown;
  readonly references?: unknown;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly devDependencies?: Readonly<Record<string, string>>;
}

/** A broken package.json is for npm to complain about. Here it says nothing. */
export function readJson(path: string): Manifest | undefined {
  try {
    return ts.parseConfigFileTextToJson(path, readFileSync(path, "utf8")).config as Manifest | undefined;
  } catch {
    return undefined;
  }
}

/** The repository, monorepo or solution around a folder. */
export function topAround(folder: string): string | undefined {
  const isTop = (above: string): boolean =>
    [".git", "pnpm-workspace.yaml", "lerna.json", "rush.json"].some((name) => existsSync(`${above}/${name}`)) ||
    readJson(`${above}/package.json`)?.workspaces !== undefined;
  const isSolution = (above: string): boolean => readJson(`${above}/tsconfig.json`)?.references !== undefined;
  return foldersUp(folder).find(isTop) ?? foldersUp(folder).findLast(isSolution);
}

/** The folder of the nearest package.json. */
export function packageAround(folder: string): string | undefined {
  return foldersUp(folder).find((above) => existsSync(`${above}/package.json`));
}
