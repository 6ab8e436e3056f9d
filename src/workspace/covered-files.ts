// A package often has several projects over the same sources, such as one for its build and one for its tests.
import { relative } from "node:path";
import ts from "typescript";
import { importsOf, isNamedAsTest, type Model } from "../engine";
import { hasSameOptions, type Config } from "./config";
import type { Selection } from "./workspace";

/**
 * The files that a larger project scans under the same rules, and to which this one adds nothing: none of its other
 * files imports them, but for tests.
 */
export function coveredElsewhere(
  model: Model,
  own: readonly Selection[],
  all: readonly (readonly Selection[])[],
): ReadonlySet<ts.SourceFile> {
  const ranked = largestFirst(all);
  const hasScripts = model.files.some((file) => !file.isDeclarationFile && !ts.isExternalModule(file));
  const larger = ranked.slice(0, ranked.indexOf(own)).flat();
  for (const other of larger.filter(({ config }) => own[0] && judgesAlike(config, own[0].config))) {
    const { config } = other;
    const listed = new Set(config.commandLine.fileNames);
    const shared = new Set(model.files.filter(({ fileName }) => listed.has(fileName)));
    const addsNothing = (file: ts.SourceFile): boolean =>
      importsOf(model, file).every(({ from }) => shared.has(from) || model.isInTest(from));
    const isScanned = ({ fileName }: ts.SourceFile): boolean =>
      other.includes(fileName) && !isNamedAsTest(relative(config.folder, fileName).replaceAll("\\", "/"));
    if (shared.size > 0 && !hasScripts && [...shared].every(addsNothing)) return new Set([...shared].filter(isScanned));
  }
  return new Set();
}

export function largestFirst<T extends readonly Selection[]>(projects: readonly T[]): T[] {
  return projects.toSorted((a, b) => sizeOf(b) - sizeOf(a));
}

export function sizeOf([first]: readonly Selection[]): number {
  return first?.config.commandLine.fileNames.length ?? 0;
}

/** Other options would resolve an import to another file, or let an optional method be called unchecked. */
function judgesAlike(a: Config, b: Config): boolean {
  const keyOf = ({ commandLine: { options } }: Config): string =>
    JSON.stringify([
      options.strict,
      options.strictNullChecks,
      options.moduleSuffixes,
      options.customConditions,
      options.paths,
    ]);
  return hasSameOptions(a, b) && keyOf(a) === keyOf(b);
}
