// How values get from one expression to another, as far as the syntax shows.
import ts from "typescript";
import { membersOf } from "../contracts/contracts";
import { contractsFulfilledBy, isImplementerNode } from "../contracts/implementers";
import { callersOf } from "../flow/flow";
import type { Model } from "../program/model";
import { readsOf, writesTo } from "../program/references";
import { memberName } from "../syntax/names";
import { hasBody, isAssignment, returnedExpressions, unwrap, valueParameters, wrapped } from "../syntax/nodes";

export type Call = ts.CallExpression | ts.NewExpression;

export function isCall(node: ts.Node): node is Call {
  return ts.isCallExpression(node) || ts.isNewExpression(node);
}

/** An expression with all the syntax around it that has no effect at run time, casts included. */
export function outermost(expression: ts.Expression): ts.Expression {
  let outer = expression;
  while (ts.isExpression(outer.parent) && unwrap(outer.parent) === unwrap(outer)) outer = outer.parent;
  return outer;
}

/** The expressions whose value an expression may have, or holds as an element. */
export function partsOf(node: ts.Expression): readonly ts.Expression[] {
  if (unwrap(node) !== node) return [unwrap(node)];
  if (ts.isAwaitExpression(node) || ts.isSpreadElement(node)) return [node.expression];
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isArrayLiteralExpression(node)) return node.elements;
  if (!ts.isBinaryExpression(node)) return [];
  const { kind } = node.operatorToken;
  if (kind === ts.SyntaxKind.BarBarToken || kind === ts.SyntaxKind.QuestionQuestionToken)
    return [node.left, node.right];
  const givesRight = kind === ts.SyntaxKind.AmpersandAmpersandToken || kind === ts.SyntaxKind.CommaToken;
  return givesRight || isAssignment(node) ? [node.right] : [];
}

/** The calls that can run a function, also those of the members that it implements. */
export function callsInto(model: Model, fn: ts.SignatureDeclaration): { calls: Call[]; handed: ts.Expression[] } {
  const { calls, handed } = callersOf(model, fn);
  const name = memberName(fn);
  const contracts = name !== undefined && isImplementerNode(fn.parent) ? contractsFulfilledBy(model, fn.parent) : [];
  const promised = contracts.flatMap((contract) => membersOf(model, contract).get(name ?? "")?.declarations ?? []);
  const others = promised.flatMap((member) => readsOf(model, member)).map(wrapped);
  const called = others.flatMap(({ parent }) => (isCall(parent) ? [parent] : []));
  return { calls: [...calls, ...called], handed };
}

/** What the project's code puts in a variable, field or parameter, or returns from a function. */
export function valuesGivenTo(model: Model, slot: ts.Declaration): ts.Expression[] {
  if (ts.isFunctionLike(slot)) return hasBody(slot) ? returnedExpressions(slot) : [];
  if (ts.isShorthandPropertyAssignment(slot)) return [slot.name];
  const { initializer } = slot as ts.VariableDeclaration;
  const written = writesTo(model, slot).flatMap((write) => {
    const { parent } = wrapped(write);
    return isAssignment(parent) ? [parent.right] : [];
  });
  const index = ts.isParameter(slot) ? valueParameters(slot.parent).indexOf(slot) : -1;
  const passed =
    ts.isParameter(slot) && index >= 0
      ? callsInto(model, slot.parent).calls.flatMap(({ arguments: given = [] }) =>
          given.filter((value, at) => at === index || (at < index ? ts.isSpreadElement(value) : slot.dotDotDotToken)),
        )
      : [];
  return [...(initializer ? [initializer] : []), ...written, ...passed];
}
