// Takes the calls of conversions out of a tree, so that `asStapler(printer)` compares as `printer`.
import ts from "typescript";
import { descendants, isBinary, isWritten } from "../../reading/syntax/nodes";
import type { Script } from "./script";
import type { Rewrite } from "./trees";

export function withoutConversions(script: Script, trustsNames: boolean): Rewrite {
  const known = new Map<string, boolean>();
  const converted = (node: ts.Node | undefined): ts.Expression | undefined => {
    // `printer && asStapler(printer)` is for a value that may be missing.
    if (node && isBinary(node, ts.SyntaxKind.AmpersandAmpersandToken))
      return converted(node.right)?.getText() === node.left.getText() ? node.left : undefined;
    if (!node || !ts.isCallExpression(node) || node.arguments.length !== 1) return undefined;
    const name = node.expression.getText();
    if (!known.has(name))
      known.set(
        name,
        /^[\w$.]+$/.test(name) &&
          ((trustsNames && /(^|\.)as\p{Lu}[\w$]*$/u.test(name)) || isConversion(script.functionNamed(node.expression))),
      );
    return known.get(name) ? node.arguments[0] : undefined;
  };

  // `const stapler = asStapler(printer)` stands for `printer`, as long as that name keeps its value.
  const constants = new Map<ts.Node, ts.Node>();
  for (const statement of descendants(script.code, ts.isVariableStatement)) {
    const [only, other] = statement.declarationList.declarations;
    const value =
      other || !(statement.declarationList.flags & ts.NodeFlags.Const) ? undefined : converted(only?.initializer);
    if (!only || !value || !(ts.isIdentifier(value) || value.kind === ts.SyntaxKind.ThisKeyword)) continue;
    const names = descendants(statement.parent, ts.isIdentifier).filter((name) => !isPropertyName(name));
    if (names.some((name) => name.text === value.getText() && name.pos > statement.pos && isWritten(name))) continue;
    constants.set(statement, value);
    for (const name of names) if (name.text === only.name.getText()) constants.set(name, value);
  }
  return (node) =>
    ts.isVariableStatement(node) && constants.has(node) ? undefined : (constants.get(node) ?? converted(node) ?? node);
}

function isPropertyName(name: ts.Identifier): boolean {
  return (name.parent as ts.NamedDeclaration).name === name;
}

/** `function (value) { if (!guard(value)) …; return value; }`, where the `if` ends in a failure. */
function isConversion(fn: ts.FunctionLikeDeclaration | undefined): boolean {
  const [check, result, more] = fn?.body && ts.isBlock(fn.body) ? fn.body.statements : [];
  if (fn?.parameters.length !== 1 || !check || !result || more) return false;
  const returnsIt = ts.isReturnStatement(result) && result.expression?.getText() === fn.parameters[0]?.name.getText();
  return returnsIt && ts.isIfStatement(check) && !check.elseStatement && ts.isPrefixUnaryExpression(check.expression);
}
