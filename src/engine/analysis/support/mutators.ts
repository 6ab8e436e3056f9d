import ts from "typescript";
import { writingVerbs } from "../../basics/verbs";
import { wordsOf } from "../../basics/wording";
import { callSignaturesOf, isCallable } from "../../reading/contracts/callables";
import type { Contract, Member } from "../../reading/contracts/contracts";
import { declarationsIn, type ImplementerNode } from "../../reading/contracts/implementers";
import type { Model } from "../../reading/program/model";
import { functionOf } from "../../reading/program/symbols";
import { hasModifier } from "../../reading/syntax/declarations";
import { accessName, isAccess } from "../../reading/syntax/names";
import { callOf, descendants, isThis, isWritten, unwrap } from "../../reading/syntax/nodes";
import { allImplementersOf } from "./all-implementers";

const changing = new Set([
  ...writingVerbs,
  ...`apply close commit connect dequeue destroy dispose emit enqueue execute flush interrupt new pop register reset
  resize restart restore reverse send shift shutdown sort splice start stop unshift`.split(/\s+/),
]);

/** Whether a method changes its object: by its verb, by having no result, or by what an implementer does in it. */
export function isMutator(model: Model, contract: Contract, member: Member): boolean {
  if (!isCallable(model, member)) return false;
  const signatures = callSignaturesOf(model, member);
  const isCommand = signatures.some((signature) => {
    const result = signature.getReturnType();
    return ((model.checker.getAwaitedType(result) ?? result).flags & ts.TypeFlags.Void) !== 0;
  });
  return (
    changing.has(wordsOf(member.name)[0] ?? "") ||
    (member.name.startsWith("copy") && signatures.some(({ parameters }) => parameters.length > 1)) ||
    (isCommand && !/^(forEach|each|visit|walk)/.test(member.name)) ||
    allImplementersOf(model, contract).some(({ node }) => changesState(model, node, member.name, new Set()))
  );
}

function changesState(model: Model, owner: ImplementerNode, name: string, seen: Set<string>): boolean {
  if (seen.has(name)) return false;
  seen.add(name);
  const bodies = declarationsIn(model, owner, name).flatMap((declaration) => functionOf(declaration)?.body ?? []);
  return bodies
    .flatMap((body) => descendants(body, isAccess))
    .some((access) => {
      if (!isOwnState(access)) return false;
      if (isAssigned(access)) return true;
      if (!callOf(access)) return false;
      return isThis(access.expression)
        ? changesState(model, owner, accessName(access), seen)
        : changing.has(accessName(access));
    });
}

function isOwnState(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  return isThis(node) || (isAccess(node) && isOwnState(node.expression));
}

/** Whether an expression is written to, also as a part of a pattern or as a loop's variable. */
export function isAssigned(expression: ts.Expression): boolean {
  const { parent } = expression;
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.initializer === expression;
  if (ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent)) return isAssigned(parent);
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent) || ts.isSpreadAssignment(parent))
    return isAssigned(parent.parent);
  return isWritten(expression);
}

/** Whether clients can assign to a property. */
export function isAssignable(model: Model, member: Member): boolean {
  if (isCallable(model, member)) return false;
  if (member.declarations.some(ts.isAccessor)) return member.declarations.some(ts.isSetAccessor);
  return !member.declarations.some((declaration) => hasModifier(declaration, ts.SyntaxKind.ReadonlyKeyword));
}
