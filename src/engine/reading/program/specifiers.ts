// What a specifier may stand for where the compiler has not resolved it.
import type ts from "typescript";
import { append, best } from "../../basics/collections";
import { isWithin, packageNameIn, pathFrom } from "../../basics/paths";
import { cached, type Alias, type Model, type UnseenFile, type WorkspacePackage } from "./model";

export type Module = ts.SourceFile | UnseenFile;

/** A module's path without the parts that a specifier may leave out or spell otherwise. */
function withoutEnding(path: string): string {
  return path.replace(/(\.d)?\.[cm]?[jt]sx?$/, "").replace(/\/index$/, "");
}

function lastPartOf(path: string): string {
  return path.replace(/^.*[/#]/, "");
}

const moduleTables = cached((model) => {
  const [byStem, byLastPart] = [new Map<string, Module[]>(), new Map<string, Module[]>()];
  for (const file of [...model.files, ...model.surroundings.files]) {
    const stem = withoutEnding(file.fileName);
    append(byStem, stem, file);
    append(byLastPart, lastPartOf(stem), file);
    // An alias for a package's entry is mostly named after the package's folder.
    if (stem.endsWith("/src")) append(byLastPart, lastPartOf(stem.slice(0, -"/src".length)), file);
  }
  return { byStem, byLastPart };
});

/** The alias that a specifier starts with. That of the nearest manifest wins, and then the longest. */
export function aliasFor(aliases: readonly Alias[], from: string, specifier: string): Alias | undefined {
  const fitting = aliases.filter(({ name, scope }) => isWithin(name, specifier) && isWithin(scope, from));
  return best(fitting, ({ name, scope }) => scope.length * 1000 + name.length);
}

/** The package of the workspace that a bare specifier names, by its own name or by an alias. */
export function packageNamedBy(model: Model, from: string, specifier: string): WorkspacePackage | undefined {
  const { packages, aliases = [] } = model.surroundings;
  const alias = aliasFor(aliases, from, specifier);
  return packages.find(({ name, folder }) => (alias ? folder === alias.path : isWithin(name, specifier)));
}

/**
 * The workspace's files that a specifier may stand for. Aliases and build folders differ between the tools that run
 * such files, so a path that names no file is matched by its end, and a package's name stands for all of its files.
 */
export function filesNamedBy(model: Model, from: string, specifier: string): Module[] {
  const { byStem, byLastPart } = moduleTables(model);
  const { packages, aliases = [] } = model.surroundings;
  const isRelative = specifier.startsWith(".");
  const alias = isRelative ? undefined : aliasFor(aliases, from, specifier);
  const path = withoutEnding(
    isRelative ? pathFrom(from, specifier) : (alias?.path ?? "") + specifier.slice(alias?.name.length),
  );
  const { baseUrl } = model.program.getCompilerOptions() as { baseUrl?: string };
  const exact = byStem.get(isRelative || alias ? path : `${baseUrl}/${path}`);
  const named = isRelative
    ? packages.find(
        ({ folder }) => path === folder || /^\/(dist|lib|out|build)(\/[^.]*)?$/.test(path.replace(folder, "")),
      )
    : packageNamedBy(model, from, specifier);
  if (exact && (isRelative || !named)) return exact;

  const alike = byLastPart.get(lastPartOf(path)) ?? [];
  if (!named) return isRelative || alias || mayBeAlias(model, specifier) ? alike : [];
  const isWhole = isRelative ? !path.slice(named.folder.length + 1).includes("/") : specifier === (alias ?? named).name;
  const inside = ({ fileName }: Module): boolean => isWithin(named.folder, fileName);
  return !isWhole && alike.some(inside) ? alike.filter(inside) : model.files.filter(inside);
}

/** A bundler or a test runner may give any name to the project's own files, but not that of a dependency. */
function mayBeAlias(model: Model, specifier: string): boolean {
  const { paths = {} } = model.program.getCompilerOptions();
  if (Object.keys(paths).some((key) => specifier.startsWith(key.replace(/\*$/, "")))) return true;
  return !specifier.includes(":") && !model.surroundings.dependencies?.has(packageNameIn(specifier));
}

/** A style sheet, an image, data or a component, which a bundler resolves and the compiler does not. */
export function isAsset(specifier: string): boolean {
  return /\.(s?css|less|svg|png|jpe?g|gif|webp|json|html|vue|svelte|astro|md|wasm)$|\?/.test(specifier);
}
