// The calls of a function that are in sight.
import ts from "typescript";
import { closure } from "../../basics/collections";
import { cached, type Model } from "../../reading/program/model";
import { aliasesOf, isField, isRead, referencesTo, referencesToAny } from "../../reading/program/references";
import { isStatic } from "../../reading/syntax/declarations";
import { accessName, displayName, isAccess, memberName } from "../../reading/syntax/names";
import { callOf, descendants, hasBody, isBinary, isThis, wrapped, type Call } from "../../reading/syntax/nodes";
import { bindingOf, callersOf } from "../flow/flow";
import { membersAbove } from "./overrides";

export interface Calls {
  readonly calls: readonly Call[];
  /** The mentions that hand it to other code. */
  readonly handed: readonly ts.Expression[];
}

/** The calls of a function, also through its overloads and the members that it implements or overrides. */
export const allCallsOf = cached((model, fn: ts.SignatureDeclaration): Calls => {
  if (ts.isConstructorDeclaration(fn)) return constructionsOf(model, fn.parent);
  const binding = bindingOf(fn);
  if (!binding) return callersOf(model, fn);
  const reads = mentionsOfBinding(model, binding).filter(isRead);
  return { calls: reads.flatMap((read) => callOf(read) ?? []), handed: reads.filter((read) => !callOf(read)) };
});

export const mentionsOfBinding = cached((model, binding: ts.Declaration) =>
  isField(binding)
    ? referencesToAny(model, [memberName(binding) ?? ""], new Set([binding, ...membersAbove(model, binding)]))
    : referencesTo(model, binding),
);

/** The ways in which code names a class as a value. */
export function usesOfClass(
  model: Model,
  node: ts.ClassLikeDeclaration,
): { made: ts.NewExpression[]; subclasses: ts.ClassLikeDeclaration[]; handed: ts.Expression[] } {
  const binding = ts.isClassExpression(node) && ts.isVariableDeclaration(node.parent) ? node.parent : node;
  const statics = node.members.filter((member) => isStatic(member));
  const selves = statics.flatMap((member) => descendants(member, isThis));
  // Unlike `readsOf`, this also finds the class in what a dynamic import gives.
  const mentions = referencesToAny(model, aliasesOf(model, displayName(node), binding), new Set([binding]));
  const uses: ReturnType<typeof usesOfClass> = { made: [], subclasses: [], handed: [] };
  for (const mention of [...mentions, ...selves]) {
    const read = ts.isBindingElement(mention) ? (mention.name as ts.Expression) : wrapped(mention);
    const { parent } = read;
    const clause = ts.isExpressionWithTypeArguments(parent) ? parent.parent : parent;
    const isNamedOnly =
      (isAccess(parent) && parent.expression === read && accessName(parent) !== "prototype") ||
      ts.isTypeNode(parent) ||
      ts.isQualifiedName(parent) ||
      ts.isExportAssignment(parent) ||
      isBinary(parent, ts.SyntaxKind.InstanceOfKeyword);
    if (ts.isNewExpression(parent) && parent.expression === read) uses.made.push(parent);
    else if (
      ts.isHeritageClause(clause) &&
      clause.token === ts.SyntaxKind.ExtendsKeyword &&
      ts.isClassLike(clause.parent)
    )
      uses.subclasses.push(clause.parent);
    else if (!isNamedOnly) uses.handed.push(read);
  }
  return uses;
}

/** A class, and the subclasses that have its constructor as their own. */
export function sharingConstructor(model: Model, start: ts.ClassLikeDeclaration): ts.ClassLikeDeclaration[] {
  return closure([start], (node) => usesOfClass(model, node).subclasses.filter((one) => !ownConstructorOf(one)));
}

function ownConstructorOf({ members }: ts.ClassLikeDeclaration): ts.ConstructorDeclaration | undefined {
  return members.filter(ts.isConstructorDeclaration).find(hasBody);
}

function constructionsOf(model: Model, start: ts.ClassLikeDeclaration): Calls {
  const uses = sharingConstructor(model, start).map((node) => usesOfClass(model, node));
  const supers = uses
    .flatMap(({ subclasses }) => subclasses.flatMap((one) => ownConstructorOf(one) ?? []))
    .flatMap((own) => descendants(own, ts.isCallExpression))
    .filter(({ expression }) => expression.kind === ts.SyntaxKind.SuperKeyword);
  return { calls: [...uses.flatMap(({ made }) => made), ...supers], handed: uses.flatMap(({ handed }) => handed) };
}
