// Finds the packages of a workspace where the compiler alone would not: before they are installed or built.
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import ts from "typescript";
import { aliasFor, type Project } from "../engine";
import type { Spellings } from "../surroundings/links";
import { denoConfigIn } from "../surroundings/manifests";
import type { Packages } from "../surroundings/packages";
import { sourceOf } from "./built-files";
import type { Config } from "./config";
import { isInside } from "../surroundings/paths";

type Package = Packages["packages"][number];

/** Where imports lead, for as long as no file on disk changes. */
export class Resolutions {
  readonly modules = new Map<ts.CompilerOptions, ts.ModuleResolutionCache>();
  /** The sources that siblings' entries and built files stand for. */
  readonly sources = new Map<string, string | undefined>();
}

/** What resolving needs to know of the workspace. Nothing is asked until an import calls for it. */
export interface Siblings {
  readonly spellings: Spellings;
  /** Without it, each program resolves its imports anew. */
  readonly resolutions?: Resolutions;
  workspace(): Packages;
  configsOf(sibling: Package): readonly Config[];
}

/**
 * Resolves each file's imports with the options of the first of `configs` that holds it.
 * With `prefersSources`, a sibling's built declarations give way to its sources, which is where an edit shows.
 * Those of the project's own package always do.
 */
export function resolverFor(
  configs: readonly [Config, ...Config[]],
  siblings: Siblings,
  prefersSources = false,
): NonNullable<Project["resolveImports"]> {
  const owners = new Map<string, Config>();
  const adopt = (more: readonly Config[]): void => {
    for (const config of more)
      for (const name of config.commandLine.fileNames) if (!owners.has(name)) owners.set(name, config);
  };
  adopt(configs);
  const adopted = new Set<Package>();

  return (host) => {
    const { modules: caches, sources } = siblings.resolutions ?? new Resolutions();
    const cacheFor = (options: ts.CompilerOptions): ts.ModuleResolutionCache => {
      const cache = caches.get(options) ?? ts.createModuleResolutionCache(configs[0].folder, (name) => name, options);
      caches.set(options, cache);
      return cache;
    };
    return {
      getModuleResolutionCache: () => cacheFor(configs[0].commandLine.options),
      resolveModuleNameLiterals(literals, containing, redirected, _options, file) {
        const config =
          owners.get(containing) ?? configs.find(({ folder }) => isInside(folder, containing)) ?? configs[0];
        const { options } = redirected?.commandLine ?? config.commandLine;
        const cache = cacheFor(config.commandLine.options);
        return literals.map((literal) => {
          const mode = ts.getModeForUsageLocation(file, literal, options);
          const found = ts.resolveModuleName(literal.text, containing, options, host, cache, redirected, mode);
          const module = found.resolvedModule;
          const isOwnPackage = (sibling: Package): boolean => sibling === packageAt(siblings, configs[0].folder);
          const built = module && siblings.spellings.of(module.resolvedFileName);
          // Only an edit needs more than the project's own package, and the rest would cost a listing of the workspace.
          const isSettled =
            built && (!mayStandIn(built) || (!prefersSources && !mayBeOwnOutput(built, literal.text, options)));
          const isOwnPath = !built && !prefersSources && literal.text.startsWith(".");
          if (containing.includes("/node_modules/") || isSettled || isOwnPath)
            return respelled(found, siblings.spellings);
          const target = targetOf(siblings, containing, literal.text, built);
          if (typeof target === "string") {
            const mapped = ts.resolveModuleName(target, containing, options, host, undefined, redirected, mode);
            return respelled(mapped, siblings.spellings);
          }
          if (!target || (built && !prefersSources && !isOwnPackage(target.sibling)))
            return respelled(found, siblings.spellings);
          const { sibling, name, output } = target;
          const own = siblings.configsOf(sibling);
          if (!adopted.has(sibling)) adopt(own);
          adopted.add(sibling);
          const specifier = literal.text.startsWith(".") ? name : literal.text;
          const conditions = [mode, options.moduleResolution, options.module, options.customConditions];
          const key = output ?? JSON.stringify([sibling.folder, name, specifier, conditions]);
          const resolve = (files: ts.ModuleResolutionHost): ts.ResolvedModuleWithFailedLookupLocations =>
            ts.resolveModuleName(specifier, containing, options, files, undefined, redirected, mode);
          if (!sources.has(key))
            sources.set(
              key,
              output ? sourceOf(sibling.folder, own, output) : asIfInstalled(sibling, name, own, containing, resolve),
            );
          const source = sources.get(key);
          return source ? { resolvedModule: moduleAt(source) } : respelled(found, siblings.spellings);
        });
      },
    };
  };
}

/** Whether a file may be what a build wrote or a package manager copied, where its source would serve better. */
function mayStandIn(fileName: string): boolean {
  return /\.(d\.[cm]?ts|[cm]?js)$/.test(fileName) || fileName.includes("/node_modules/");
}

function mayBeOwnOutput(fileName: string, specifier: string, { outDir }: ts.CompilerOptions): boolean {
  if (fileName.includes("/node_modules/")) return false;
  return !specifier.startsWith(".") || (outDir !== undefined && isInside(outDir, fileName));
}

function packageAt(siblings: Siblings, path: string): Package | undefined {
  return siblings.workspace().packages.findLast(({ folder }) => isInside(folder, path));
}

/** The sibling that an import is meant for, with its name there and any built file that is named; or the path that an import map gives. */
function targetOf(
  siblings: Siblings,
  containing: string,
  specifier: string,
  resolved: string | undefined,
): { sibling: Package; name: string; output?: string } | string | undefined {
  if (resolved && !resolved.includes("/node_modules/")) {
    const sibling = packageAt(siblings, resolved);
    return sibling && { sibling, name: sibling.name, output: resolved };
  }
  if (isBuiltin(specifier)) return undefined;
  if (specifier.startsWith(".")) {
    // A path to a package, or into a build that has not run.
    const path = posix.join(posix.dirname(containing), specifier).replace(/\/$/, "");
    const sibling = resolved ? undefined : packageAt(siblings, path);
    const output = path === sibling?.folder ? undefined : `${path.replace(/\.js$/, "")}.js`;
    return sibling && { sibling, name: sibling.name, output };
  }
  const { packages, aliases } = siblings.workspace();
  const alias = aliasFor(aliases, containing, specifier);
  // What is installed under a sibling's name is a copy of it only where a manifest says so.
  const sibling = alias
    ? packages.find(({ folder }) => folder === alias.path)
    : packages.find(({ name }) => !resolved && `${specifier}/`.startsWith(`${name}/`));
  if (sibling) return { sibling, name: (alias ?? sibling).name };
  return alias && !resolved ? alias.path + specifier.slice(alias.name.length) : undefined;
}

/** Lets the compiler read a package's `exports` and `types` as it would with the package linked and built. */
function asIfInstalled(
  sibling: Package,
  name: string,
  configs: readonly Config[],
  containing: string,
  resolve: (files: ts.ModuleResolutionHost) => ts.ResolvedModuleWithFailedLookupLocations,
): string | undefined {
  const link = `${posix.dirname(containing)}/node_modules/${name}`;
  const behind = (path: string): string | undefined =>
    `${path}/`.startsWith(`${link}/`) ? sibling.folder + path.slice(link.length) : undefined;
  const { exports } = denoConfigIn(sibling.folder) ?? {};
  const manifest = `${link}/package.json`;
  const sourceAt = (path: string | undefined): string | undefined =>
    path && (sourceOf(sibling.folder, configs, path) ?? (ts.sys.fileExists(path) ? path : undefined));
  const found = resolve({
    fileExists: (path) => (path === manifest && exports !== undefined) || sourceAt(behind(path)) !== undefined,
    readFile: (path) =>
      path === manifest && exports ? JSON.stringify({ exports }) : ts.sys.readFile(behind(path) ?? path),
  }).resolvedModule;
  const path = found && sourceAt(behind(found.resolvedFileName));
  return path && /\.[cm]?tsx?$/.test(path) ? path : undefined;
}

function moduleAt(resolvedFileName: string): ts.ResolvedModuleFull {
  const [extension = ".ts"] = /(\.d)?\.\w+$/.exec(resolvedFileName) ?? [];
  return { resolvedFileName, extension, isExternalLibraryImport: true };
}

function respelled(
  found: ts.ResolvedModuleWithFailedLookupLocations,
  spellings: Spellings,
): ts.ResolvedModuleWithFailedLookupLocations {
  const module = found.resolvedModule;
  const resolvedFileName = module && spellings.of(module.resolvedFileName);
  return !module || !resolvedFileName || resolvedFileName === module.resolvedFileName
    ? found
    : { ...found, resolvedModule: { ...module, resolvedFileName } };
}
