import ts from "typescript";
import { canLoad, canLoadFirst, fileNamedBy, isLoadedAtRunTime, isOpenModule } from "../../analysis/proofs/loading";
import { unique } from "../../basics/collections";
import { cached, type Model } from "../../reading/program/model";
import { importsOf } from "../../reading/program/module-graph";
import { isExported, symbolAt } from "../../reading/program/symbols";
import { topStatementOf } from "../../reading/syntax/declarations";
import { nameNode } from "../../reading/syntax/names";
import type { Edit } from "./edit";
import { specifierFor } from "./modules";
import { quote } from "./style";

/** A statement by which a file exports another's declaration. */
interface ReExport {
  readonly statement: ts.ExportDeclaration;
  /** Where the file gets it from: the declaring file, or another barrel. */
  readonly source: ts.SourceFile;
  readonly specifier: ts.Expression;
}

/** The re-exports of a declaration, from the nearest barrel up to the package's entry. */
const reExportsOf = cached((model, declaration: ts.Node): ReExport[] => {
  const symbol = symbolAt(model, nameNode(declaration));
  const found: ReExport[] = [];
  const sources = new Set(symbol && isExported(model, declaration) ? [declaration.getSourceFile()] : []);
  for (const source of sources) {
    for (const barrel of unique(importsOf(model, source).map(({ from }) => from))) {
      for (const statement of model.canEdit(barrel) ? barrel.statements.filter(ts.isExportDeclaration) : []) {
        const specifier = specifierReExporting(model, statement, symbol);
        if (!specifier || fileNamedBy(model, specifier) !== source || sources.has(barrel)) continue;
        found.push({ statement, source, specifier });
        sources.add(barrel);
      }
    }
  }
  return found;
});

function specifierReExporting(
  model: Model,
  { exportClause, moduleSpecifier }: ts.ExportDeclaration,
  symbol: ts.Symbol | undefined,
): ts.Expression | undefined {
  if (!exportClause) return moduleSpecifier;
  const elements = ts.isNamedExports(exportClause) ? exportClause.elements : [];
  const element = elements.find(({ name }) => symbolAt(model, name) === symbol);
  if (!element || moduleSpecifier) return element && moduleSpecifier;
  const [local] = model.checker.getExportSpecifierLocalTargetSymbol(element)?.declarations ?? [];
  return ts.findAncestor(local, ts.isImportDeclaration)?.moduleSpecifier;
}

/** Re-exports a new type from every barrel that re-exports the declaration beside it. */
export function exportTypeBeside(edit: Edit, declaration: ts.Node, name: string): void {
  if (!ts.isSourceFile(declaration.parent)) return;
  for (const { statement, specifier } of reExportsOf(edit.model, declaration)) {
    if (!statement.exportClause) continue;
    const [file, module] = [statement.getSourceFile(), specifier.getText()];
    edit.imports.add({ file, keyword: "export", module, specifier: name, isValue: false, after: statement });
  }
}

/**
 * Re-exports a new function from the barrels that re-export a declaration, except where that would load a module with
 * side effects. `loads` are the modules that the function is about to import.
 */
export function exportValueBeside(
  edit: Edit,
  declaration: ts.Node,
  name: string,
  declaringFile: ts.SourceFile,
  loads: readonly ts.SourceFile[] = [],
): void {
  const { model } = edit;
  const providers = new Set([declaration.getSourceFile()]);
  for (const { statement, source, specifier } of reExportsOf(model, topStatementOf(declaration))) {
    const file = statement.getSourceFile();
    const from = source === declaration.getSourceFile() ? declaringFile : source;
    const isReExportedAlready = from === source && !statement.exportClause && !statement.isTypeOnly;
    const mayLoad = (): boolean =>
      !isOpenModule(model, file) && [from, ...loads].every((module) => canLoad(model, file, module));
    if (!providers.has(source) || !(isReExportedAlready || mayLoad())) continue;
    providers.add(file);
    const module = from === source ? specifier.getText() : quote(file, specifierFor(model, file, declaringFile));
    if (!isReExportedAlready)
      edit.imports.add({
        file,
        keyword: "export",
        module,
        specifier: name,
        isValue: true,
        after: statement,
        below:
          canLoadFirst(model, file, from) || isLoadedAtRunTime(model, statement)
            ? undefined
            : file.statements.findLast(ts.isExportDeclaration),
      });
  }
}
