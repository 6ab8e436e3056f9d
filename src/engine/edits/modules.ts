import ts from "typescript";
import { closure, remembered } from "../basics/collections";
import { folderOf, relativePath } from "../basics/paths";
import { cached, type Model } from "../program/model";
import { symbolAt } from "../program/symbols";
import { indexOf } from "../syntax/file-index";
import { hasModifier, walk } from "../syntax/nodes";

export function fileNamedBy(model: Model, specifier: ts.Node | undefined): ts.SourceFile | undefined {
  return specifier && model.checker.getSymbolAtLocation(specifier)?.declarations?.find(ts.isSourceFile);
}

/** Whether an import or re-export is still there once the file is compiled. */
export function isLoadedAtRunTime(model: Model, statement: ts.ImportDeclaration | ts.ExportDeclaration): boolean {
  const verbatim = model.program.getCompilerOptions().verbatimModuleSyntax === true;
  const isValue = (name: ts.Node): boolean => ((symbolAt(model, name)?.flags ?? 0) & ts.SymbolFlags.Value) !== 0;
  if (ts.isExportDeclaration(statement)) {
    const named =
      statement.exportClause && ts.isNamedExports(statement.exportClause) ? statement.exportClause.elements : undefined;
    return (
      !statement.isTypeOnly &&
      (verbatim || !named || named.some((element) => !element.isTypeOnly && isValue(element.name)))
    );
  }
  const clause = statement.importClause;
  if (!clause || clause.isTypeOnly || verbatim) return !clause?.isTypeOnly;
  const values = valueNamesIn(statement.getSourceFile());
  return bindingsOf(clause).some((name) => values.has(name.text) && isValue(name));
}

export function bindingsOf({ name, namedBindings }: ts.ImportClause): ts.Identifier[] {
  const named = !namedBindings
    ? []
    : ts.isNamedImports(namedBindings)
      ? namedBindings.elements.map((e) => e.name)
      : [namedBindings.name];
  return name ? [name, ...named] : named;
}

/** The names that a file mentions outside types and imports. */
export const valueNamesIn = remembered((file: ts.SourceFile): ReadonlySet<string> => {
  const found = new Set<string>();
  walk(file, (node) => {
    if (ts.isIdentifier(node)) found.add(node.text);
    if (ts.isHeritageClause(node)) return node.token === ts.SyntaxKind.ExtendsKeyword;
    const isType = ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node);
    return !isType && !ts.isImportDeclaration(node) && !ts.isInterfaceDeclaration(node);
  });
  return found;
});

/** The modules that a file loads itself when it runs. Undefined stands for one that cannot be found. */
export const loadedBy = cached((model, file: ts.SourceFile): (ts.SourceFile | undefined)[] =>
  file.statements
    .filter((statement) => ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement))
    .filter((statement) => statement.moduleSpecifier && isLoadedAtRunTime(model, statement))
    .map((statement) => fileNamedBy(model, statement.moduleSpecifier)),
);

function loadedFrom(model: Model, file: ts.SourceFile): (ts.SourceFile | undefined)[] {
  return closure<ts.SourceFile | undefined>([file], (next) => (next && model.owns(next) ? loadedBy(model, next) : []));
}

/** Whether loading one of the project's modules, or one that it loads in the project, does more than declare things. */
export function hasSideEffects(model: Model, file: ts.SourceFile): boolean {
  return loadedFrom(model, file).some(
    (loaded) => loaded !== undefined && model.owns(loaded) && runsCode(model, loaded),
  );
}

const runsCode = cached((_model, file: ts.SourceFile): boolean => {
  let runs = false;
  walk(file, (node) => {
    const isCollection = ts.isNewExpression(node) && /^((Weak)?(Map|Set)|\w*Error)$/.test(node.expression.getText());
    const isHarmless =
      isCollection ||
      (ts.isCallExpression(node) && /^(Symbol(\.for)?|Object\.freeze)$/.test(node.expression.getText()));
    runs ||=
      (ts.isCallLikeExpression(node) && !isHarmless) || ts.isExpressionStatement(node) || ts.isAwaitExpression(node);
    runs ||= ts.isThrowStatement(node) || (ts.isImportDeclaration(node) && !node.importClause);
    const runsLater =
      ts.isFunctionLike(node) || (ts.isPropertyDeclaration(node) && !hasModifier(node, ts.SyntaxKind.StaticKeyword));
    return !runs && !runsLater && !ts.isInterfaceDeclaration(node) && !ts.isTypeAliasDeclaration(node);
  });
  return runs;
});

/** Whether a file can import a value from a module without changing what runs, or when. */
export function canLoad(model: Model, from: ts.SourceFile, module: ts.SourceFile): boolean {
  if (from === module || loadedBy(model, from).includes(module)) return true;
  if (!ts.isExternalModule(from) || !ts.isExternalModule(module) || module.isDeclarationFile) return false;
  return loadedFrom(model, module).every(
    (loaded) => loaded && loaded !== from && model.owns(loaded) && !runsCode(model, loaded),
  );
}

/** A relative specifier with the ending that the file's other imports, or its options, call for. */
export function specifierFor(model: Model, from: ts.SourceFile, module: ts.SourceFile): string {
  const path = relativePath(folderOf(from.fileName), module.fileName).replace(/^(?!\.\.\/)/, "./");
  const [, stem = path, format = "", jsx = ""] = /^(.*?)(?:\.d)?\.([cm]?)ts(x?)$/.exec(path) ?? [];
  const options = model.program.getCompilerOptions();
  const sample = [from, ...model.files]
    .map((file) => indexOf(file).specifiers.find(({ text }) => text.startsWith(".") && !/\.(json|css|svg)$/.test(text)))
    .find(Boolean)?.text;
  if (sample && /\.[cm]?tsx?$/.test(sample) && !module.isDeclarationFile) return path;
  const needsEnding =
    from.impliedNodeFormat === ts.ModuleKind.ESNext &&
    (options.module ?? 0) >= ts.ModuleKind.Node16 &&
    options.module !== ts.ModuleKind.Preserve;
  if (format || needsEnding || (sample && /\.[cm]?jsx?$/.test(sample))) {
    return `${stem}.${format}js${jsx && options.jsx === ts.JsxEmit.Preserve ? "x" : ""}`;
  }
  return stem;
}
