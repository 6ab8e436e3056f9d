// Whether an expression has the same value at two points.
import ts from "typescript";
import type { Model } from "../../reading/program/model";
import { isFixed, referencesTo } from "../../reading/program/references";
import { declarationOf, isConst } from "../../reading/program/symbols";
import { contains, enclosingFunction, isThis, unwrap, walk } from "../../reading/syntax/nodes";
import { isAssigned } from "../support/mutators";
import { isEffect, mayHaveEffect } from "./effects";
import { membersBelow } from "./overrides";

/** Whether an expression is a name or a path of properties, which is all that the compiler narrows. */
export function isPath(subject: ts.Expression): boolean {
  const node = unwrap(subject);
  if (ts.findAncestor(node, (n) => (n === subject.parent ? "quit" : ts.isAssertionExpression(n)))) return false;
  if (ts.isElementAccessExpression(node))
    return (
      (ts.isLiteralExpression(node.argumentExpression) || ts.isIdentifier(node.argumentExpression)) &&
      isPath(node.expression)
    );
  return ts.isPropertyAccessExpression(node) ? isPath(node.expression) : ts.isIdentifier(node) || isThis(node);
}

/** Whether a path gives the same value whenever it is read. `readonly` in an interface does not promise that. */
export function isConstantPath(model: Model, path: ts.Expression): boolean {
  const node = unwrap(path);
  if (isThis(node)) return true;
  const slot = ts.isIdentifier(node) || ts.isPropertyAccessExpression(node) ? declarationOf(model, node) : undefined;
  if (!slot) return false;
  if (!ts.isPropertyAccessExpression(node))
    return isConst(slot) || referencesTo(model, slot).every((one) => ts.isBindingElement(one) || !isAssigned(one));
  const keepsValue = (field: ts.Declaration): boolean => !ts.isAccessor(field) && isFixed(model, field);
  return [slot, ...membersBelow(model, slot)].every(keepsValue) && isConstantPath(model, node.expression);
}

/** Whether reading a path once more, straight away, gives the same and does nothing. */
export function canReadAgain(model: Model, path: ts.Expression): boolean {
  return isPath(path) && !mayHaveEffect(model, path);
}

/** Whether a later mention of a path has the value that it had at a check. */
export function isUnchangedSince(model: Model, check: ts.Node, mention: ts.Expression): boolean {
  if (isConstantPath(model, mention)) return true;
  const scope = enclosingFunction(check) ?? check.getSourceFile();
  if (!canReadAgain(model, mention) || scope !== (enclosingFunction(mention) ?? mention.getSourceFile())) return false;
  // All of a loop may run between the check and a mention in it.
  let end = mention.pos;
  for (let outer: ts.Node = mention; !contains(outer, check); outer = outer.parent)
    if (ts.isIterationStatement(outer, false)) end = outer.end;
  let mayChange = false;
  walk(scope, (node) => {
    if (mayChange || node.end <= check.end || node.pos >= end) return false;
    const isBetween = node.end <= end || ts.isForOfStatement(node);
    mayChange = isBetween && isEffect(model, node) && !endsInJump(node, mention);
    return node === scope || !ts.isFunctionLike(node);
  });
  return !mayChange;
}

/** Whether a node is in a block that leaves the function before a later mention is reached. */
function endsInJump(node: ts.Node, mention: ts.Node): boolean {
  const leaves = (one: ts.Node | undefined): boolean =>
    one !== undefined && (ts.isReturnStatement(one) || ts.isThrowStatement(one));
  const isWayOut = (outer: ts.Node): boolean | "quit" =>
    contains(outer, mention) || ts.isTryStatement(outer)
      ? "quit"
      : leaves(ts.isBlock(outer) ? outer.statements.at(-1) : outer);
  return (
    ts.findAncestor(node, isWayOut) !== undefined &&
    !ts.findAncestor(node, (outer) => (contains(outer, mention) ? "quit" : ts.isTryStatement(outer)))
  );
}

/** Whether a statement always comes to a node, and has had no effect by then. */
export function comesFirst(model: Model, node: ts.Node, statement: ts.Node): boolean {
  for (let inner = node; inner !== statement; inner = inner.parent) {
    const { parent } = inner;
    const isLazy = ts.isBinaryExpression(parent) && /^(&&|\|\||\?\?)=?$/.test(parent.operatorToken.getText());
    const isStraight = ts.isExpression(parent)
      ? !ts.isOptionalChain(parent) &&
        !ts.isFunctionLike(parent) &&
        !ts.isClassLike(parent) &&
        (!(isLazy || ts.isConditionalExpression(parent)) || parent.getStart() === inner.getStart())
      : [
          ts.isExpressionStatement,
          ts.isReturnStatement,
          ts.isVariableDeclaration,
          ts.isVariableDeclarationList,
          ts.isVariableStatement,
        ].some((is) => is(parent));
    // A variable of the same statement is not there yet above it.
    const isBefore = (other: ts.Node): boolean =>
      other.end <= inner.pos && (ts.isVariableDeclaration(other) || mayHaveEffect(model, other));
    if (!isStraight || ts.forEachChild(parent, isBefore)) return false;
  }
  return true;
}
