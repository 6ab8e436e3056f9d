import ts from "typescript";
import type { Model } from "../../reading/program/model";
import { functionOfSymbol, quickSymbol } from "../../reading/program/symbols";
import { lastName } from "../../reading/syntax/names";
import { callOf, contains, descendants } from "../../reading/syntax/nodes";

const expectsError =
  /^(expect|throws|throwsAsync|rejects|assertThrows|assertRejects|toThrow|toThrowError|shouldThrow|raises|attempt|try\w*)$/;

/** Whether an error from a node is handled by a `try` or a rejection handler around it, or expected by a test. */
export function isExpected(node: ts.Node): boolean {
  let leftFunction = false;
  for (let inner = node; !ts.isSourceFile(inner); inner = inner.parent) {
    const { parent } = inner;
    if (
      ts.isTryStatement(parent) &&
      parent.tryBlock === inner &&
      parent.catchClause &&
      !onlyRethrows(parent.catchClause)
    )
      return true;
    if (ts.isPropertyAccessExpression(parent) && /^(catch|rejects|should)$/.test(parent.name.text)) return true;
    if (ts.isPropertyAccessExpression(parent) && parent.name.text === "then" && callOf(parent)?.arguments[1])
      return true;
    const callee =
      ts.isCallExpression(parent) && !contains(parent.expression, node) ? lastName(parent.expression)?.text : undefined;
    if (callee && expectsError.test(callee) && (leftFunction || callee !== "expect")) return true;
    if (ts.isFunctionLike(inner) && !ts.isCallExpression(parent)) return false;
    leftFunction ||= ts.isFunctionLike(parent);
  }
  return false;
}

function onlyRethrows({ block, variableDeclaration }: ts.CatchClause): boolean {
  const [only, ...others] = block.statements;
  return (
    only !== undefined &&
    others.length === 0 &&
    ts.isThrowStatement(only) &&
    only.expression.getText() === variableDeclaration?.name.getText()
  );
}

/** Whether a call may be a precondition: its function throws something itself, or asserts. */
export function mayThrow(model: Model, call: ts.CallExpression): boolean {
  const fn = functionOfSymbol(quickSymbol(model, call.expression));
  const name = lastName(call.expression)?.text ?? "";
  return (
    /^(assert|ensure|require|check|validate|verify)/.test(name) ||
    (fn !== undefined && descendants(fn.body, ts.isThrowStatement).length > 0)
  );
}
