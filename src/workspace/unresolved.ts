import { isBuiltin } from "node:module";
import ts from "typescript";
import { isAsset, list, plural, type Model } from "../engine";

/** A sentence on the modules that a project imports and the compiler did not find, if there are any. */
export function unresolvedNote(model: Model): string | undefined {
  const missing = new Set<string>();
  for (const statement of model.files.flatMap(({ statements }) => statements)) {
    const isImport = ts.isImportDeclaration(statement) ? statement.importClause : ts.isExportDeclaration(statement);
    const specifier = isImport && (statement as ts.ImportDeclaration | ts.ExportDeclaration).moduleSpecifier;
    if (!specifier || !ts.isStringLiteral(specifier) || isBuiltin(specifier.text) || isAsset(specifier.text)) continue;
    if (!model.checker.getSymbolAtLocation(specifier)) missing.add(specifier.text);
  }
  if (missing.size === 0) return undefined;
  const names = list(
    [...missing].map((name) => `'${name}'`),
    3,
  );
  return `found no types for ${plural(missing.size, "imported module")}: ${names}. Findings that depend on them are missing. Are the dependencies installed?`;
}
