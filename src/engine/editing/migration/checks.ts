// Where `asStapler(value)` can stand, so that a call which worked is untouched and one that failed still fails.
import ts from "typescript";
import { isSameValue } from "../../analysis/flags/known-at-use";
import { assigns } from "../../analysis/proofs/effects";
import { Obstacle } from "../../analysis/proofs/obstacle";
import { membersBelow } from "../../analysis/proofs/overrides";
import { comesFirst, isConstantPath } from "../../analysis/proofs/same-value";
import { sentFunctionAround } from "../../analysis/proofs/sent-functions";
import { rootOf, type Failure } from "../../analysis/stubs/failures";
import type { Stub } from "../../analysis/stubs/stubs";
import { isAssigned } from "../../analysis/support/mutators";
import { isCallable } from "../../reading/contracts/callables";
import { contractsOfType, makesPromises, membersOf } from "../../reading/contracts/contracts";
import { ownDeclarations } from "../../reading/contracts/implementers";
import type { Model } from "../../reading/program/model";
import { readsOf } from "../../reading/program/references";
import type { Slot } from "../../reading/program/shapes";
import { functionOf } from "../../reading/program/symbols";
import { hasModifier } from "../../reading/syntax/declarations";
import { accessName, accessNameNode, displayName, isAccess, lastName, type Access } from "../../reading/syntax/names";
import { callOf, contains, descendants, enclosingFunction, hasBody, isThis, wrapped } from "../../reading/syntax/nodes";
import { stubsOf } from "./gaps";
import type { Move } from "./move";
import type { Need } from "./uses";

/** Why a need cannot get a check. */
export function conversionObstacle(model: Model, move: Move, need: Need): Obstacle | undefined {
  const { name, node, value, parameter } = need;
  const stays = (why: string, kind: Obstacle["kind"] = "use"): Obstacle =>
    new Obstacle(kind, `'${name}' ${why}`, isAccess(node) && node !== value ? accessNameNode(node) : node);
  const member = move.members.find((one) => one.name === name);
  const [noop] = member?.noops ?? [];
  if (!model.canEdit(node)) return stays("is used in a file that cannot be edited", "read-only");
  if (!value || ts.isBindingElement(node))
    return stays("is taken out of its object here, which leaves no room for a check");
  if (noop) return stays(`does nothing in ${displayName(noop.parent)}, and a check here would throw instead`, "noop");
  if (!isAccess(node) || node === value) {
    const first = parameter && need.depth === 0 && firstUseOf(model, parameter, name);
    if (!first) return stays("is demanded by the type that this value is given to");
    return (
      conversionObstacle(model, move, { name, node: first, value: first.expression, depth: 0 }) ??
      sentFunctionAround(model, node)
    );
  }
  if (value.kind === ts.SyntaxKind.SuperKeyword) return stays("is called through 'super' here", "subclass");
  if (ts.isOptionalChain(node)) return stays("is used in an optional chain, which a check would break");
  const test = testAsserting(model, move, node);
  if (test) return stays("is called by a test that only asserts its error", "test");

  const stubs = stubsOf(member ? [member] : []);
  const required = membersOf(model, move.contract).get(name);
  const failsOnRead =
    stubs.length > 0
      ? stubs.every(({ declaration }) => ts.isAccessor(declaration))
      : !required || !isCallable(model, required);
  if (required?.optional) return stays("is optional, so this use could tell if it went", "presence");
  if (isAssigned(node)) {
    const hasSetters =
      stubs.length > 0 && stubs.every(({ owner }) => ownDeclarations(owner, name).some(ts.isSetAccessor));
    return hasSetters ? sentFunctionAround(model, node) : stays("is assigned here, which a check would stop");
  }
  if (failsOnRead && stubs.length === 0) return stays("is read here, which gives 'undefined' where it is missing");
  if (!failsOnRead && stubs.some(({ declaration }) => ts.isAccessor(declaration)))
    return stays("is a getter in one stub and a method in another");
  // `lamp.dim.bind(lamp)` fails at once where the member is missing.
  const isDereferenced =
    stubs.length === 0 && isAccess(node.parent) && node.parent.expression === node && !ts.isOptionalChain(node.parent);
  const result = failsOnRead || isDereferenced ? node : callOf(node);
  if (!result) return stays("is read here and not called, which never failed");
  if (ts.isCallExpression(result) && result.arguments.some(assigns))
    return stays("is called with an argument that assigns, which a check that fails first would leave out");
  if (stubs.some((stub) => functionOf(stub.declaration)?.asteriskToken))
    return stays("is a generator, which fails only when it is iterated");
  if (stubs.some(rejects) && !isAwaitedAtOnce(result))
    return stays("rejects, and this caller does not await it, so it would notice a throw");
  return sentFunctionAround(model, node);
}

/** The use of a member with which a function starts. A check of the argument then fails only where that use would. */
function firstUseOf(model: Model, parameter: Slot, name: string): Access | undefined {
  const fn = parameter.parent;
  if (!ts.isParameter(parameter) || !hasBody(fn) || fn.asteriskToken || membersBelow(model, fn).length > 0)
    return undefined;
  const statement = ts.isBlock(fn.body) ? fn.body.statements[0] : fn.body;
  return readsOf(model, parameter)
    .map(({ parent }) => parent)
    .filter(isAccess)
    .find(
      (use) =>
        accessName(use) === name &&
        statement &&
        contains(statement, use) &&
        !hasModifier(fn, ts.SyntaxKind.AsyncKeyword) &&
        comesFirst(model, use, statement),
    );
}

/** Whether a stub gives back a rejected promise, and does not throw at once. */
function rejects({ failure }: Stub): boolean {
  for (let step: Failure | undefined = failure; step; step = step.cause)
    if (hasModifier(enclosingFunction(step.site) ?? step.site, ts.SyntaxKind.AsyncKeyword)) return true;
  const { site } = rootOf(failure);
  return ts.isNewExpression(site) || (ts.isCallExpression(site) && lastName(site.expression)?.text === "reject");
}

/** Whether throwing in place of this expression has the same effect as its rejection. */
function isAwaitedAtOnce(result: ts.Expression): boolean {
  const { parent } = wrapped(result);
  if (ts.isAwaitExpression(parent)) return true;
  const fn = enclosingFunction(result);
  const isResult = ts.isReturnStatement(parent) || (ts.isArrowFunction(parent) && parent === fn);
  const isInTry = ts.findAncestor(result, (outer) => (outer === fn ? "quit" : ts.isTryStatement(outer)));
  return isResult && !isInTry && fn !== undefined && hasModifier(fn, ts.SyntaxKind.AsyncKeyword);
}

/** The test, such as `it("…", () => …)`, that only declares variables and calls a stub on its own class. */
export function testAsserting(model: Model, move: Move, use: ts.Node): ts.ExpressionStatement | undefined {
  const isTest = (node: ts.Node): node is ts.ExpressionStatement & { expression: ts.CallExpression } =>
    ts.isExpressionStatement(node) &&
    ts.isCallExpression(node.expression) &&
    ts.isStringLiteralLike(node.expression.arguments[0] ?? node) &&
    node.expression.arguments.some(hasBody);
  const test = isAccess(use) && model.isInTest(use) ? ts.findAncestor(use, isTest) : undefined;
  const body = test?.expression.arguments.map(functionOf).find(Boolean)?.body;
  if (!test || !body || !isAccess(use)) return undefined;
  const owners = move.members.flatMap(({ gaps }) => gaps.map(({ owner }): ts.Node => owner));
  const isOnStub = contractsOfType(model, model.checker.getTypeAtLocation(use.expression)).some(
    (type) => owners.includes(type.declaration) && !makesPromises(model, type),
  );
  const callsStub = (statement: ts.Node): boolean =>
    descendants(statement, isAccess).some((one) => move.names.includes(accessName(one)));
  const statements: readonly ts.Node[] = ts.isBlock(body) ? body.statements : [body];
  return isOnStub && statements.every((one) => ts.isVariableStatement(one) || callsStub(one)) ? test : undefined;
}

/** Several uses of one value, which a single converted constant can serve. */
export type SharedCheck = readonly ts.Expression[];

/** Two inline conversions read as well as a constant does. */
const minSharedUses = 3;

export function sharedChecksAmong(model: Model, values: readonly ts.Expression[]): SharedCheck[] {
  const plain = values.filter(
    (value) => (ts.isIdentifier(value) || isThis(value)) && isAccess(value.parent) && isConstantPath(model, value),
  );
  const left = new Set(plain.sort((a, b) => a.pos - b.pos));
  const shared: SharedCheck[] = [];
  for (const first of left) {
    const statement = ts.findAncestor(first, ts.isStatement);
    if (!statement || !ts.isBlock(statement.parent) || !comesFirst(model, first, statement)) continue;
    const isAlike = (value: ts.Expression): boolean =>
      contains(statement.parent, value) &&
      enclosingFunction(value) === enclosingFunction(first) &&
      isSameValue(model, first, value) &&
      model.checker.getTypeAtLocation(value) === model.checker.getTypeAtLocation(first);
    const alike = [...left].filter((value) => value.pos >= first.pos && isAlike(value));
    if (alike.length < minSharedUses) continue;
    shared.push(alike);
    for (const value of alike) left.delete(value);
  }
  return shared;
}
