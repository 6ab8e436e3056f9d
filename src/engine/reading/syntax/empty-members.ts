import ts from "typescript";
import { hasModifier } from "./declarations";
import { isAssignedMember } from "./named-values";
import { descendants, hasBody, isNullish, unwrap, type FunctionWithBody } from "./nodes";

function valueOf(member: ts.Declaration): ts.Node {
  if (isAssignedMember(member)) return unwrap(member.parent.right);
  const holds = ts.isPropertyAssignment(member) || ts.isPropertyDeclaration(member) || ts.isVariableDeclaration(member);
  return holds && member.initializer ? unwrap(member.initializer) : member;
}

/** Whether a member is a function that returns nothing or an empty value, and does no more. */
export function doesNothing(member: ts.Declaration): boolean {
  const fn = valueOf(member);
  return hasBody(fn) && workOf(fn)?.length === 0;
}

/** Whether a member is a field that holds an empty value for good: `readonly bytes = []`. */
export function isEmptyField(member: ts.Declaration): boolean {
  const value = valueOf(member);
  const isFixed = ts.isPropertyAssignment(member) || hasModifier(member, ts.SyntaxKind.ReadonlyKeyword);
  // `false` and `{}` are ordinary values of a field, and a missing one is `undefined`.
  const isEmptyKind = ts.isArrayLiteralExpression(value) || ts.isStringLiteralLike(value) || ts.isNumericLiteral(value);
  return isFixed && isEmptyKind && isEmptyValue(value);
}

/** The text that a function logs, where it does nothing else before it returns an empty value. */
export function soleLogOf(member: ts.Declaration): string | undefined {
  const fn = valueOf(member);
  const work = hasBody(fn) ? workOf(fn) : undefined;
  if (!work?.length || !work.every(isLogging)) return undefined;
  const isText = (node: ts.Node): node is ts.LiteralLikeNode =>
    ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node);
  return work.flatMap((call) => descendants(call, isText).map(({ text }) => text)).join(" ");
}

/** The expressions that a function evaluates beside an empty result. Undefined where it branches or declares. */
function workOf({ body }: FunctionWithBody): ts.Expression[] | undefined {
  if (!ts.isBlock(body)) return isEmptyValue(body) ? [] : [body];
  const work: ts.Expression[] = [];
  for (const statement of body.statements) {
    if (ts.isExpressionStatement(statement)) work.push(statement.expression);
    else if (!ts.isReturnStatement(statement)) return undefined;
    else if (statement.expression && !isEmptyValue(statement.expression)) work.push(statement.expression);
  }
  return work;
}

function isLogging(expression: ts.Expression): boolean {
  return ts.isCallExpression(expression) && /console|log|warn|debug/i.test(expression.expression.getText());
}

function isEmptyValue(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (ts.isArrayLiteralExpression(node)) return node.elements.length === 0;
  if (ts.isObjectLiteralExpression(node)) return node.properties.length === 0;
  if (ts.isStringLiteralLike(node)) return node.text === "";
  if (ts.isCallExpression(node))
    return node.expression.getText() === "Promise.resolve" && node.arguments.every(isEmptyValue);
  if (ts.isVoidExpression(node)) return ts.isNumericLiteral(node.expression);
  return isNullish(node) || ["0", "-1", "false"].includes(node.getText());
}
