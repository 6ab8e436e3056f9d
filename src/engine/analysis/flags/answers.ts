import ts from "typescript";
import { contractOfClass, superclassOf } from "../../reading/contracts/contracts";
import { declarationsIn, type ImplementerNode } from "../../reading/contracts/implementers";
import { constantOf, fixedValueOf, type Constant } from "../../reading/program/constants";
import type { Model } from "../../reading/program/model";
import { memberUsesOf } from "../../reading/program/references";
import { constValue, declarationAt, functionOf, plainCalleeOf } from "../../reading/program/symbols";
import { accessName, isAccess, lastName, memberName, type Access } from "../../reading/syntax/names";
import {
  callOf,
  equality,
  isNot,
  isNullish,
  isSelf,
  isThis,
  isWritten,
  thisOwner,
  unwrap,
  wrapped,
  type FunctionWithBody,
} from "../../reading/syntax/nodes";
import type { Question } from "./checks";

export type Assignment = Readonly<{ value: Value; at: ts.Node }>;

/** What some fields have just been given. */
export type Assignments = ReadonlyMap<ts.Node, Assignment>;

/** What an implementer always answers, or answers after some assignments; undefined for a dynamic flag. */
export function constantAnswer(
  model: Model,
  node: ImplementerNode,
  asked: Question,
  assigned?: Assignments,
): boolean | undefined {
  const { member, field, mask, by, value } = asked;
  if (declarationsIn(model, node, member).length === 0) return false;
  const given = value !== undefined && !by ? [value] : [];
  let result = valueOfMember({ model, self: node, given: new Map(), assigned, depth: 0 }, node, member, given);
  if (field !== undefined) result = entryOf(result, field);
  if (result === undefined) return undefined;
  if (mask !== undefined) return typeof result === "number" ? (result & mask) !== 0 : undefined;
  return by === "===" ? result === value : by ? holds(result, value) : Boolean(result);
}

/** The keys that an implementer writes into a table of flags. */
export function keysOfTable(model: Model, node: ImplementerNode, member: string): string[] {
  const table = valueOfMember({ model, self: node, given: new Map(), depth: 0 }, node, member, []);
  return isCollection(table) ? [...table.entries.keys()].map(String) : [];
}

/** An object's properties, or the elements of a list or set as its keys. `open` says that there may be more. */
interface Collection {
  readonly entries: ReadonlyMap<Constant, Value>;
  readonly open: boolean;
}

/** `null` stands for null and undefined, and `undefined` for a value that is not known. */
type Value = Constant | Collection | null | undefined;

interface Scope {
  readonly model: Model;
  /** The implementer that `this` is, which may be a subclass of the one whose code is read. */
  readonly self: ImplementerNode;
  readonly given: ReadonlyMap<ts.Node, Value>;
  readonly assigned?: Assignments;
  readonly depth: number;
}

/** Ends recursion, and leaves room for a table that is merged through several base classes. */
const deepest = 8;

function isCollection(value: Value): value is Collection {
  return typeof value === "object" && value !== null;
}

function entryOf(value: Value, key: Value): Value {
  if (!isCollection(value) || key === undefined || typeof key === "object") return value === null ? null : undefined;
  return value.entries.has(key) ? value.entries.get(key) : value.open ? undefined : null;
}

function holds(collection: Value, element: Value): boolean | undefined {
  const entry = entryOf(collection, element);
  return entry === undefined ? undefined : entry !== null;
}

function valueOfMember(scope: Scope, owner: ImplementerNode, name: string, given: readonly Value[]): Value {
  const { model } = scope;
  const declarations = declarationsIn(model, owner, name);
  const assignment = declarations.map((one) => scope.assigned?.get(one)).find(Boolean);
  if (assignment) return assignment.value;
  const fn = declarations.map(functionOf).find((one) => one && !ts.isSetAccessor(one));
  if (fn) return resultOf(scope, fn, given);
  const expression = declarations.map((declaration) => fixedValueOf(model, declaration)).find(Boolean);
  const value =
    expression && scope.depth < deepest ? valueOf({ ...scope, depth: scope.depth + 1 }, expression) : undefined;
  return isCollection(value) && isChangedInPlace(model, name) ? undefined : value;
}

/** Whether any member of this name has an entry set, added or deleted, which takes no types to tell. */
function isChangedInPlace(model: Model, name: string): boolean {
  model.note(name);
  return memberUsesOf(model, name).some(({ parent }) => {
    const outer = isAccess(parent) ? wrapped(parent).parent : parent;
    if (ts.isCallExpression(outer))
      return outer.arguments[0] === parent && lastName(outer.expression)?.text === "assign";
    if (!isAccess(outer) || unwrap(outer.expression) !== parent) return false;
    return (
      isWritten(outer) ||
      /^(add|delete|clear|push|pop|shift|unshift|splice)$/.test(callOf(outer) ? accessName(outer) : "")
    );
  });
}

function resultOf(outer: Scope, fn: FunctionWithBody, values: readonly Value[]): Value {
  if (outer.depth >= deepest) return undefined;
  const given = new Map(fn.parameters.map((parameter, index) => [parameter, values[index]]));
  const scope = { ...outer, given, depth: outer.depth + 1 };
  return ts.isBlock(fn.body) ? returnedBy(scope, fn.body.statements)?.value : valueOf(scope, fn.body);
}

/** What statements return, or nothing where control goes on past them. Any statement with an effect makes it unknown. */
function returnedBy(scope: Scope, statements: readonly ts.Statement[]): { value: Value } | undefined {
  for (const statement of statements) {
    if (ts.isReturnStatement(statement)) return { value: statement.expression && valueOf(scope, statement.expression) };
    if (ts.isVariableStatement(statement)) continue;
    const taken = branchTaken(scope, statement);
    const result = taken ? returnedBy(scope, taken) : { value: undefined };
    if (result) return result;
  }
  return undefined;
}

function branchTaken(scope: Scope, statement: ts.Statement): readonly ts.Statement[] | undefined {
  if (ts.isBlock(statement)) return statement.statements;
  if (!ts.isIfStatement(statement) && !ts.isSwitchStatement(statement)) return undefined;
  const test = valueOf(scope, statement.expression);
  if (test === undefined) return undefined;
  if (ts.isIfStatement(statement))
    return test ? [statement.thenStatement] : statement.elseStatement ? [statement.elseStatement] : [];
  const { clauses } = statement.caseBlock;
  const labels = clauses.map((clause) => (ts.isCaseClause(clause) ? valueOf(scope, clause.expression) : null));
  if (labels.includes(undefined)) return undefined;
  const start = labels.includes(test) ? labels.indexOf(test) : clauses.findIndex(ts.isDefaultClause);
  return start < 0 ? [] : clauses.slice(start).flatMap((clause) => [...clause.statements]);
}

function valueOf(scope: Scope, expression: ts.Expression): Value {
  const node = unwrap(expression);
  const constant = isNullish(node) ? null : constantOf(scope.model, node);
  if (constant !== undefined) return constant;
  if (ts.isAwaitExpression(node)) return valueOf(scope, node.expression);
  if (ts.isObjectLiteralExpression(node)) return merged(node.properties.map((one) => entriesOf(scope, one)));
  if (ts.isArrayLiteralExpression(node)) return merged(node.elements.map((one) => valuesOfElement(scope, one)));
  if (ts.isNewExpression(node) && node.expression.getText() === "Set")
    return node.arguments?.[0] ? valueOf(scope, node.arguments[0]) : merged([]);
  if (ts.isCallExpression(node)) return valueOfCall(scope, node);
  if (ts.isBinaryExpression(node)) return valueOfOperation(scope, node);
  if (isNot(node) || ts.isConditionalExpression(node)) {
    const test = valueOf(scope, isNot(node) ? node.operand : node.condition);
    return test === undefined ? test : isNot(node) ? !test : valueOf(scope, test ? node.whenTrue : node.whenFalse);
  }
  if (isAccess(node)) return valueOfAccess(scope, node, []);
  const parameter = ts.isIdentifier(node) ? declarationAt(scope.model, node) : undefined;
  if (!parameter || scope.given.has(parameter)) return parameter && scope.given.get(parameter);
  const named = scope.depth < deepest ? constValue(scope.model, node) : undefined;
  return named && valueOf({ ...scope, depth: scope.depth + 1 }, named);
}

function valueOfAccess(scope: Scope, access: Access, given: readonly Value[]): Value {
  const { model, self } = scope;
  if (isThis(access.expression)) return valueOfMember(scope, self, accessName(access), given);
  if (access.expression.kind === ts.SyntaxKind.SuperKeyword) {
    const owner = thisOwner(access);
    const contract = owner && contractOfClass(model, owner);
    const base = contract && superclassOf(model, contract)?.declaration;
    return base && ts.isClassLike(base) ? valueOfMember(scope, base, accessName(access), given) : undefined;
  }
  const key = ts.isElementAccessExpression(access) ? valueOf(scope, access.argumentExpression) : access.name.text;
  // A list's `length` is no entry of it.
  return key === "length" || key === "size" ? undefined : entryOf(valueOf(scope, access.expression), key);
}

function valueOfCall(scope: Scope, call: ts.CallExpression): Value {
  const callee = unwrap(call.expression);
  const given = (): Value[] => call.arguments.map((argument) => valueOf(scope, argument));
  if (/^(Object\.freeze|Promise\.resolve|Boolean)$/.test(callee.getText())) return given()[0];
  if (callee.getText() === "Object.assign") return merged(given());
  if (isAccess(callee) && isSelf(callee.expression)) return valueOfAccess(scope, callee, given());
  if (isAccess(callee) && /^(has|includes)$/.test(accessName(callee)))
    return holds(valueOf(scope, callee.expression), given()[0]);
  const fn = plainCalleeOf(scope.model, call);
  return fn && resultOf(scope, fn, given());
}

function valueOfOperation(scope: Scope, node: ts.BinaryExpression): Value {
  const left = valueOf(scope, node.left);
  const right = valueOf(scope, node.right);
  const operator = node.operatorToken.getText();
  if (operator === "&&") return left === undefined ? (right === false ? false : undefined) : left && right;
  if (operator === "||") return left === undefined ? (right === true ? true : undefined) : left || right;
  if (operator === "??") return left === null ? right : left;
  if (left === undefined || right === undefined) return undefined;
  if (typeof left === "number" && typeof right === "number" && (operator === "|" || operator === "&"))
    return operator === "|" ? left | right : left & right;
  const equal = equality(node);
  return equal === undefined || isCollection(left) ? undefined : (left === right) === equal;
}

function entriesOf(scope: Scope, property: ts.ObjectLiteralElementLike): Value {
  if (ts.isSpreadAssignment(property)) return valueOf(scope, property.expression);
  const key = ts.isComputedPropertyName(property.name)
    ? valueOf(scope, property.name.expression)
    : memberName(property);
  if (key === undefined || typeof key === "object") return undefined;
  const written = ts.isShorthandPropertyAssignment(property)
    ? property.name
    : ts.isPropertyAssignment(property)
      ? property.initializer
      : undefined;
  return { entries: new Map([[key, written && valueOf(scope, written)]]), open: false };
}

function valuesOfElement(scope: Scope, element: ts.Expression): Value {
  if (ts.isSpreadElement(element)) return valueOf(scope, element.expression);
  const value = valueOf(scope, element);
  return value === undefined || typeof value === "object"
    ? undefined
    : { entries: new Map([[value, true]]), open: false };
}

/** Later parts win, so a part that is not known hides all before it. */
function merged(parts: readonly Value[]): Collection {
  const start = parts.findLastIndex((part) => !isCollection(part) || part.open);
  const known = parts.slice(Math.max(start, 0)).filter(isCollection);
  return { entries: new Map(known.flatMap(({ entries }) => [...entries])), open: start >= 0 };
}
