import ts from "typescript";
import {
  areInTwoPackages,
  bindingsOf,
  canLoad,
  canLoadFirst,
  fileNamedBy,
  isLoadedAtRunTime,
  isOpenModule,
  loadsAtRunTime,
} from "../../analysis/proofs/loading";
import { isMocked } from "../../analysis/proofs/mocks";
import type { Model } from "../../reading/program/model";
import { spellingsInProject } from "../../reading/program/references";
import { resolveAlias, symbolAt } from "../../reading/program/symbols";
import { spellingsOf } from "../../reading/syntax/file-index";
import { nameNode } from "../../reading/syntax/names";
import type { Change } from "./changes";
import { changesFor, type ImportRequest } from "./import-statements";
import { specifierFor } from "./modules";
import { quote } from "./style";

/** A way to write a declaration's name at some place. Nothing changes until `use` is called. */
export interface Spelling {
  /** Returns the name, and adds the import that it needs. */
  use(): string;
}

/** Finds how a file can refer to a declaration, and collects the imports that this needs. */
export class Imports {
  private readonly requests = new Map<string, ImportRequest>();

  constructor(private readonly model: Model) {}

  /**
   * `sibling` is a declaration that the file already imports. The new name is imported from the same module if
   * possible.
   */
  spell(declaration: ts.Node, at: ts.Node, isValue: boolean, sibling?: ts.Node): Spelling | undefined {
    const { model } = this;
    const path = namespacePathOf(model, declaration);
    const root = path[0];
    if (!root) return undefined;
    const suffix = (from: number): string =>
      path
        .slice(from + 1)
        .map(({ name }) => `.${name}`)
        .join("");
    const meaning = (isValue ? ts.SymbolFlags.Value : ts.SymbolFlags.Type) | ts.SymbolFlags.Namespace;
    const file = at.getSourceFile();

    for (const [index, { name, symbol }] of [...path.entries()].reverse()) {
      const found = model.checker.resolveName(name, at, meaning | ts.SymbolFlags.Alias, false);
      const isTypeOnly = found?.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration);
      if (resolveAlias(model, found) === symbol && !(isValue && isTypeOnly)) return { use: () => name + suffix(index) };
      const outer = path[index - 1]?.symbol;
      if (outer && !outer.exports?.has(symbol.escapedName)) return undefined;
    }
    const imports = file.statements
      .filter(ts.isImportDeclaration)
      .filter((statement) => !isValue || this.mayLoad(statement));
    for (const name of imports.flatMap(({ importClause }) => (importClause ? bindingsOf(importClause) : []))) {
      if (isValue && ts.isTypeOnlyImportOrExportDeclaration(name.parent)) continue;
      const target = symbolAt(model, name);
      if (target === root.symbol) return { use: () => name.text + suffix(0) };
      const inner = target && ts.isNamespaceImport(name.parent) && exportName(model, target, root.symbol);
      if (inner) return { use: () => `${name.text}.${inner}${suffix(0)}` };
    }

    const route = this.routeTo(root, declaration.getSourceFile(), file, imports, isValue, sibling);
    if (!route || !ts.isExternalModule(file)) return undefined;
    const local = unusedName(model, root.name, at);
    const specifier = route.name === local ? local : `${route.name} as ${local}`;
    const below = isValue ? this.lastImportFor(file, route.source) : undefined;
    const requests = [
      ...route.barrels,
      { file, keyword: "import", module: route.module, specifier, isValue, below } as const,
    ];
    return {
      use: () => {
        for (const request of requests) this.add(request);
        return local + suffix(0);
      },
    };
  }

  add(request: ImportRequest): void {
    this.requests.set(`${request.file.fileName} ${request.keyword} ${request.specifier}`, request);
  }

  private mayLoad(statement: ts.ImportDeclaration): boolean {
    const { model } = this;
    const [file, module] = [statement.getSourceFile(), fileNamedBy(model, statement.moduleSpecifier)];
    if (!module || isMocked(model, module)) return false;
    const specifier = statement.moduleSpecifier.getText().slice(1, -1);
    // A value added to an elided import makes that statement load its module, at its own position.
    const mayMove = statement.importClause?.isTypeOnly === true || canLoadFirst(model, file, module);
    return (
      isLoadedAtRunTime(model, statement) ||
      (mayMove && canLoad(model, file, module) && loadsAtRunTime(model, file, specifier))
    );
  }

  /** A module with side effects has to be imported last, so that the others load in the same order. */
  private lastImportFor(file: ts.SourceFile, module: ts.SourceFile | undefined): ts.Node | undefined {
    const loading = file.statements.filter(
      (one) =>
        (ts.isImportDeclaration(one) || ts.isExportDeclaration(one)) &&
        one.moduleSpecifier &&
        isLoadedAtRunTime(this.model, one),
    );
    return module && canLoadFirst(this.model, file, module) ? undefined : loading.at(-1);
  }

  /** How some file of the project imports a dependency's declaration. */
  private packageRouteTo(root: PathPart, file: ts.SourceFile, isValue: boolean): Route | undefined {
    const { model } = this;
    for (const name of spellingsInProject(model, root.name)) {
      const specifier = ts.findAncestor(name, ts.isImportDeclaration)?.moduleSpecifier;
      const source =
        specifier && ts.isStringLiteral(specifier) && !specifier.text.startsWith(".") && fileNamedBy(model, specifier);
      const exported = source && exportName(model, model.checker.getSymbolAtLocation(specifier), root.symbol);
      if (exported && (!isValue || canLoad(model, file, source)))
        return { module: quote(file, specifier.text), source, name: exported, barrels: [] };
    }
    return undefined;
  }

  private routeTo(
    root: PathPart,
    declaringFile: ts.SourceFile,
    file: ts.SourceFile,
    imports: readonly ts.ImportDeclaration[],
    isValue: boolean,
    sibling: ts.Node | undefined,
  ): Route | undefined {
    const { model } = this;
    const moduleOf = (specifier: ts.Node): ts.Symbol | undefined => model.checker.getSymbolAtLocation(specifier);
    const known = sibling && namespacePathOf(model, sibling)[0]?.symbol;
    const bringsSibling = ({ importClause }: ts.ImportDeclaration): boolean =>
      importClause !== undefined && bindingsOf(importClause).some((name) => symbolAt(model, name) === known);
    for (const { moduleSpecifier } of [...imports.filter(bringsSibling), ...imports]) {
      const name = exportName(model, moduleOf(moduleSpecifier), root.symbol);
      const typeOnly =
        name &&
        isValue &&
        moduleOf(moduleSpecifier)
          ?.exports?.get(ts.escapeLeadingUnderscores(name))
          ?.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration);
      if (name && !typeOnly)
        return { module: moduleSpecifier.getText(), source: fileNamedBy(model, moduleSpecifier), name, barrels: [] };
    }
    const name = exportName(model, moduleOf(declaringFile), root.symbol);
    if (!model.owns(declaringFile)) return this.packageRouteTo(root, file, isValue);
    if (!name) return undefined;

    for (const { moduleSpecifier } of known ? imports.filter(bringsSibling) : []) {
      const barrels = known && this.barrelsBetween(fileNamedBy(model, moduleSpecifier), known, root, name, isValue);
      if (barrels)
        return { module: moduleSpecifier.getText(), source: fileNamedBy(model, moduleSpecifier), name, barrels };
    }
    if (isValue && !canLoad(model, file, declaringFile)) return undefined;
    const specifier = specifierFor(model, file, declaringFile, isValue);
    // A relative path into another package breaks on publishing. Use one only if the file has such paths already.
    const hasPathThere = (): boolean =>
      imports.some(({ moduleSpecifier }) => {
        const other = moduleSpecifier.getText().startsWith(".", 1) && fileNamedBy(model, moduleSpecifier);
        return other && areInTwoPackages(model, file, other);
      });
    if (specifier.startsWith("../") && areInTwoPackages(model, file, declaringFile) && !hasPathThere())
      return this.packageRouteTo(root, file, isValue);
    return { module: quote(file, specifier), source: declaringFile, name, barrels: [] };
  }

  /** The re-exports to add, so that a new name can be imported through the same barrels as a `known` one. */
  private barrelsBetween(
    start: ts.SourceFile | undefined,
    known: ts.Symbol,
    root: PathPart,
    name: string,
    isValue: boolean,
  ): ImportRequest[] | undefined {
    const { model } = this;
    const requests: ImportRequest[] = [];
    const seen = new Set<ts.SourceFile>();
    for (let barrel = start; barrel && model.canEdit(barrel) && !seen.has(barrel);) {
      seen.add(barrel);
      if (exportName(model, model.checker.getSymbolAtLocation(barrel), root.symbol)) return requests;
      const reExport = barrel.statements.filter(ts.isExportDeclaration).find(({ exportClause, moduleSpecifier }) => {
        if (!moduleSpecifier) return false;
        if (!exportClause)
          return exportName(model, model.checker.getSymbolAtLocation(moduleSpecifier), known) !== undefined;
        return (
          ts.isNamedExports(exportClause) &&
          exportClause.elements.some((element) => symbolAt(model, element.name) === known)
        );
      });
      const next = fileNamedBy(model, reExport?.moduleSpecifier);
      if (!reExport?.moduleSpecifier || !next || spellingsOf(barrel, name).length > 0) return undefined;
      if (
        isValue &&
        (!canLoad(model, barrel, next) ||
          isOpenModule(model, barrel) ||
          (reExport.isTypeOnly && !reExport.exportClause))
      )
        return undefined;
      if (reExport.exportClause)
        requests.push({
          file: barrel,
          keyword: "export",
          module: reExport.moduleSpecifier.getText(),
          specifier: name,
          isValue,
        });
      barrel = next;
    }
    return undefined;
  }

  changes(): Iterable<[ts.SourceFile, Change]> {
    return changesFor(this.model, this.requests.values());
  }
}

interface Route {
  /** With its quotes. */
  readonly module: string;
  readonly source: ts.SourceFile | undefined;
  readonly name: string;
  readonly barrels: readonly ImportRequest[];
}

interface PathPart {
  readonly name: string;
  readonly symbol: ts.Symbol;
}

/** The namespaces around a declaration, then the declaration. */
function namespacePathOf(model: Model, declaration: ts.Node): PathPart[] {
  const path: PathPart[] = [];
  for (let node: ts.Node | undefined = declaration; node; node = ts.findAncestor(node.parent, ts.isModuleDeclaration)) {
    const name = nameNode(node);
    const symbol =
      ts.isIdentifier(name) && !(node.flags & ts.NodeFlags.GlobalAugmentation) ? symbolAt(model, name) : undefined;
    if (!symbol) break;
    path.unshift({ name: name.getText(), symbol });
  }
  return path;
}

/** The name under which a module exports a symbol. */
export function exportName(model: Model, module: ts.Symbol | undefined, symbol: ts.Symbol): string | undefined {
  const exports = module && module.flags & ts.SymbolFlags.Module ? model.checker.getExportsOfModule(module) : [];
  const likely = exports.filter((exported) => exported.name === symbol.name);
  return [...likely, ...exports].find((exported) => resolveAlias(model, exported) === symbol)?.name;
}

/** `wanted`, or `wanted2` and so on: the first that is not in scope at a place, and not `isTaken`. */
export function unusedName(model: Model, wanted: string, at: ts.Node, isTaken?: (name: string) => boolean): string {
  for (let count = 1; ; count++) {
    const name = count === 1 ? wanted : `${wanted}${count}`;
    if (!isTaken?.(name) && !model.checker.resolveName(name, at, ts.SymbolFlags.All, false)) return name;
  }
}
