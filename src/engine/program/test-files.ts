import ts from "typescript";
import { closure } from "../basics/collections";

/** `store.test.ts` is a test wherever it is. */
const bySuffix = /[.\-_](test|spec|mock|fake|stories)s?\.[cm]?[jt]sx?$/i;
/** `test.ts` and `spec/` may also be what the product is about. */
const byName = /(^|\/)(_*(tests?|specs?|mocks?|fixtures|e2e)_*|test-?(utils|helpers))[/.]/i;

export function isNamedAsTest(path: string): boolean {
  return bySuffix.test(path) || byName.test(path);
}

/** The files that are named as tests, but for those that the product exports. */
export function testFilesAmong(
  checker: ts.TypeChecker,
  files: readonly ts.SourceFile[],
  pathOf: (file: ts.SourceFile) => string,
): Set<ts.SourceFile> {
  const tests = new Set(files.filter((file) => isNamedAsTest(pathOf(file))));
  const exportedBy = (file: ts.SourceFile): ts.SourceFile[] =>
    file.statements.flatMap((statement) => {
      const specifier = ts.isExportDeclaration(statement) ? statement.moduleSpecifier : undefined;
      if (!specifier || !ts.isStringLiteral(specifier) || !(tests.has(file) || byName.test(`${specifier.text}/`)))
        return [];
      const source = checker.getSymbolAtLocation(specifier)?.valueDeclaration;
      return source && ts.isSourceFile(source) && tests.has(source) && !bySuffix.test(source.fileName) ? [source] : [];
    });
  const product = tests.size > 0 ? files.filter((file) => !tests.has(file)) : [];
  for (const file of closure(product.flatMap(exportedBy), exportedBy)) tests.delete(file);
  return tests;
}
