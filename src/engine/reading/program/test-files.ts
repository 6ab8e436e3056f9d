import ts from "typescript";
import { remembered } from "../../basics/memo";
import { folderOf, isWithin } from "../../basics/paths";
import { manifestIn } from "./host-files";
import type { Model } from "./model";

/** `store.test.ts` is a test wherever it is. */
const bySuffix = /[.\-_](test|spec|mock|fake|stories)s?\.[cm]?[jt]sx?$/i;
/** `test.ts` and `spec/` may also be what the product is about. */
const byName = /(^|\/)(_*(tests?|specs?|mocks?|fixtures|e2e)_*|test-?(utils|helpers))[/.]/i;

export function isNamedAsTest(path: string): boolean {
  return bySuffix.test(path) || byName.test(path);
}

/**
 * The folder below which names count. That is the project's own, unless the project lies in a test folder and reaches
 * out of it for the code that it tests, as `tests/tsconfig.json` does.
 */
export function testRootOf(model: Model): string {
  const { root } = model.settings;
  if (!byName.test(`${root}/`)) return root;
  const manifest = manifestIn(model, root);
  if (manifest?.name !== undefined && !manifest.private) return root;
  let folder = root;
  for (const { fileName, isDeclarationFile } of model.files)
    while (!isDeclarationFile && folder !== "" && !isWithin(folder, fileName)) folder = folderOf(folder);
  return folder;
}

/** Spares the checker nearly every file. */
const testModulesIn = remembered(({ statements }: ts.SourceFile): string[] =>
  statements
    .filter((statement) => ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement))
    .flatMap(({ moduleSpecifier }) =>
      moduleSpecifier && ts.isStringLiteral(moduleSpecifier) ? moduleSpecifier.text : [],
    )
    .filter((specifier) => byName.test(`${specifier}/`)),
);

/** The files that are named as tests, but for those that the product exports. */
export function testFilesAmong(
  checker: ts.TypeChecker,
  files: readonly ts.SourceFile[],
  pathOf: (file: ts.SourceFile) => string,
): Set<ts.SourceFile> {
  const tests = new Set(files.filter((file) => isNamedAsTest(pathOf(file))));
  const product = tests.size > 0 ? files.filter((file) => !tests.has(file) && testModulesIn(file).length > 0) : [];
  for (const file of product) {
    const module = checker.getSymbolAtLocation(file);
    for (const symbol of module ? checker.getExportsOfModule(module) : []) {
      const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      const source = target.declarations?.[0]?.getSourceFile();
      if (source && !bySuffix.test(source.fileName)) tests.delete(source);
    }
  }
  return tests;
}
