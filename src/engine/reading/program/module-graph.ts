import type ts from "typescript";
import { append, closure } from "../../basics/collections";
import { augmentedModule, declaresGlobals } from "../syntax/augmentations";
import { kept } from "./kept";
import { cached, type Model } from "./model";

/** The compiler's own record of its resolutions. Asking the checker about each import would be felt on every keystroke. */
interface Resolutions {
  forEachResolvedModule(
    visit: (resolution: ts.ResolvedModuleWithFailedLookupLocations, specifier: string) => void,
    file: ts.SourceFile,
  ): void;
}

/** A file's naming of a module: in an import, a re-export, an import type, an augmentation or JSDoc. */
export interface Import {
  readonly from: ts.SourceFile;
  readonly specifier: string;
  readonly module: ts.SourceFile;
}

const importTables = cached(({ program }) => {
  const byModule = new Map<ts.SourceFile, Import[]>();
  const byImporter = new Map<ts.SourceFile, Import[]>();
  const files = new Map<string, ts.SourceFile | undefined>();
  for (const from of program.getSourceFiles()) {
    (program as ts.Program & Resolutions).forEachResolvedModule(({ resolvedModule }, specifier) => {
      const name = resolvedModule?.resolvedFileName;
      if (name === undefined) return;
      if (!files.has(name)) files.set(name, program.getSourceFile(name));
      const module = files.get(name);
      if (!module) return;
      const found = { from, specifier, module };
      append(byModule, module, found);
      append(byImporter, from, found);
    }, from);
  }
  return { byModule, byImporter };
});

/** Where each of a file's specifiers has led, if anywhere. */
export function resolutionsIn({ program }: Model, file: ts.SourceFile): Map<string, ts.ResolvedModuleFull | undefined> {
  const found = new Map<string, ts.ResolvedModuleFull | undefined>();
  (program as ts.Program & Resolutions).forEachResolvedModule(
    ({ resolvedModule }, specifier) => found.set(specifier, resolvedModule),
    file,
  );
  return found;
}

export function importsOf(model: Model, module: ts.SourceFile): readonly Import[] {
  return importTables(model).byModule.get(module) ?? [];
}

/** The files to which a file can pass on a type. */
const audienceOf = cached((model, file: ts.SourceFile): ts.SourceFile[] => {
  const augmented = file.statements.flatMap((statement) => augmentedModule(statement) ?? []);
  const own = augmented.length > 0 ? (importTables(model).byImporter.get(file) ?? []) : [];
  return [
    ...importsOf(model, file).map(({ from }) => from),
    ...own.filter(({ specifier }) => augmented.includes(specifier)).map(({ module }) => module),
  ];
});

/** Undefined stands for all files. */
const viewersOf = kept((model, file: ts.SourceFile): ReadonlySet<string> | undefined => {
  const viewers = closure([file], (next) => audienceOf(model, next));
  return viewers.some(declaresGlobals) ? undefined : new Set(viewers.map(({ fileName }) => fileName));
});

/** Whether a value in a file can have the type that a node declares. */
export function canSee(model: Model, file: ts.SourceFile, declaration: ts.Node): boolean {
  return viewersOf(model, declaration.getSourceFile())?.has(file.fileName) ?? true;
}
