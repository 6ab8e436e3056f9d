import ts from "typescript";
import { constantOf, type Constant } from "../program/constants";
import type { Model } from "../program/model";
import { accessName, boundName, isAccess } from "../syntax/names";
import { callOf, equality, isBinary, isNullish, isWritten, unwrap, wrapped } from "../syntax/nodes";

/** What is asked of an object: `canSeek`, `canSeek()`, `supports("seek")`, `caps.seek`, `caps & Cap.Seek`. */
export interface Question {
  /** The same for every spelling of the same question. */
  readonly key: string;
  readonly member: string;
  readonly called?: boolean;
  readonly field?: string;
  /** The mask or the argument, as it is written somewhere. */
  readonly operand?: ts.Expression | ts.EnumMember;
  readonly mask?: number;
}

/** An expression that asks a question of a subject: a flag check, or the presence check of an optional member. */
export interface Check {
  readonly subject: ts.Expression;
  readonly question: Question;
  /** The whole test, with any comparison; for `const { canSeek } = stream`, the element. */
  readonly node: ts.Expression | ts.BindingElement;
  /** Whether a truthy value means yes. */
  readonly positive: boolean;
  /** The test compares, so its value is a boolean whatever the member holds. */
  readonly compares: boolean;
}

export function question(
  member: string,
  details: Omit<Question, "key" | "member"> = {},
  argument?: Constant,
): Question {
  const call = details.called ? `(${argument === undefined ? "" : JSON.stringify(argument)})` : "";
  const field = details.field === undefined ? "" : `.${details.field}`;
  return { key: `${member}${call}${field}${details.mask === undefined ? "" : `&${details.mask}`}`, member, ...details };
}

/** Reads the syntax around a subject as a check. Whether the question is a flag is for the caller to say. */
export function checkOn(model: Model, subject: ts.Expression): Check | undefined {
  const outer = wrapped(subject);
  const { parent } = outer;
  if (isBinary(parent, ts.SyntaxKind.InKeyword) && parent.right === outer && ts.isStringLiteralLike(parent.left)) {
    return { subject, question: question(parent.left.text), node: parent, positive: true, compares: true };
  }
  if (!isAccess(parent) || parent.expression !== outer || isWritten(parent)) return undefined;

  let read: ts.Expression = parent;
  let details: Omit<Question, "key" | "member"> = {};
  let argument: Constant | undefined;
  const call = callOf(read);
  if (call) {
    const [operand, ...more] = call.arguments;
    argument = operand && constantOf(model, operand);
    if (more.length > 0 || (operand && argument === undefined)) return undefined;
    [read, details] = [call, { called: true, operand }];
  }
  const next = wrapped(read).parent;
  if (isAccess(next) && next.expression === wrapped(read) && !callOf(next)) {
    [read, details] = [next, { ...details, field: accessName(next) }];
  }
  const masked = wrapped(read).parent;
  if (isBinary(masked, ts.SyntaxKind.AmpersandToken)) {
    const operand = otherSide(masked, read);
    const mask = constantOf(model, operand);
    if (typeof mask !== "number") return undefined;
    [read, details] = [masked, { ...details, operand, mask }];
  }
  const comparison = comparisonOf(model, read, details.mask);
  const asked = question(accessName(parent), details, argument);
  return { subject, question: asked, node: read, positive: true, compares: comparison !== undefined, ...comparison };
}

/** The check in `const { canSeek } = stream`. */
export function checkInPattern(element: ts.BindingElement): Check | undefined {
  const variable = element.parent.parent;
  if (!ts.isVariableDeclaration(variable) || !variable.initializer || !ts.isIdentifier(element.name)) return undefined;
  if (element.initializer || element.dotDotDotToken || !ts.isObjectBindingPattern(element.parent)) return undefined;
  return {
    subject: variable.initializer,
    question: question(boundName(element)),
    node: element,
    positive: true,
    compares: false,
  };
}

function otherSide(binary: ts.BinaryExpression, side: ts.Expression): ts.Expression {
  return unwrap(binary.left === wrapped(side) ? binary.right : binary.left);
}

function comparisonOf(model: Model, read: ts.Expression, mask?: number): Pick<Check, "node" | "positive"> | undefined {
  const typeOf = wrapped(read).parent;
  const compared = ts.isTypeOfExpression(typeOf) ? typeOf : read;
  const node = wrapped(compared).parent;
  if (!ts.isBinaryExpression(node)) return undefined;
  const above = node.operatorToken.kind === ts.SyntaxKind.GreaterThanToken && node.left === wrapped(compared);
  const equal = equality(node);
  if (equal === undefined && !above) return undefined;
  const other = otherSide(node, compared);
  const value = constantOf(model, other);
  if (equal === undefined) return mask !== undefined && value === 0 ? { node, positive: true } : undefined;

  let meansYes: boolean | undefined;
  if (compared !== read) meansYes = value === "function" ? true : value === "undefined" ? false : undefined;
  else if (mask !== undefined) meansYes = value === 0 ? false : value === mask && isOneBit(mask) ? true : undefined;
  else meansYes = typeof value === "boolean" ? value : isNullish(other) ? false : undefined;
  return meansYes === undefined ? undefined : { node, positive: meansYes === equal };
}

export function isOneBit(mask: number): boolean {
  return mask > 0 && (mask & (mask - 1)) === 0;
}

/** The checks that an expression can be read as: `a.b.c` asks `c` of `a.b`, and `b.c` of `a`. */
export function checksIn(model: Model, test: ts.Expression): Check[] {
  const found: Check[] = [];
  const pending = [test];
  for (let next = pending.pop(), visited = 0; next && visited < 12; next = pending.pop(), visited++) {
    const node = unwrap(next);
    const check = node === test ? undefined : checkOn(model, node);
    if (check?.node === test) found.push(check);
    if (ts.isBinaryExpression(node)) pending.push(node.left, node.right);
    else if (isAccess(node) || ts.isCallExpression(node) || ts.isTypeOfExpression(node)) pending.push(node.expression);
  }
  return found;
}
