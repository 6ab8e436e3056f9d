import ts from "typescript";
import type { Project } from "../engine";
import type { Config } from "./config";
import { isInside } from "./paths";

/**
 * A project and those that depend on it as one, so that an edit can reach into all of them. It only serves to build
 * the edit: each real project then checks the result with its own options.
 */
export function joinConfigs(
  own: Config,
  others: readonly Config[],
): { config: Config; resolveImports: Project["resolveImports"] } {
  const all = [own, ...others];
  const options = all.map(({ commandLine }) => commandLine.options);
  const first = <K extends string>(key: K): ts.CompilerOptions[K] =>
    options.find((candidate) => candidate[key] !== undefined)?.[key];
  const merged = (lists: readonly (readonly string[])[]): string[] => [...new Set(lists.flat())];
  const joint: ts.CompilerOptions = {
    ...own.commandLine.options,
    ...Object.fromEntries(
      [
        "jsx",
        "jsxImportSource",
        "allowJs",
        "verbatimModuleSyntax",
        "experimentalDecorators",
        "emitDecoratorMetadata",
      ].map((key) => [key, first(key)]),
    ),
    lib: merged(options.map((candidate) => candidate.lib ?? [ts.getDefaultLibFileName(candidate)])),
    types: merged(options.map((candidate) => candidate.types ?? [])),
    composite: false,
    declaration: false,
  };
  const owners = new Map(
    [...all].reverse().flatMap((config) => config.commandLine.fileNames.map((name) => [name, config] as const)),
  );
  const references = new Map(
    all
      .flatMap(({ commandLine }) => commandLine.projectReferences ?? [])
      .map((reference) => [reference.path, reference]),
  );
  const commandLine = {
    ...own.commandLine,
    options: joint,
    fileNames: [...owners.keys()],
    projectReferences: [...references.values()],
  };

  const resolveImports: Project["resolveImports"] = (hasFile) => (literals, containing, redirected, _options, file) => {
    const config = owners.get(containing) ?? all.find(({ folder }) => isInside(folder, containing)) ?? own;
    const settings = redirected?.commandLine.options ?? config.commandLine.options;
    const built = referencedOutputs(all);
    const outputs = { ...built, fileExists: (path: string) => hasFile(path) || built.fileExists(path) };
    return literals.map((literal) =>
      ts.resolveModuleName(
        literal.text,
        containing,
        settings,
        outputs,
        undefined,
        redirected,
        ts.getModeForUsageLocation(file, literal, settings),
      ),
    );
  };
  return { config: { ...own, commandLine }, resolveImports };
}

const hosts = new WeakMap<readonly Config[], ts.ModuleResolutionHost>();

/** A file system in which the declaration files of composite projects exist, built or not. */
function referencedOutputs(configs: readonly Config[]): ts.ModuleResolutionHost {
  let host = hosts.get(configs);
  if (!host) {
    const composite = configs.map(({ commandLine }) => commandLine).filter(({ options }) => options.composite);
    const outputs = composite.flatMap((commandLine) =>
      commandLine.fileNames.flatMap((name) => ts.getOutputFileNames(commandLine, name, false)),
    );
    const declarations = new Set(outputs.filter((name) => /\.d\.[cm]?ts$/.test(name)));
    const realpath = (path: string): string => {
      const cut = path.lastIndexOf("/");
      const exists = ts.sys.fileExists(path) || ts.sys.directoryExists(path);
      return exists || cut <= 0 ? (ts.sys.realpath?.(path) ?? path) : realpath(path.slice(0, cut)) + path.slice(cut);
    };
    host = {
      fileExists: (path) => ts.sys.fileExists(path) || (/\.d\.[cm]?ts$/.test(path) && declarations.has(realpath(path))),
      readFile: (path) => ts.sys.readFile(path),
      realpath,
    };
    hosts.set(configs, host);
  }
  return host;
}
