// One version of a file as JavaScript.
import ts from "typescript";
import { remembered } from "../../basics/memo";
import type { Model } from "../../reading/program/model";
import { functionOfSymbol, resolveAlias } from "../../reading/program/symbols";
import type { FunctionWithBody } from "../../reading/syntax/nodes";

export type ModuleLink = ts.ImportDeclaration | ts.ExportDeclaration;

const emitted = remembered<ts.SourceFile, Map<string, ts.SourceFile>>(() => new Map());

export class Script {
  readonly code: ts.SourceFile;

  constructor(
    readonly model: Model,
    readonly source: ts.SourceFile,
  ) {
    const { verbatimModuleSyntax, experimentalDecorators, emitDecoratorMetadata } = model.program.getCompilerOptions();
    // The newest target leaves each construct as it is written, so that a change in one place shows in one place.
    const compilerOptions: ts.CompilerOptions = {
      target: ts.ScriptTarget.ESNext,
      module: ts.ModuleKind.Preserve,
      jsx: ts.JsxEmit.Preserve,
      useDefineForClassFields: true,
      removeComments: true,
      verbatimModuleSyntax,
      experimentalDecorators,
      emitDecoratorMetadata,
    };
    const [key, fileName] = [JSON.stringify(compilerOptions), source.fileName.endsWith("x") ? "a.tsx" : "a.ts"];
    const emit = (): string => ts.transpileModule(source.text, { compilerOptions, fileName }).outputText;
    this.code = emitted(source).get(key) ?? ts.createSourceFile(fileName, emit(), ts.ScriptTarget.Latest, true);
    emitted(source).set(key, this.code);
  }

  /** The function that a name means at the top of the file, or else the only one of that name in it. */
  functionNamed(callee: ts.Node): FunctionWithBody | undefined {
    const { model, source } = this;
    const outer = ts.isPropertyAccessExpression(callee) ? this.symbolNamed(callee.expression) : undefined;
    const symbol = outer
      ? resolveAlias(model, model.checker.tryGetMemberInModuleExports(callee.getLastToken()?.getText() ?? "", outer))
      : this.symbolNamed(callee);
    if (symbol || !ts.isIdentifier(callee) || !source.text.includes(`function ${callee.text}`))
      return functionOfSymbol(symbol);
    const find = (node: ts.Node): ts.Node | undefined =>
      ts.isFunctionDeclaration(node) && node.name?.text === callee.text ? node : ts.forEachChild(node, find);
    return find(source) as FunctionWithBody | undefined;
  }

  /** The imports and re-exports that are left when the compiler knows which names are only types. */
  get links(): { statement: ModuleLink; module: string; names: string[] }[] {
    const keepsAll = this.model.program.getCompilerOptions().verbatimModuleSyntax === true;
    return this.code.statements.filter(isModuleLink).flatMap((statement) => {
      const module = (statement.moduleSpecifier as ts.StringLiteral | undefined)?.text ?? "";
      const written = bindingNamesOf(statement);
      const names = written.filter((name) => this.isValue(statement, name)).map(({ text }) => text);
      const isErased = names.length === 0 && (module === "" || (written.length > 0 && !keepsAll));
      return isErased ? [] : [{ statement, module, names }];
    });
  }

  private isValue(statement: ModuleLink, name: ts.ModuleExportName): boolean {
    const { model, source } = this;
    const own = model.checker.getSymbolAtLocation(source);
    const symbol = ts.isImportDeclaration(statement)
      ? this.symbolNamed(name)
      : resolveAlias(model, own && model.checker.tryGetMemberInModuleExports(name.text, own));
    return !symbol?.declarations?.length || (symbol.flags & ts.SymbolFlags.Value) !== 0;
  }

  private symbolNamed(name: ts.Node): ts.Symbol | undefined {
    if (!ts.isIdentifier(name)) return undefined;
    const meaning = ts.SymbolFlags.Value | ts.SymbolFlags.Alias;
    return resolveAlias(this.model, this.model.checker.resolveName(name.text, this.source, meaning, false));
  }
}

export function isModuleLink(node: ts.Node): node is ModuleLink {
  return ts.isImportDeclaration(node) || ts.isExportDeclaration(node);
}

function bindingNamesOf(statement: ModuleLink): ts.ModuleExportName[] {
  const clause = ts.isImportDeclaration(statement) ? statement.importClause : undefined;
  const list = ts.isImportDeclaration(statement) ? clause?.namedBindings : statement.exportClause;
  const listed = !list ? [] : "elements" in list ? list.elements.map(({ name }) => name) : [list.name];
  return clause?.name ? [clause.name, ...listed] : listed;
}
