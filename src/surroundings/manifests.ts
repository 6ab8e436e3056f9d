import { existsSync, readFileSync } from "node:fs";
import ts from "typescript";
import { foldersUp } from "./paths";

/** The fields that are read of a package.json, a deno.json, a tsconfig or a source map. */
export interface Manifest {
  readonly name?: string;
  readonly version?: string;
  readonly workspaces?: unknown;
  readonly references?: unknown;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly devDependencies?: Readonly<Record<string, string>>;
  readonly peerDependencies?: Readonly<Record<string, string>>;
  readonly optionalDependencies?: Readonly<Record<string, string>>;
  readonly exports?: unknown;
  readonly source?: unknown;
  readonly main?: unknown;
  readonly module?: unknown;
  readonly types?: unknown;
  readonly typings?: unknown;
  /** A source map's. */
  readonly sources?: unknown;
  readonly sourceRoot?: unknown;
  /** Deno's. */
  readonly workspace?: unknown;
  readonly imports?: Readonly<Record<string, unknown>>;
  readonly importMap?: unknown;
}

/** A broken package.json is for npm to complain about. Here it says nothing. */
export function readJson(path: string): Manifest | undefined {
  try {
    return parsed(path, readFileSync(path, "utf8")) as Manifest | undefined;
  } catch {
    return undefined;
  }
}

/** The compiler's parser takes comments and trailing commas, and is many times slower. */
function parsed(path: string, text: string): unknown {
  try {
    return (JSON.parse(text) as unknown) ?? undefined;
  } catch {
    return ts.parseConfigFileTextToJson(path, text).config;
  }
}

export function denoConfigIn(folder: string): Manifest | undefined {
  return ["deno.json", "deno.jsonc", "jsr.json", "jsr.jsonc"]
    .map((name) => readJson(`${folder}/${name}`))
    .find(Boolean);
}

/** The repository, monorepo or solution around a folder. */
export function topAround(folder: string): string | undefined {
  const isTop = (above: string): boolean =>
    [".git", "pnpm-workspace.yaml", "lerna.json", "rush.json", "nx.json"].some((name) =>
      existsSync(`${above}/${name}`),
    ) ||
    readJson(`${above}/package.json`)?.workspaces !== undefined ||
    denoConfigIn(above)?.workspace !== undefined;
  const isSolution = (above: string): boolean => readJson(`${above}/tsconfig.json`)?.references !== undefined;
  return foldersUp(folder).find(isTop) ?? foldersUp(folder).findLast(isSolution);
}

/** The folder of the nearest manifest. */
export function packageAround(folder: string): string | undefined {
  return foldersUp(folder).find((above) => existsSync(`${above}/package.json`) || denoConfigIn(above));
}
