import ts from "typescript";
import { membersOf, type Contract } from "../../reading/contracts/contracts";
import type { ImplementerNode } from "../../reading/contracts/implementers";
import { aspects } from "../../reading/program/dependencies";
import type { Model } from "../../reading/program/model";
import { memberUsesOf, readsOf, writesTo } from "../../reading/program/references";
import { declarationOf, functionOf } from "../../reading/program/symbols";
import { doesNothing } from "../../reading/syntax/empty-members";
import { isAssignedMember, isNamedValue, type AssignedMember } from "../../reading/syntax/named-values";
import { displayName, isAccess, lastName, memberName, type Access } from "../../reading/syntax/names";
import {
  descendants,
  hasBody,
  isAssignment,
  isThis,
  isWritten,
  returnedExpressions,
  unwrap,
} from "../../reading/syntax/nodes";
import { failureOfMember } from "./failures";

// Members that always throw and are no stubs, because something else takes their place before they are called.

export function isPlaceholder(
  model: Model,
  member: ts.Declaration,
  owner: ImplementerNode,
  contracts: readonly Contract[],
): boolean {
  const writes = (declaration: ts.Declaration): ts.Expression[] =>
    ts.isAccessor(member) ? [] : writesTo(model, declaration).filter((write) => !model.isInTest(write));
  if (isAssignedMember(member)) return isAssignedAgain(model, member);
  if (writes(member).length > 0) return true;
  if (isNamedValue(owner)) return false;
  if (ts.isClassLike(owner)) return isFacade(owner);
  if (isContextDefault(owner)) return true;

  const container = containerOf(model, owner);
  const writesOf = (name: string): Access[] =>
    contracts
      .flatMap((contract) => membersOf(model, contract).get(name)?.declarations ?? [])
      .flatMap(writes)
      .filter(isAccess);
  const isOnContainer = ({ expression }: Access): boolean =>
    container !== undefined && declarationOf(model, unwrap(expression)) === container;
  const receivers = writesOf(memberName(member) ?? "");
  if (receivers.some(isOnContainer)) return true;
  if (!hasNothingThatWorks(model, owner)) return false;
  // An object that is filled in member by member may get this one from code that is not in sight.
  if (owner.properties.some((other) => writesOf(memberName(other) ?? "").some(isOnContainer))) return true;
  return (
    receivers.length > 0 || isMergedOver(owner) || (container !== undefined && isReplaced(model, container, owner))
  );
}

function isAssignedAgain(model: Model, member: AssignedMember): boolean {
  model.note(aspects.writes(member.name.text));
  const value = declarationOf(model, member.expression);
  return memberUsesOf(model, member.name.text).some(
    ({ parent }) =>
      parent !== member && isAccess(parent) && isWritten(parent) && declarationOf(model, parent.expression) === value,
  );
}

/** The value of `createContext(…)` is seen only where no provider gives the real one. */
function isContextDefault({ parent }: ts.Expression): boolean {
  return ts.isCallExpression(parent) && lastName(parent.expression)?.text === "createContext";
}

function hasNothingThatWorks(model: Model, { properties }: ts.ObjectLiteralExpression): boolean {
  return properties.every((one) => !functionOf(one) || doesNothing(one) || failureOfMember(model, one));
}

/** The variable, field or property that a literal is first put in. */
function containerOf(model: Model, literal: ts.ObjectLiteralExpression): ts.Declaration | undefined {
  const container = ts.findAncestor(literal.parent, (node) => !ts.isExpression(node) || unwrap(node) !== literal);
  if (container && ts.isPropertyAssignment(container)) {
    const promised = model.checker.getContextualType(container.parent)?.getProperty(memberName(container) ?? "");
    return promised?.declarations?.[0] ?? container;
  }
  if (container && isAssignment(container)) return declarationOf(model, container.left);
  return container && (ts.isVariableDeclaration(container) || ts.isPropertyDeclaration(container))
    ? container
    : undefined;
}

function isReplaced(model: Model, container: ts.Declaration, literal: ts.ObjectLiteralExpression): boolean {
  const givesAnother = ({ parent }: ts.Expression): boolean =>
    !isAssignment(parent) || unwrap(parent.right) !== literal;
  const isDefault = (read: ts.Expression): boolean => isMergedOver(read) || isContextDefault(read);
  return writesTo(model, container).some(givesAnother) || readsOf(model, container).some(isDefault);
}

/** `{ ...value, ...options }`, `{ a, ...options }` or `Object.assign(value, options)`. */
function isMergedOver(value: ts.Expression): boolean {
  const { parent } = value;
  if (ts.isObjectLiteralExpression(value) && value.properties.slice(1).some(ts.isSpreadAssignment)) return true;
  if (ts.isSpreadAssignment(parent))
    return parent.parent.properties.some((other) => other.pos > parent.pos && ts.isSpreadAssignment(other));
  return (
    ts.isCallExpression(parent) && parent.expression.getText() === "Object.assign" && parent.arguments.at(-1) !== value
  );
}

/** Whether a class's constructor hands out some other object, so that its own members never run. */
function isFacade(owner: ts.ClassLikeDeclaration): boolean {
  const constructor = owner.members.filter(ts.isConstructorDeclaration).find(hasBody);
  const isOther = (value: ts.Expression): boolean =>
    (ts.isNewExpression(value) || ts.isCallExpression(value)) &&
    lastName(value.expression)?.text !== displayName(owner) &&
    descendants(value, isThis).length === 0;
  return (
    constructor !== undefined && hasBody(constructor) && returnedExpressions(constructor).map(unwrap).some(isOther)
  );
}
