import type ts from "typescript";
import { isWithin, packageNameIn } from "../../basics/paths";
import { matchWildcards } from "../../basics/wildcards";
import { manifestIn } from "../../reading/program/host-files";
import type { Model } from "../../reading/program/model";
import { packageNamedBy } from "../../reading/program/specifiers";

/** Whether a specifier names an entry of a workspace package that offers types alone, and so cannot be loaded. */
export function hasOnlyTypes(model: Model, from: ts.SourceFile, specifier: string): boolean {
  const { paths = {} } = model.program.getCompilerOptions();
  // A bundler may follow `paths` to the source.
  if (specifier.startsWith(".") || Object.keys(paths).some((key) => matchWildcards(key, specifier))) return false;
  const named = packageNamedBy(model, from.fileName, specifier);
  const manifest = named && manifestIn(model, named.folder);
  if (!manifest) return false;
  const subpath = `.${specifier.slice(packageNameIn(specifier).length)}`;
  const { exports, main, module, browser, types, typings } = manifest;
  if (exports === undefined) {
    const hasIndex = [...model.files, ...model.surroundings.files].some(
      ({ fileName }) =>
        isWithin(named.folder, fileName) && /^\/index\.[jt]sx?$/.test(fileName.slice(named.folder.length)),
    );
    return subpath === "." && (types ?? typings) !== undefined && !loads([main, module, browser]) && !hasIndex;
  }
  const subpaths = Object.entries((exports ?? {}) as Record<string, unknown>).filter(([key]) => key.startsWith("."));
  const exact = subpaths.filter(([key]) => key === subpath);
  const fitting = exact.length > 0 ? exact : subpaths.filter(([key]) => matchWildcards(key, subpath));
  return !loads(subpaths.length > 0 ? fitting.map(([, target]) => target) : exports);
}

function loads(target: unknown): boolean {
  if (typeof target === "string") return target !== "" && !/\.d\.[cm]?ts$/.test(target);
  return Object.entries(target ?? {}).some(([condition, value]) => !/^types(@|$)/.test(condition) && loads(value));
}
