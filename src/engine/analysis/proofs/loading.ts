// Which modules a file loads when it runs, and whether one more import changes that.
import ts from "typescript";
import { closure } from "../../basics/collections";
import { remembered } from "../../basics/memo";
import { isWithin, packageNameIn } from "../../basics/paths";
import { decoratorsOf, isInjected } from "../../reading/contracts/injection";
import { cached, type Model } from "../../reading/program/model";
import { importsOf } from "../../reading/program/module-graph";
import { spellingsInProject } from "../../reading/program/references";
import { symbolAt } from "../../reading/program/symbols";
import { indexOf } from "../../reading/syntax/file-index";
import { accessName, isAccess, memberName } from "../../reading/syntax/names";
import { walk } from "../../reading/syntax/nodes";
import { readsState, runsCode } from "./effects";
import { isMocked } from "./mocks";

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

const loadedFrom = cached(
  (model, file: ts.SourceFile): ReadonlySet<ts.SourceFile | undefined> =>
    new Set(
      closure<ts.SourceFile | undefined>([file], (next) => (next && model.owns(next) ? loadedBy(model, next) : [])),
    ),
);

/** Whether loading one of the project's modules, or one that it loads in the project, does more than declare things. */
export function hasSideEffects(model: Model, file: ts.SourceFile): boolean {
  return [...loadedFrom(model, file)].some((loaded) => loaded !== undefined && model.owns(loaded) && runsCode(loaded));
}

/** Whether a file can import a function from a module without changing what runs, or when. */
export function canLoad(model: Model, from: ts.SourceFile, module: ts.SourceFile): boolean {
  if (from === module) return true;
  if (isMocked(model, module) || !ts.isExternalModule(from) || !ts.isExternalModule(module)) return false;
  // The new import stands below the others, so it does nothing for a module that those have loaded.
  const known = loadedFrom(model, from);
  if (known.has(module)) return true;
  const fresh = closure<ts.SourceFile | undefined>([module], (next) =>
    next && model.owns(next) && !known.has(next) ? loadedBy(model, next) : [],
  );
  return (
    !loadedFrom(model, module).has(from) && fresh.every((one) => one && (known.has(one) || canLoadAnyTime(model, one)))
  );
}

/** Whether an import of a module may also stand above a file's other imports. */
export function canLoadFirst(model: Model, from: ts.SourceFile, module: ts.SourceFile): boolean {
  return [...loadedFrom(model, module)].every((one) => one && one !== from && canLoadAnyTime(model, one));
}

/** Whether a specifier that is no path means something at run time. An alias may be known to the compiler alone. */
export function loadsAtRunTime(model: Model, from: ts.SourceFile, specifier: string): boolean {
  const loads = ({ text, parent }: ts.StringLiteral): boolean =>
    isWithin(packageNameIn(specifier), text) && ts.isImportDeclaration(parent) && isLoadedAtRunTime(model, parent);
  const isNear = (file: ts.SourceFile): boolean => !file.isDeclarationFile && !areInTwoPackages(model, from, file);
  return (
    specifier.startsWith(".") ||
    [from, ...model.files].some((file) => indexOf(file).specifiers.some(loads) && isNear(file))
  );
}

/** Whether some code holds a module's exports as one object, so that it can list them or call any of them. */
export const isOpenModule = cached((model, file: ts.SourceFile): boolean => {
  const passesOn = (module: ts.SourceFile): ts.SourceFile[] =>
    importsOf(model, module).flatMap(({ from, specifier }) =>
      from.statements.some(
        (one) => ts.isExportDeclaration(one) && one.moduleSpecifier?.getText().slice(1, -1) === specifier,
      )
        ? [from]
        : [],
    );
  return closure([file], passesOn).some((module) => {
    const symbol = model.checker.getSymbolAtLocation(module);
    const isWhole = (name: ts.Node): boolean =>
      ts.isIdentifier(name) &&
      !(isAccess(name.parent) && name.parent.expression === name && !accessName(name.parent).startsWith("[")) &&
      !ts.isQualifiedName(name.parent) &&
      (isAccess(name.parent) ||
        ts.isShorthandPropertyAssignment(name.parent) ||
        (name.parent as ts.NamedDeclaration).name !== name) &&
      symbolAt(model, name) === symbol;
    return importsOf(model, module).some(({ from, specifier }) =>
      indexOf(from).specifiers.some(({ text, parent }) => {
        if (text !== specifier || ts.isCallExpression(parent)) return text === specifier;
        const clause = ts.isImportDeclaration(parent)
          ? parent.importClause?.namedBindings
          : ts.isExportDeclaration(parent)
            ? parent.exportClause
            : parent.parent;
        const name = clause && memberName(clause);
        return name !== undefined && spellingsInProject(model, name).some(isWhole);
      }),
    );
  });
});

/** A module in a cycle cannot: the side from which the cycle is entered decides what is defined in time. */
const canLoadAnyTime = cached(
  (model, file: ts.SourceFile): boolean =>
    model.owns(file) &&
    !file.isDeclarationFile &&
    !runsCode(file) &&
    !readsState(model, file) &&
    !isMocked(model, file) &&
    !loadedBy(model, file).some((next) => next && loadedFrom(model, next).has(file)),
);

/** Whether two files belong to different packages of the workspace, so that a path from one to the other is wrong. */
export function areInTwoPackages(model: Model, a: ts.SourceFile, b: ts.SourceFile): boolean {
  const [one, other] = [a, b].map(({ fileName }) =>
    model.surroundings.packages.findLast(({ folder }) => fileName.startsWith(`${folder}/`)),
  );
  return one !== undefined && other !== undefined && one !== other;
}
