// How values get from one expression to another, as far as the syntax shows.
import ts from "typescript";
import { isAssignment, unwrap } from "../../reading/syntax/nodes";

/** An expression with all the syntax around it that has no effect at run time, casts included. */
export function outermost(expression: ts.Expression): ts.Expression {
  let outer = expression;
  while (ts.isExpression(outer.parent) && unwrap(outer.parent) === unwrap(outer)) outer = outer.parent;
  return outer;
}

/** The expressions whose value an expression may have, or holds as an element. */
export function alternativesOf(node: ts.Expression): readonly ts.Expression[] {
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
