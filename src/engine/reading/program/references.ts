import ts from "typescript";
import { closure, unique } from "../../basics/collections";
import { fileAround } from "../syntax/chains";
import { hasModifier, isPrivate } from "../syntax/declarations";
import { indexOf, spellingsOf } from "../syntax/file-index";
import { accessNameNode, boundName, displayName, isAccess, memberName } from "../syntax/names";
import { descendants, isThis, isWritten, outermostRoutine, thisBinder } from "../syntax/nodes";
import { declaredMemberOf } from "./declared-types";
import { aspects } from "./dependencies";
import { kept } from "./kept";
import { cached, type Model } from "./model";
import { canSee } from "./module-graph";
import { acrossFiles } from "./project-tables";
import { isExported, memberSymbolOf, quickSymbol, symbolAt } from "./symbols";

/** The names under which imports, exports and aliases may bring a declaration into other files. */
export function aliasesOf(model: Model, name: string, declaration: ts.Node): string[] {
  const container = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  const names = hasModifier(container, ts.SyntaxKind.DefaultKeyword) ? [name, "default"] : [name];
  return closure(names, (known) => renamesOf(model, known));
}

export const renamesOf = acrossFiles((file) => indexOf(file).renames);

export function isField(declaration: ts.Node): boolean {
  return (
    ts.isClassElement(declaration) ||
    ts.isTypeElement(declaration) ||
    ts.isObjectLiteralElement(declaration) ||
    ts.isParameterPropertyDeclaration(declaration, declaration.parent)
  );
}

/** A place that mentions a declaration: `x`, `a.x`, `a["x"]`, or the `x` of `const { x } = a`. */
export type Reference = ts.Expression | ts.BindingElement;

export const referencesTo = cached((model, declaration: ts.Declaration): Reference[] => {
  const name =
    memberName(declaration) ?? (hasModifier(declaration, ts.SyntaxKind.DefaultKeyword) ? "default" : undefined);
  if (name === undefined) return [];
  if (name === "this" && ts.isParameter(declaration)) return selvesIn(declaration.parent);
  const scope = scopeOf(model, declaration);
  const names = scope || isField(declaration) ? [name] : aliasesOf(model, name, declaration);
  return referencesToAny(model, names, new Set([declaration]), {
    scope,
    prefilter: (reference) => isField(declaration) || mayNameVariable(model, reference),
  });
});

/** The mentions of a function's own `this`. */
function selvesIn(fn: ts.SignatureDeclaration): Reference[] {
  return descendants(fn, isThis).filter((self) => thisBinder(self) === fn);
}

/** `a.x` names a variable, function or class only where `a` is a module or namespace, which needs no types to tell. */
function mayNameVariable(model: Model, reference: Reference): boolean {
  return !ts.isBindingElement(reference) && (!isAccess(reference) || quickSymbol(model, reference) !== undefined);
}

export interface Search {
  /** The node that holds every reference. */
  readonly scope?: ts.Node;
  /** A cheap test that spares the checker the references which are of no interest. */
  readonly prefilter?: (reference: Reference) => boolean;
}

export function referencesToAny(
  model: Model,
  names: readonly string[],
  declarations: ReadonlySet<ts.Node>,
  { scope, prefilter = () => true }: Search = {},
): Reference[] {
  model.checkCancelled();
  const routine = scope && ts.isFunctionLike(scope) ? outermostRoutine(scope) : undefined;
  const searched = routine ? names.map((name) => aspects.local(displayName(routine), name)) : names;
  for (const name of searched) model.note(name);
  // A constructor's parameter that is also a field is spelled both ways.
  const areMembers = [...declarations].every((declaration) => isField(declaration) && !ts.isParameter(declaration));
  const spellings = names.flatMap((name) =>
    scope
      ? spellingsWithin(scope, name, areMembers)
      : areMembers
        ? memberUsesOf(model, name)
        : spellingsInProject(model, name),
  );
  const declaringFiles = scope ? [] : unique([...declarations].map((declaration) => declaration.getSourceFile()));
  const seeing = new Map<ts.SourceFile, boolean>();
  const isInSight = (node: ts.Node): boolean => {
    if (scope) return true;
    const file = fileAround(node);
    if (!seeing.has(file))
      seeing.set(
        file,
        declaringFiles.some((declaringFile) => canSee(model, file, declaringFile)),
      );
    return seeing.get(file) === true;
  };
  return spellings.flatMap((spelling) => {
    const reference = referenceAt(spelling, areMembers);
    const meant =
      reference &&
      isInSight(reference) &&
      prefilter(reference) &&
      declarationsMeantBy(model, reference).some((declaration) => declarations.has(declaration));
    return reference && meant ? [reference] : [];
  });
}

export const memberUsesOf = acrossFiles<ts.Expression>((file) => indexOf(file).memberUses);

export const spellingsInProject = acrossFiles<ts.Expression>((file) => indexOf(file).spellings, true);

function spellingsWithin(scope: ts.Node, name: string, isMember: boolean): ts.Expression[] {
  const file = scope.getSourceFile();
  const all = isMember ? (indexOf(file).memberUses.get(name) ?? []) : spellingsOf(file, name);
  return all.filter((spelling) => scope.pos <= spelling.pos && spelling.end <= scope.end);
}

/** The node that holds every reference, where there is one. */
function scopeOf(model: Model, declaration: ts.Declaration): ts.Node | undefined {
  if (isField(declaration)) return isPrivate(declaration) ? ts.findAncestor(declaration, ts.isClassLike) : undefined;
  const file = declaration.getSourceFile();
  const fn = ts.findAncestor(declaration.parent, ts.isFunctionLike);
  return fn ?? (ts.isExternalModule(file) && !isExported(model, declaration) ? file : undefined);
}

function referenceAt(spelling: ts.Expression, isMember: boolean): Reference | undefined {
  const { parent } = spelling;
  if (
    isAccess(parent) &&
    accessNameNode(parent) === spelling &&
    (isMember || !ts.isElementAccessExpression(parent) || ts.isLiteralExpression(spelling))
  )
    return parent;
  if (ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === spelling) {
    return ts.isObjectBindingPattern(parent.parent) ? parent : undefined;
  }
  if (!ts.isIdentifier(spelling)) return undefined;
  if (ts.isShorthandPropertyAssignment(parent)) return spelling;
  const declares = (parent as ts.NamedDeclaration).name === spelling || ts.isImportOrExportSpecifier(parent);
  return declares || ts.isTypeReferenceNode(parent) || ts.isTypePredicateNode(parent) ? undefined : spelling;
}

export function referencedSymbol(model: Model, reference: Reference): ts.Symbol | undefined {
  if (!ts.isBindingElement(reference)) {
    if (!isAccess(reference)) return symbolAt(model, reference);
    const declared = ts.isPropertyAccessExpression(reference) ? declaredMemberOf(model, reference) : undefined;
    return declared ?? quickSymbol(model, reference) ?? memberSymbolOf(model, reference);
  }
  return model.checker.getTypeAtLocation(reference.parent).getProperty(boundName(reference));
}

const declarationsMeantBy = kept(
  (model, reference: Reference): readonly ts.Declaration[] => referencedSymbol(model, reference)?.declarations ?? [],
  "typed",
);

export function readsOf(model: Model, declaration: ts.Declaration): ts.Expression[] {
  return referencesTo(model, declaration).filter(isRead);
}

export function isRead(reference: Reference): reference is ts.Expression {
  return !ts.isBindingElement(reference) && !isWritten(reference);
}

export const writesTo = cached((model, declaration: ts.Declaration): ts.Expression[] => {
  if (!isField(declaration)) return referencesTo(model, declaration).filter(isWrite);
  const name = memberName(declaration) ?? "";
  model.note(aspects.writes(name));
  return writesNamed(model, name).filter((write) => declarationsMeantBy(model, write).includes(declaration));
});

/** Few mentions are writes, and that shows in the syntax. */
const writesNamed = cached((model, name: string): ts.Expression[] => mentionsOfMember(model, name).filter(isWrite));

/** The mentions of any member that has a name. */
export function mentionsOfMember(model: Model, name: string): Reference[] {
  return memberUsesOf(model, name).flatMap((spelling) => referenceAt(spelling, true) ?? []);
}

function isWrite(reference: Reference): reference is ts.Expression {
  return !ts.isBindingElement(reference) && isWritten(reference);
}

/** Whether a field gets its value when the object is made, and keeps it. */
export function isFixed(model: Model, field: ts.Declaration): boolean {
  return (
    hasModifier(field, ts.SyntaxKind.ReadonlyKeyword) ||
    writesTo(model, field).every((write) => {
      const fn = ts.findAncestor(write, ts.isFunctionLike);
      return fn !== undefined && ts.isConstructorDeclaration(fn);
    })
  );
}
