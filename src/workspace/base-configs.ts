// A tsconfig that is there to be extended often names no files, and so lists every file below it.
import { normalize } from "../surroundings/paths";
import type { Config } from "./config";
import { configFilesOf } from "./coverage";

/** Projects are told apart by identity, so each base is trimmed once. */
const trimmedBases = new WeakMap<Config, Config>();

/**
 * The projects that check an edit. A base keeps only the files that no nearer project lists. No editor or package's
 * build uses it for the others, and to check them again would double the work in a monorepo.
 */
export function withBasesTrimmed(configs: readonly Config[]): Config[] {
  const extended = new Set(configs.flatMap((config) => configFilesOf(config).slice(1)));
  return configs.map((config) => {
    const { files, include } = config.commandLine.raw as { files?: unknown; include?: unknown };
    if (!extended.has(config.path) || files || include) return config;
    const base = trimmedBases.get(config) ?? trimmed(config, configs);
    trimmedBases.set(config, base);
    return base;
  });
}

function trimmed(base: Config, configs: readonly Config[]): Config {
  const { folder, commandLine } = base;
  const isNearer = (other: Config): boolean =>
    other !== base && (other.folder.startsWith(`${folder}/`) || other.path === normalize(folder, "tsconfig.json"));
  const taken = new Set(configs.filter(isNearer).flatMap((other) => other.commandLine.fileNames));
  const own = commandLine.fileNames.filter((name) => !taken.has(name));
  if (own.length === commandLine.fileNames.length) return base;
  // The files that are left may need another project's globals.
  const globals = commandLine.fileNames.filter((name) => taken.has(name) && /\.d\.[cm]?ts$/.test(name));
  return { ...base, commandLine: { ...commandLine, fileNames: own.length > 0 ? [...globals, ...own] : [] } };
}
