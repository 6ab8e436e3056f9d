import ts from "typescript";
import { declarationsIn, type ImplementerNode } from "../contracts/implementers";
import { constantOf, type Constant } from "../program/constants";
import type { Model } from "../program/model";
import { declarationOf, functionOf } from "../program/symbols";
import { isAccess } from "../syntax/names";
import { equality, isAssignment, isBinary, isNot, isNullish, isThis, soleExpression, unwrap } from "../syntax/nodes";
import type { Flag } from "./flags";

/** A field's value after a call: a constant, null or undefined, or not known. */
type Value = Constant | null | undefined;

/** The fields that a member is sure to assign, itself or through the members that it calls on `this`. */
export function assignmentsOf(
  model: Model,
  node: ImplementerNode,
  member: string,
  depth = 0,
): Map<ts.Node, { value: Value; at: ts.Node }> {
  const assigned = new Map<ts.Node, { value: Value; at: ts.Node }>();
  const body = declarationsIn(model, node, member).map(functionOf).find(Boolean)?.body;
  const expressions = !body
    ? []
    : ts.isBlock(body)
      ? body.statements.filter(ts.isExpressionStatement).map(({ expression }) => expression)
      : [body];
  for (const expression of expressions.map(unwrap)) {
    const callee = ts.isCallExpression(expression) && expression.expression;
    if (callee && ts.isPropertyAccessExpression(callee) && isThis(callee.expression) && depth < 3) {
      for (const [field, value] of assignmentsOf(model, node, callee.name.text, depth + 1)) assigned.set(field, value);
    }
    const field = isAssignment(expression) && ownField(model, expression.left);
    if (field)
      assigned.set(field, {
        value: isNullish(expression.right) ? null : constantOf(model, expression.right),
        at: expression,
      });
  }
  return assigned;
}

function ownField(model: Model, node: ts.Expression): ts.Declaration | undefined {
  return isAccess(node) && isThis(node.expression) ? declarationOf(model, node) : undefined;
}

/** Whether a flag says no once fields have been given these values. */
export function saysNoAfter(
  model: Model,
  node: ImplementerNode,
  flag: Flag,
  assigned: ReadonlyMap<ts.Node, { value: Value }>,
): boolean {
  const valueOfMember = (declaration: ts.Node | undefined, depth: number): Value => {
    const fn = functionOf(declaration);
    const expression = fn && depth < 5 && soleExpression(fn);
    return expression ? valueOf(expression, depth + 1) : declaration && assigned.get(declaration)?.value;
  };
  const valueOf = (expression: ts.Expression, depth: number): Value => {
    const inner = unwrap(expression);
    const field = ownField(model, ts.isCallExpression(inner) ? inner.expression : inner);
    if (field) return valueOfMember(field, depth);
    if (isNot(inner)) return known(valueOf(inner.operand, depth), (operand) => !operand);
    if (!ts.isBinaryExpression(inner)) return isNullish(inner) ? null : constantOf(model, inner);
    const [left, right] = [valueOf(inner.left, depth), valueOf(inner.right, depth)];
    const truths = [left, right].map((side) => known(side, Boolean));
    if (isBinary(inner, ts.SyntaxKind.AmpersandAmpersandToken)) return truths.includes(false) ? false : undefined;
    if (isBinary(inner, ts.SyntaxKind.BarBarToken)) return truths.includes(true) ? true : undefined;
    const equal = equality(inner);
    return equal === undefined || left === undefined || right === undefined ? undefined : (left === right) === equal;
  };
  const { member, mask, field } = flag.question;
  const value = field === undefined ? valueOfMember(declarationsIn(model, node, member)[0], 0) : undefined;
  return known(value, (answer) => Boolean(mask === undefined ? answer : Number(answer) & mask)) === flag.negative;
}

function known(value: Value, then: (value: Constant | null) => boolean): boolean | undefined {
  return value === undefined ? undefined : then(value);
}
