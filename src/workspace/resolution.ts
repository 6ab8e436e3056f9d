// Finds the packages of a workspace where the compiler alone would not: before they are installed or built.
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import ts from "typescript";
import type { Project } from "../engine";
import type { Surroundings } from "../surroundings";
import type { Spellings } from "../surroundings/links";
import type { Config } from "./config";
import { isInside } from "./paths";

type Package = Surroundings["packages"][number];

export type Resolutions = Map<ts.CompilerOptions, ts.ModuleResolutionCache>;

/** What resolving needs to know of the workspace. Nothing is asked until an import calls for it. */
export interface Siblings {
  readonly spellings: Spellings;
  /** Without it, each program resolves its imports anew. */
  readonly resolutions?: Resolutions;
  packages(): readonly Package[];
  configsOf(sibling: Package): readonly Config[];
}

/**
 * Resolves each file's imports with the options of the first of `configs` that holds it.
 * With `prefersSources`, a sibling's built declarations give way to its sources, which is where an edit shows.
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
    const caches = siblings.resolutions ?? new Map<ts.CompilerOptions, ts.ModuleResolutionCache>();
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
          const sibling =
            (!module || isStandIn(module, prefersSources)) && !containing.includes("/node_modules/")
              ? siblingFor(siblings, literal.text, module && siblings.spellings.of(module.resolvedFileName))
              : undefined;
          if (!sibling) return respelled(found, siblings.spellings);
          const own = siblings.configsOf(sibling);
          if (!adopted.has(sibling)) adopt(own);
          adopted.add(sibling);
          const source = module
            ? sourceOf(sibling, own, siblings.spellings.of(module.resolvedFileName))
            : asIfInstalled(sibling, own, containing, (files) =>
                ts.resolveModuleName(literal.text, containing, options, files, undefined, redirected, mode),
              );
          return source ? { resolvedModule: moduleAt(source) } : respelled(found, siblings.spellings);
        });
      },
    };
  };
}

/** Whether an import has led to what a build wrote in the workspace, where its source would serve better. */
function isStandIn({ resolvedFileName: name }: ts.ResolvedModuleFull, prefersSources: boolean): boolean {
  return prefersSources && /\.(d\.[cm]?ts|[cm]?js)$/.test(name) && !name.includes("/node_modules/");
}

function siblingFor(siblings: Siblings, specifier: string, resolved: string | undefined): Package | undefined {
  if (resolved) return siblings.packages().findLast(({ folder }) => isInside(folder, resolved));
  if (specifier.startsWith(".") || isBuiltin(specifier)) return undefined;
  return siblings.packages().find(({ name }) => `${specifier}/`.startsWith(`${name}/`));
}

/** Lets the compiler read a package's `exports` and `types` as it would with the package linked and built. */
function asIfInstalled(
  sibling: Package,
  configs: readonly Config[],
  containing: string,
  resolve: (files: ts.ModuleResolutionHost) => ts.ResolvedModuleWithFailedLookupLocations,
): string | undefined {
  const link = `${posix.dirname(containing)}/node_modules/${sibling.name}`;
  const behind = (path: string): string =>
    `${path}/`.startsWith(`${link}/`) ? sibling.folder + path.slice(link.length) : path;
  const found = resolve({
    fileExists: (path) => ts.sys.fileExists(behind(path)) || sourceOf(sibling, configs, behind(path)) !== undefined,
    readFile: (path) => ts.sys.readFile(behind(path)),
  }).resolvedModule;
  const path = found && behind(found.resolvedFileName);
  return path && (sourceOf(sibling, configs, path) ?? (/\.[cm]?tsx?$/.test(path) ? path : undefined));
}

/** The source of a built file, by the package's tsconfigs, or else by the folders that bundlers mostly write to. */
function sourceOf({ folder }: Package, configs: readonly Config[], built: string): string | undefined {
  const [, stem, declared, run] = /^(.*?)\.(?:d\.([cm]?)ts|([cm]?)js)$/.exec(built) ?? [];
  if (stem === undefined) return undefined;
  const stems = configs.flatMap(({ commandLine: { options }, folder: own }) =>
    [options.declarationDir, options.outDir].flatMap((out) => {
      const roots = options.rootDir ? [options.rootDir] : [`${own}/src`, own];
      return out && isInside(out, stem) ? roots.map((root) => root + stem.slice(out.length)) : [];
    }),
  );
  const [output] = /^\/(dist|lib|build|out)(\/(esm|cjs|es|types|src))*(?=\/)/.exec(stem.slice(folder.length)) ?? [];
  if (output) stems.push(`${folder}/src${stem.slice(folder.length + output.length)}`);
  return stems
    .flatMap((path) => [`${path}.${declared ?? run}ts`, `${path}.ts`, `${path}.tsx`])
    .find((path) => ts.sys.fileExists(path));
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
