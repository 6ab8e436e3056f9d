import ts from "typescript";
import { decoratorsOf, isInjected } from "../contracts/injection";
import { closure, remembered } from "../basics/collections";
import { folderOf, relativePath } from "../basics/paths";
import { cached, type Model } from "../program/model";
import { symbolAt } from "../program/symbols";
import { readsState, runsCode } from "../safety/load-time";
import { isMocked } from "../safety/mocks";
import { indexOf } from "../syntax/file-index";
import { walk } from "../syntax/nodes";

export { isMocked };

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
  return bindingsOf(clause).some((name) => (values.has(name.text) || isInjectedAs(model, name)) && isValue(name));
}

/** The class of an injected parameter is emitted as its metadata, or by Angular's compiler as its token. */
function isInjectedAs(model: Model, name: ts.Identifier): boolean {
  const file = name.getSourceFile();
  const isEmitted = model.program.getCompilerOptions().emitDecoratorMetadata ?? file.text.includes("@angular/core");
  return (
    isEmitted &&
    (indexOf(file).typeReferences.get(name.text) ?? []).some(
      ({ parent }) => ts.isParameter(parent) && decoratorsOf(parent).length === 0 && isInjected(model, parent),
    )
  );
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
    .flatMap((statement) => {
      if (ts.isImportEqualsDeclaration(statement) && ts.isExternalModuleReference(statement.moduleReference))
        return statement.isTypeOnly ? [] : [statement.moduleReference.expression];
      const isImport = ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement);
      return isImport && statement.moduleSpecifier && isLoadedAtRunTime(model, statement)
        ? [statement.moduleSpecifier]
        : [];
    })
    // It makes no difference when Node's own modules load.
    .filter((specifier) => !specifier.getText().startsWith("node:", 1))
    .map((specifier) => fileNamedBy(model, specifier)),
);

function loadedFrom(model: Model, file: ts.SourceFile): (ts.SourceFile | undefined)[] {
  return closure<ts.SourceFile | undefined>([file], (next) => (next && model.owns(next) ? loadedBy(model, next) : []));
}

/** Whether loading one of the project's modules, or one that it loads in the project, does more than declare things. */
export function hasSideEffects(model: Model, file: ts.SourceFile): boolean {
  return loadedFrom(model, file).some((loaded) => loaded !== undefined && model.owns(loaded) && runsCode(loaded));
}

/** Whether a file can import a function from a module without changing what runs, or when. */
export function canLoad(model: Model, from: ts.SourceFile, module: ts.SourceFile): boolean {
  if (from === module) return true;
  if (isMocked(model, module)) return false;
  if (loadedBy(model, from).includes(module)) return true;
  if (!ts.isExternalModule(from) || !ts.isExternalModule(module)) return false;
  return loadedFrom(model, module).every((loaded) => loaded && loaded !== from && canLoadAnyTime(model, loaded));
}

/** Whether the imports above a statement have loaded a module to its end already, so that to import it there changes nothing. */
export function isLoadedAbove(model: Model, statement: ts.ImportDeclaration, module: ts.SourceFile): boolean {
  const file = statement.getSourceFile();
  const above = file.statements
    .filter(ts.isImportDeclaration)
    .filter((other) => other.pos < statement.pos && isLoadedAtRunTime(model, other))
    .flatMap(({ moduleSpecifier }) => fileNamedBy(model, moduleSpecifier) ?? []);
  const loadsIt = (start: ts.SourceFile): boolean => {
    const loaded = loadedFrom(model, start);
    return loaded.includes(module) && !loaded.some((one) => one && (one === file || isMocked(model, one)));
  };
  return above.some(loadsIt);
}

/** A module in a cycle cannot: the side from which the cycle is entered decides what is defined in time. */
const canLoadAnyTime = cached(
  (model, file: ts.SourceFile): boolean =>
    model.owns(file) &&
    !file.isDeclarationFile &&
    !runsCode(file) &&
    !readsState(model, file) &&
    !isMocked(model, file) &&
    !loadedBy(model, file).some((next) => next && loadedFrom(model, next).includes(file)),
);

/** A specifier with the start and the ending that the file's other imports, or its options, call for. */
export function specifierFor(model: Model, from: ts.SourceFile, module: ts.SourceFile): string {
  const relative = relativePath(folderOf(from.fileName), module.fileName).replace(/^(?!\.\.\/)/, "./");
  const path = (relative.startsWith("../") && aliasedPath(model, from, module)) || relative;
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

/** A module's path behind an alias such as `@/`, where the file imports others through that. */
function aliasedPath(model: Model, from: ts.SourceFile, { fileName }: ts.SourceFile): string | undefined {
  // Behind `"@app/*": ["packages/*/src"]` the star stands for a package, and no path can follow it.
  const patterns = Object.entries(model.program.getCompilerOptions().paths ?? {}).flatMap(([key, targets]) =>
    key.endsWith("/*") && targets.every((target) => /\*(\.\w+)?$/.test(target)) ? [key] : [],
  );
  for (const specifier of indexOf(from).specifiers) {
    const prefix = patterns.map((key) => key.slice(0, -1)).find((start) => specifier.text.startsWith(start));
    const target = prefix && fileNamedBy(model, specifier)?.fileName;
    const end = target ? target.lastIndexOf(`/${specifier.text.slice(prefix.length).replace(/\.\w+$/, "")}`) : -1;
    if (target && end >= 0 && fileName.startsWith(target.slice(0, end + 1))) return prefix + fileName.slice(end + 1);
  }
  return undefined;
}

/** Whether two files belong to different packages of the workspace, so that a path from one to the other is wrong. */
export function areInTwoPackages(model: Model, a: ts.SourceFile, b: ts.SourceFile): boolean {
  const [one, other] = [a, b].map(({ fileName }) =>
    model.surroundings.packages.findLast(({ folder }) => fileName.startsWith(`${folder}/`)),
  );
  return one !== undefined && other !== undefined && one !== other;
}
