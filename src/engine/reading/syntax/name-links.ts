import ts from "typescript";
import { groupBy } from "../../basics/collections";
import { remembered } from "../../basics/memo";
import { augmentedModule, isAugmentation } from "./augmentations";
import { hasModifier } from "./declarations";
import { namesModule } from "./file-index";
import { hasBody, walk } from "./nodes";

// How the types of a file's names depend on each other, on its imports, and reach its exports.

/** A dotted name. Its first part is a top-level name, `exported`, `global`, or what `imported` gives. */
export type Path = readonly string[];

export const exported = "<exported>";
/** Stands for everything that other files see without an import. */
export const global = "<global>";

export function imported(specifier: string): string {
  return `<from>${specifier}`;
}

/** When the type behind `from` changes, the file must be checked, and the types behind `to` may change. */
export interface Link {
  readonly from: Path;
  readonly to: readonly Path[];
  /** `to` is only another name for `from`, so a change to one part of `from` is one to the same part of `to`. */
  readonly isAlias?: boolean;
  readonly isTypeOnly?: boolean;
}

const linksOf = remembered((file: ts.SourceFile) =>
  groupBy(
    file.statements.flatMap((statement) => aliasesIn(statement) ?? mentionsIn(statement)),
    ({ from }) => from[0],
  ),
);

/** The links that start at a first part. */
export function linksFrom(file: ts.SourceFile, first: string): readonly Link[] {
  return linksOf(file).get(first) ?? [];
}

/** Nothing outside a function learns from its body once its result is written down. */
export function isSealed(node: ts.Node): boolean {
  return hasBody(node.parent) && node.parent.body === node && node.parent.type !== undefined;
}

/** The links of an import or export statement; undefined for any other. */
export function aliasesIn(statement: ts.Statement): Link[] | undefined {
  if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) return undefined;
  const alias = (binding: ts.Node, from: Path, to: Path): Link => ({
    from,
    to: [to],
    isAlias: true,
    isTypeOnly: ts.isTypeOnlyImportOrExportDeclaration(binding),
  });
  const { moduleSpecifier } = statement;
  const source = moduleSpecifier && ts.isStringLiteral(moduleSpecifier) ? [imported(moduleSpecifier.text)] : [];
  const named = (bindings: ts.NamedImportBindings | ts.NamedExportBindings, into: Path): Link[] =>
    "elements" in bindings
      ? bindings.elements.map((one) =>
          alias(one, [...source, (one.propertyName ?? one.name).text], [...into, one.name.text]),
        )
      : [alias(bindings, source, [...into, bindings.name.text])];
  if (ts.isExportDeclaration(statement))
    return statement.exportClause ? named(statement.exportClause, [exported]) : [alias(statement, source, [exported])];

  const clause = statement.importClause;
  if (!clause) return [{ from: source, to: [] }];
  // The default import of a CommonJS module is the module itself.
  const defaults = [[...source, "default"], source].flatMap((from) =>
    clause.name ? [alias(clause, from, [clause.name.text])] : [],
  );
  return [...defaults, ...(clause.namedBindings ? named(clause.namedBindings, []) : [])];
}

function mentionsIn(statement: ts.Statement): Link[] {
  const links: Link[] = [];
  const augmented = augmentedModule(statement);
  const collect = (root: ts.Node, to: readonly Path[]): void =>
    walk(root, (node) => {
      if (node !== root && to.length > 0 && isSealed(node)) {
        collect(node, []);
        return false;
      }
      if (ts.isIdentifier(node)) {
        if (!isLabel(node)) links.push({ from: pathAt(node), to });
        if (augmented !== undefined) links.push({ from: [imported(augmented), node.text], to });
      } else if (ts.isStringLiteralLike(node) && node.parent !== statement && namesModule(node)) {
        links.push({ from: [imported(node.text)], to });
      } else if (ts.isJsxOpeningLikeElement(node) || ts.isJsxOpeningFragment(node)) links.push({ from: ["React"], to });
      return true;
    });
  const names = namesGivenBy(statement);
  collect(statement, names);
  // Declarations of one name merge.
  return [...links, ...names.map((from) => ({ from, to: names }))];
}

/** Whether an identifier names a member or a declaration, and so refers to nothing in scope. */
function isLabel(identifier: ts.Identifier): boolean {
  const { parent } = identifier;
  if (ts.isQualifiedName(parent)) return parent.right === identifier;
  const refers = ts.isShorthandPropertyAssignment(parent) || ts.isExportSpecifier(parent);
  return !refers && (parent as ts.NamedDeclaration).name === identifier;
}

function pathAt({ text, parent }: ts.Identifier): Path {
  const path = [text];
  for (let outer = parent; ts.isPropertyAccessExpression(outer) || ts.isQualifiedName(outer); outer = outer.parent)
    path.push(ts.isQualifiedName(outer) ? outer.right.text : outer.name.text);
  return path;
}

/** The names whose types a top-level statement has a say in. */
export function namesGivenBy(statement: ts.Statement): Path[] {
  const file = statement.getSourceFile();
  if (!ts.isExternalModule(file) || isAugmentation(statement) || file.statements.some(ts.isNamespaceExportDeclaration))
    return [[global]];
  if (ts.isExportAssignment(statement)) return [statement.isExportEquals ? [exported] : [exported, "default"]];
  const names = namesDeclaredBy(statement);
  // Any other statement may narrow a variable, or give a function a property.
  if (!names) return namesRunBy(statement).map((name) => [name]);
  const outside = hasModifier(statement, ts.SyntaxKind.DefaultKeyword) ? ["default"] : names;
  // A declaration file exports what it does not mark, too.
  const isExported = hasModifier(statement, ts.SyntaxKind.ExportKeyword) || file.isDeclarationFile;
  return [...names.map((name) => [name]), ...(isExported ? outside.map((name) => [exported, name]) : [])];
}

function namesRunBy(statement: ts.Statement): string[] {
  const names = new Set<string>();
  walk(statement, (node) => {
    if (ts.isIdentifier(node) && !isLabel(node)) names.add(node.text);
    return !ts.isFunctionLike(node);
  });
  return [...names];
}

function namesDeclaredBy(statement: ts.Statement): string[] | undefined {
  const bound = (name: ts.BindingName): string[] =>
    ts.isIdentifier(name)
      ? [name.text]
      : name.elements.flatMap((one) => (ts.isBindingElement(one) ? bound(one.name) : []));
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap(({ name }) => bound(name));
  if (!ts.isDeclarationStatement(statement)) return undefined;
  return statement.name ? [statement.name.text] : [];
}
