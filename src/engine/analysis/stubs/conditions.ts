import ts from "typescript";
import { wordsOf } from "../../basics/wording";
import { constantOf, type Constant } from "../../reading/program/constants";
import { aspects } from "../../reading/program/dependencies";
import { kept } from "../../reading/program/kept";
import type { Model } from "../../reading/program/model";
import { isFixed } from "../../reading/program/references";
import { declarationAt, declarationOf, functionOf, functionOfSymbol, quickSymbol } from "../../reading/program/symbols";
import { isMarkedAbstract } from "../../reading/syntax/declarations";
import { displayName, isAccess, lastName } from "../../reading/syntax/names";
import {
  descendants,
  equality,
  isBinary,
  isNot,
  isThis,
  soleExpression,
  unwrap,
  walk,
  type FunctionWithBody,
} from "../../reading/syntax/nodes";
import { failureOfStatement, isAssertion, wordingOf, type Failure } from "./failures";
import { saysUnsupported } from "./stub-kinds";

/** Why a member works only some of the time. */
export interface Condition {
  readonly test: ts.Expression;
  readonly failure: Failure;
  /** Set where an argument's value decides, rather than the object's mode. */
  readonly argument?: ArgumentCondition;
}

export interface ArgumentCondition {
  readonly index: number;
  readonly values: readonly Constant[];
  /** Whether `values` are the ones that throw, or the only ones that do not. */
  readonly throws: boolean;
}

/** The branches at the top of a function that only throw because something is not supported. */
export const conditionsOf = kept((model, fn: FunctionWithBody): Condition[] => {
  model.note(aspects.body(displayName(fn)));
  return conditionsIn(model, fn, true);
});

function conditionsIn(model: Model, fn: FunctionWithBody, followHelpers: boolean): Condition[] {
  const found: Condition[] = [];
  for (const statement of ts.isBlock(fn.body) ? fn.body.statements : []) {
    if (ts.isSwitchStatement(statement)) found.push(...switchConditions(model, fn, statement));
    for (const { test, failsWhen, failure } of preconditionsOf(model, statement)) {
      const unsupported = saysUnsupported(wordingOf(model, failure));
      const argument = unsupported ? argumentCondition(model, fn, test, failsWhen) : undefined;
      if (argument) found.push({ test, failure, argument });
      else if (testsMode(model, test, unsupported)) found.push({ test, failure });
    }
    const helper = followHelpers ? ownHelper(model, statement) : undefined;
    if (helper) found.push(...conditionsIn(model, helper, false).filter((condition) => !condition.argument));
    if (mayReturn(statement)) break; // what follows depends on more than its own test
  }
  return found;
}

export function mayReturn(statement: ts.Statement): boolean {
  return descendants(statement, ts.isReturnStatement).length > 0;
}

function ownHelper(model: Model, statement: ts.Statement): FunctionWithBody | undefined {
  const call = ts.isExpressionStatement(statement) && unwrap(statement.expression);
  if (!call || !ts.isCallExpression(call) || !isAccess(call.expression) || !isThis(call.expression.expression))
    return undefined;
  return functionOfSymbol(quickSymbol(model, call.expression));
}

interface Precondition {
  readonly test: ts.Expression;
  readonly failsWhen: boolean;
  readonly failure: Failure;
}

/** The tests by which a statement of a function's body makes the function fail. */
export function preconditionsOf(model: Model, statement: ts.Statement): Precondition[] {
  if (ts.isExpressionStatement(statement)) {
    const call = statement.expression;
    const test = ts.isCallExpression(call) && call.arguments[0] && isAssertion(model, call) && call.arguments[0];
    return test ? [{ test, failsWhen: false, failure: { site: call } }] : [];
  }
  if (!ts.isIfStatement(statement)) return [];
  const { expression: test, thenStatement, elseStatement } = statement;
  const rest = (statement.parent as ts.Block).statements.filter(({ pos }) => pos >= statement.end);
  const otherwise = elseStatement ? [elseStatement] : mayReturn(thenStatement) ? rest : [];
  return [[thenStatement], otherwise].flatMap((branch, index) => {
    const failure = failureOfStatement(model, ...branch);
    return failure ? [{ test, failsWhen: index === 0, failure }] : [];
  });
}

/** Whether a test asks how the object was made, and not what state it is in or what it was given. */
function testsMode(model: Model, test: ts.Expression, unsupported: boolean): boolean {
  const fields = fieldsReadBy(model, test);
  if (!fields || fields.length === 0) return false;
  if (unsupported) return true;
  const asksFlag = descendants(test, ts.isMemberName).some((name) =>
    /^(can|supports)$/.test(wordsOf(name.text)[0] ?? ""),
  );
  return fields.some(
    (field) =>
      isFixed(model, field) &&
      (holdsMode(model, field) || (asksFlag && ts.isParameter(field) && !holdsList(model, field))),
  );
}

function holdsMode(model: Model, field: ts.Declaration): boolean {
  const type = model.checker.getTypeAtLocation(field);
  const literal = ts.TypeFlags.BooleanLike | ts.TypeFlags.EnumLike | ts.TypeFlags.StringLiteral;
  return (type.isUnion() ? type.types : [type]).every((part) => part.flags & literal);
}

function holdsList(model: Model, field: ts.Declaration): boolean {
  return model.checker.isArrayLikeType(model.checker.getTypeAtLocation(field));
}

/** The fields of `this` behind an expression, through getters; undefined where it also reads a parameter or variable. */
export function fieldsReadBy(model: Model, expression: ts.Expression, depth = 0): ts.Declaration[] | undefined {
  const fields: ts.Declaration[] = [];
  let readsLocal = false;
  walk(expression, (node) => {
    if (ts.isIdentifier(node) && lastName(node.parent) !== node) {
      const declaration = declarationAt(model, node);
      readsLocal ||= declaration !== undefined && ts.findAncestor(declaration.parent, ts.isFunctionLike) !== undefined;
    }
    const member = isAccess(node) && isThis(node.expression) && declarationOf(model, node);
    if (!member) return;
    const fn = functionOf(member);
    const value = fn && soleExpression(fn);
    // The limit ends getters that read each other.
    if (value && depth < 5) fields.push(...(fieldsReadBy(model, value, depth + 1) ?? []));
    if (!fn || isMarkedAbstract(member) || (value && constantOf(model, value) !== undefined)) fields.push(member);
  });
  return readsLocal ? undefined : fields;
}

function parameterIndex(model: Model, fn: FunctionWithBody, expression: ts.Expression): number {
  const declaration = ts.isIdentifier(expression) && declarationAt(model, expression);
  const index = fn.parameters.findIndex((parameter) => parameter === declaration);
  // A test of a plain string or number is validation. Only a union or enum promises each of its values.
  const type = index >= 0 ? model.checker.getTypeAtLocation(fn.parameters[index] as ts.Node) : undefined;
  return type?.getNonNullableType().isUnion() ? index : -1;
}

function argumentCondition(
  model: Model,
  fn: FunctionWithBody,
  test: ts.Expression,
  failsWhen: boolean,
): ArgumentCondition | undefined {
  const node = unwrap(test);
  if (isNot(node)) return argumentCondition(model, fn, node.operand, !failsWhen);
  if (isBinary(node, ts.SyntaxKind.BarBarToken, ts.SyntaxKind.AmpersandAmpersandToken)) {
    const [left, right] = [node.left, node.right].map((side) => argumentCondition(model, fn, side, failsWhen));
    const eitherFails = (node.operatorToken.kind === ts.SyntaxKind.BarBarToken) === failsWhen;
    if (!left || !right || left.index !== right.index || left.throws !== eitherFails || right.throws !== eitherFails)
      return undefined;
    return { ...left, values: [...left.values, ...right.values] };
  }
  const equal = ts.isBinaryExpression(node) ? equality(node) : undefined;
  if (!ts.isBinaryExpression(node) || equal === undefined) return undefined;
  const index = Math.max(parameterIndex(model, fn, node.left), parameterIndex(model, fn, node.right));
  const value = index < 0 ? undefined : (constantOf(model, node.right) ?? constantOf(model, node.left));
  return value === undefined ? undefined : { index, values: [value], throws: equal === failsWhen };
}

function switchConditions(model: Model, fn: FunctionWithBody, statement: ts.SwitchStatement): Condition[] {
  const index = parameterIndex(model, fn, statement.expression);
  if (index < 0) return [];
  const { clauses } = statement.caseBlock;
  const labels = clauses.filter(ts.isCaseClause).map((clause) => constantOf(model, clause.expression));
  const values = labels.filter((label) => label !== undefined);
  if (values.length < labels.length) return [];
  return clauses.flatMap((clause, at) => {
    const body = clauses.slice(at).find((next) => next.statements.length > 0);
    const failure = body && failureOfStatement(model, ...body.statements);
    if (!failure || !saysUnsupported(wordingOf(model, failure))) return [];
    const own = ts.isCaseClause(clause) ? constantOf(model, clause.expression) : undefined;
    if (own === undefined && coversEveryValue(model, statement.expression, values.length)) return [];
    const argument = own === undefined ? { index, values, throws: false } : { index, values: [own], throws: true };
    return [{ test: statement.expression, failure, argument }];
  });
}

function coversEveryValue(model: Model, expression: ts.Expression, cases: number): boolean {
  const type = model.checker.getTypeAtLocation(expression).getNonNullableType();
  return type.isUnion() && type.types.length <= cases;
}
