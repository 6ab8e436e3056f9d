import ts from "typescript";
import { constantOf, type Constant } from "../../reading/program/constants";
import type { Model } from "../../reading/program/model";
import { accessName, boundName, isAccess, type Access } from "../../reading/syntax/names";
import { callOf, equality, isBinary, isNot, isNullish, isWritten, unwrap, wrapped } from "../../reading/syntax/nodes";

/**
 * What is asked of an object: `canSeek`, `canSeek()`, `supports("seek")`, `caps.seek`, `caps & Cap.Seek`,
 * `features.has("seek")`, `mode === "rw"`, `await canSeek()`.
 */
export interface Question {
  /** The same for every spelling of the same question. */
  readonly key: string;
  readonly member: string;
  readonly called?: boolean;
  /** The member gives a promise, so no guard can ask this. */
  readonly awaited?: boolean;
  readonly field?: string;
  /** The mask, the argument, the element or the mode, as it is written somewhere. */
  readonly operand?: ts.Expression | ts.EnumMember;
  /** The operand's value, unless it is a mask. */
  readonly value?: Constant;
  readonly mask?: number;
  /** How the member's result is held against the operand. Without this or a mask, the operand is the argument. */
  readonly by?: "has" | "includes" | "===";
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

type Details = Omit<Question, "key" | "member">;

export function question(member: string, details: Details = {}): Question {
  const { called, field, mask, by, value } = details;
  const operand = value === undefined ? "" : JSON.stringify(value);
  const parts = [
    member,
    called ? `(${by ? "" : operand})` : "",
    field === undefined ? "" : `.${field}`,
    mask === undefined ? "" : `&${mask}`,
    by ? ` ${by} ${operand}` : "",
  ];
  return { ...details, key: parts.join(""), member };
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
  let details: Details = {};
  const call = callOf(read);
  if (call) {
    const argument = call.arguments.length > 0 ? soleConstantOf(model, call) : {};
    if (!argument) return undefined;
    [read, details] = [call, { called: true, ...argument }];
  }
  const awaiting = wrapped(read).parent;
  if (ts.isAwaitExpression(awaiting)) [read, details] = [awaiting, { ...details, awaited: true }];
  const next = wrapped(read).parent;
  if (isAccess(next) && next.expression === wrapped(read)) {
    const [name, lookup] = [keyOf(model, next), callOf(next)];
    const by = name === "has" || name === "includes" ? name : undefined;
    const element = lookup && by && !details.operand ? soleConstantOf(model, lookup) : undefined;
    if (lookup && element) [read, details] = [lookup, { ...details, ...element, by }];
    else if (!lookup) [read, details] = [next, { ...details, field: name }];
  }
  const masked = wrapped(read).parent;
  if (isBinary(masked, ts.SyntaxKind.AmpersandToken)) {
    const operand = otherSide(masked, read);
    const mask = constantOf(model, operand);
    if (typeof mask !== "number") return undefined;
    [read, details] = [masked, { ...details, operand, mask }];
  }
  const comparison = comparisonOf(model, read, details.mask);
  const asked = question(accessName(parent), details);
  const check = { subject, question: asked, node: read, positive: true, compares: comparison !== undefined };
  return comparison ? { ...check, ...comparison } : (modeComparison(model, check, read) ?? check);
}

function soleConstantOf(model: Model, call: ts.CallExpression): Details | undefined {
  const [operand, ...more] = call.arguments;
  const value = operand && more.length === 0 ? constantOf(model, operand) : undefined;
  return value === undefined ? undefined : { operand, value };
}

function keyOf(model: Model, access: Access): string {
  const key = ts.isElementAccessExpression(access) ? constantOf(model, access.argumentExpression) : undefined;
  return typeof key === "string" ? key : accessName(access);
}

function modeComparison(model: Model, check: Check, read: ts.Expression): Check | undefined {
  const node = wrapped(read).parent;
  const equal = ts.isBinaryExpression(node) ? equality(node) : undefined;
  if (!ts.isBinaryExpression(node) || equal === undefined) return undefined;
  const compared = comparedWith(model, check, otherSide(node, read));
  return compared && { ...compared, node, positive: compared.positive === equal };
}

/** The check that holds when a plain read of a member equals a constant, as in a comparison or a `case`. */
export function comparedWith(model: Model, check: Check, operand: ts.Expression): Check | undefined {
  const value = check.compares ? undefined : constantOf(model, operand);
  if (typeof value === "boolean") return { ...check, positive: value, compares: true };
  const { member, called, awaited, field, operand: taken } = check.question;
  if (value === undefined || taken) return undefined;
  return {
    ...check,
    question: question(member, { called, awaited, field, operand, value, by: "===" }),
    compares: true,
  };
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

/** The widest condition that comes out as `truth` only if a check says yes: `a && b`, or `!a || !b`. */
export function conditionAround({ node, positive }: Check): { test: ts.Expression; truth: boolean } | undefined {
  if (!ts.isExpression(node)) return undefined;
  const { parent } = wrapped(node);
  const truth = positive !== isNot(parent);
  const joins = truth ? ts.SyntaxKind.AmpersandAmpersandToken : ts.SyntaxKind.BarBarToken;
  let test = wrapped(isNot(parent) ? parent : node);
  while (isBinary(test.parent, joins)) test = wrapped(test.parent);
  return { test, truth };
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
  // A dozen nodes hold any check of one flag. The limit keeps long conditions cheap.
  for (let next = pending.pop(), visited = 0; next && visited < 12; next = pending.pop(), visited++) {
    const node = unwrap(next);
    const check = node === test ? undefined : checkOn(model, node);
    if (check?.node === test) found.push(check);
    if (ts.isBinaryExpression(node)) pending.push(node.left, node.right);
    else if (isAccess(node) || ts.isCallExpression(node) || ts.isTypeOfExpression(node) || ts.isAwaitExpression(node))
      pending.push(node.expression);
  }
  return found;
}

/** For a mode with two values, the same check as one of the other value: `mode !== "ro"` asks `mode === "rw"`. */
export function oppositesOf(model: Model, check: Check): Check[] {
  const { member, called, awaited, field, value, by } = check.question;
  if (by !== "===" || field !== undefined) return [];
  const { checker } = model;
  const property = checker.getTypeAtLocation(check.subject).getNonNullableType().getProperty(member);
  const declared = property && checker.getTypeOfSymbol(property);
  const type = called ? declared?.getCallSignatures()[0]?.getReturnType() : declared;
  const [other, ...more] = type?.isUnion()
    ? type.types.filter((part) => !part.isLiteral() || part.value !== value)
    : [];
  if (!other || more.length > 0 || !(other.isStringLiteral() || other.isNumberLiteral())) return [];
  const opposite = question(member, { called, awaited, by, value: other.value });
  return [{ ...check, question: opposite, positive: !check.positive }];
}
