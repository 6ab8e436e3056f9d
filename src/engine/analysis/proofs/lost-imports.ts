// Imports that are meant for the workspace's own sources, and that the compiler has not followed to them.
import ts from "typescript";
import { isWithin, pathFrom } from "../../basics/paths";
import { cached, Model, type WorkspacePackage } from "../../reading/program/model";
import { canSee, resolutionsIn } from "../../reading/program/module-graph";
import { filesNamedBy, isAsset, packageNamedBy } from "../../reading/program/specifiers";
import { indexOf } from "../../reading/syntax/file-index";
import { isWordIn } from "./text-mentions";

export interface LostImport {
  readonly fileName: string;
  readonly specifier: string;
  /** The sources that it may be meant for. */
  readonly sources: readonly ts.SourceFile[];
  /** The built or copied declarations that the compiler has read in their place. None where it found nothing. */
  readonly copies: readonly ts.SourceFile[];
  /** The importer's text, where only the specifier's last part suggests the sources. It then has to spell the word. */
  readonly guessedFor?: string;
}

/** Those through which a file may depend on a word of a declaration. */
export function lostImportsOf(model: Model, declaration: ts.Node, word: string): LostImport[] {
  return allLostImports(model).filter(
    ({ sources, copies, guessedFor }) =>
      (guessedFor === undefined || isWordIn(guessedFor, word)) &&
      (copies.length === 0 || copies.some(({ text }) => isWordIn(text, word))) &&
      sources.some((source) => canSee(model, source, declaration)),
  );
}

/** A file that the edited program holds is judged there, where siblings are read from their sources. */
const allLostImports = cached((model): LostImport[] => {
  const isOutside = (fileName: string): boolean => !model.program.getSourceFile(fileName);
  const others = (model.settings.related?.().projects ?? []).filter(({ program }) =>
    program.getRootFileNames().some(isOutside),
  );
  return [model, ...others.map(({ program, settings }) => new Model(program, settings))].flatMap((importer) =>
    importer.files
      .filter(({ fileName }) => importer === model || isOutside(fileName))
      .flatMap((file) => lostImportsIn(model, importer, file)),
  );
});

/** `importer` is the project that holds the file, and `model` the one that is edited. */
function lostImportsIn(model: Model, importer: Model, file: ts.SourceFile): LostImport[] {
  const { fileName } = file;
  return [...resolutionsIn(importer, file)].flatMap(([specifier, resolved]): LostImport[] => {
    if (isAsset(specifier)) return [];
    const found = resolved && importer.program.getSourceFile(resolved.resolvedFileName);
    const named = specifier.startsWith(".") ? undefined : packageNamedBy(model, fileName, specifier);
    const ambient = ambientModulesOf(importer).get(specifier);
    const sourcesOf = (pack: WorkspacePackage): ts.SourceFile[] =>
      model.files.filter((source) => isWithin(pack.folder, source.fileName));
    if (ambient) {
      const copies = ambient.filter(({ text }) => text.includes("export"));
      return named ? [{ fileName, specifier, sources: sourcesOf(named), copies }] : [];
    }

    if (found && mayBeCopy(importer, found)) {
      const isInstalled = found.fileName.includes("/node_modules/");
      const { version = named?.version } = resolved.packageId ?? {};
      // Another version comes from a registry, and does not change with the sources.
      if (isInstalled && (!named || (named.version !== undefined && version !== named.version))) return [];
      const pack = named ?? model.surroundings.packages.findLast(({ folder }) => isWithin(folder, found.fileName));
      // A declaration file that people write is one of the edited project's own sources.
      if (!pack || (!isInstalled && isMaintained(model, found))) return [];
      const folder = isInstalled
        ? (/^.*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(found.fileName)?.[0] ?? "")
        : pack.folder;
      const copies = importer.program
        .getSourceFiles()
        .filter((other) => isWithin(folder, other.fileName) && mayBeCopy(importer, other));
      return [{ fileName, specifier, sources: sourcesOf(pack), copies }];
    }

    // A source that was taken for a bundled entry shows that it is the wrong one by the names that it lacks.
    if (found && !named) return [];
    if (!found && resolved?.resolvedFileName.includes("/node_modules/") && !named) return [];
    // A path that leads neither to a package nor to its build is wrong already.
    if (!found && specifier.startsWith(".") && !mayBeBuilt(model, importer, pathFrom(fileName, specifier))) return [];
    const names = missingNamesOf(importer, file, specifier, found);
    if (names?.length === 0) return [];
    const sources = filesNamedBy(model, fileName, specifier).filter(
      (source): source is ts.SourceFile =>
        "statements" in source && (names?.some((name) => exportedNamesOf(model, source).has(name)) ?? true),
    );
    const isGuess = !named && !specifier.startsWith(".") && names === undefined;
    const guessedFor = isGuess ? file.text : undefined;
    return sources.length > 0 ? [{ fileName, specifier, sources, copies: [], guessedFor }] : [];
  });
}

/** Whether a file may be a build's output or an installed copy. */
function mayBeCopy(model: Model, file: ts.SourceFile): boolean {
  return (file.isDeclarationFile || file.fileName.includes("/node_modules/")) && !rootsOf(model).has(file.fileName);
}

function mayBeBuilt(model: Model, importer: Model, path: string): boolean {
  const outputs = [model, importer].flatMap(({ program }) => program.getCompilerOptions().outDir ?? []);
  return (
    /\/(dist|lib|build|out)(\/|$)/.test(path) ||
    outputs.some((folder) => isWithin(folder, path)) ||
    model.surroundings.packages.some(({ folder }) => folder === path)
  );
}

function isMaintained(model: Model, { fileName }: ts.SourceFile): boolean {
  const { outDir, declarationDir } = model.program.getCompilerOptions();
  const file = model.program.getSourceFile(fileName);
  const isOutput = [outDir, declarationDir].some((out) => out && isWithin(out, fileName));
  return file !== undefined && model.owns(file) && !isOutput;
}

const rootsOf = cached(({ program }) => new Set(program.getRootFileNames()));

/** `declare module "name"` stands in for a package wherever that lies. */
const ambientModulesOf = cached(
  ({ checker }) =>
    new Map(
      checker
        .getAmbientModules()
        .map(({ name, declarations = [] }) => [name.slice(1, -1), declarations.map((node) => node.getSourceFile())]),
    ),
);

const exportedNamesOf = cached(({ checker }, file: ts.SourceFile): ReadonlySet<string> => {
  const module = checker.getSymbolAtLocation(file);
  return new Set(module ? checker.getExportsOfModule(module).map(({ name }) => name) : []);
});

/** The names that a file takes from a module and does not get. Undefined where it takes an unresolved module whole. */
function missingNamesOf(
  model: Model,
  file: ts.SourceFile,
  specifier: string,
  found: ts.SourceFile | undefined,
): string[] | undefined {
  const uses = indexOf(file).specifiers.filter(({ text }) => text === specifier);
  const names = uses.map(({ parent }) => {
    if (ts.isImportDeclaration(parent) && !parent.importClause) return [];
    const clause = ts.isImportDeclaration(parent) ? parent.importClause : undefined;
    const list = ts.isExportDeclaration(parent) ? parent.exportClause : clause?.namedBindings;
    if (!list || !("elements" in list) || clause?.name) return found ? [] : undefined;
    const elements: readonly (ts.ImportSpecifier | ts.ExportSpecifier)[] = list.elements;
    return elements
      .map(({ name, propertyName }) => (propertyName ?? name).text)
      .filter((name) => !found || !exportedNamesOf(model, found).has(name));
  });
  if (uses.length === 0) return found ? [] : undefined;
  return names.every((some) => some !== undefined) ? names.flat() : undefined;
}
