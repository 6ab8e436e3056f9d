// Which implementers a value can be, going back through what it was given.
import ts from "typescript";
import { contractsOfType, isClass } from "../../reading/contracts/contracts";
import { classesImplementing, overridesOf, type ImplementerNode } from "../../reading/contracts/implementers";
import { isPublic } from "../../reading/contracts/public-api";
import type { Model } from "../../reading/program/model";
import { isField, isFixed, readsOf, writesTo } from "../../reading/program/references";
import { declarationOf, functionOf, initializerOf, type isExported } from "../../reading/program/symbols";
import { isPrivate } from "../../reading/syntax/declarations";
import { isAccess } from "../../reading/syntax/names";
import {
  isAssignment,
  isNullish,
  outsideFreezing,
  returnedExpressions,
  unwrap,
  valueParameters,
} from "../../reading/syntax/nodes";
import { bindingOf, callersOf } from "../flow/flow";

export interface Sources {
  /** Those that the value is seen to be. */
  readonly implementers: readonly ImplementerNode[];
  /** All that it can be, where that is known. */
  readonly possible?: readonly ImplementerNode[];
}

/** Enough for a field, its constructor's parameter, a variable and a factory or two. */
const deepest = 6;

/** `isOpen` says which functions and classes may have callers that are not in sight. */
export function sourcesOf(
  model: Model,
  expression: ts.Expression,
  isOpen: typeof isExported = isPublic,
  depth = 0,
): Sources {
  const value = unwrap(ts.isAwaitExpression(expression) ? expression.expression : expression);
  if (isNullish(value)) return { implementers: [], possible: [] };
  const literal = ts.isCallExpression(value) ? value.arguments.at(-1) : value;
  if (literal && ts.isObjectLiteralExpression(literal) && outsideFreezing(literal) === value)
    return { implementers: [literal], possible: [literal] };
  if (ts.isNewExpression(value)) {
    const made = contractsOfType(model, model.checker.getTypeAtLocation(value)).map(({ declaration }) => declaration);
    const implementers = made.filter(ts.isClassLike);
    return { implementers, possible: made.length > 0 && made.every(ts.isClassLike) ? implementers : undefined };
  }
  const before = depth < deepest ? valuesBefore(model, value, isOpen) : undefined;
  const found = before?.values.map((one) => sourcesOf(model, one, isOpen, depth + 1)) ?? [];
  const implementers = found.flatMap((one) => one.implementers);
  if (before?.isComplete && found.length > 0 && found.every(({ possible }) => possible))
    return { implementers, possible: found.flatMap(({ possible = [] }) => possible) };
  // A value whose type is a class is of that class or of a subclass, wherever it came from.
  const types = depth > 0 ? contractsOfType(model, model.checker.getTypeAtLocation(value)) : [];
  const classes = types.every(isClass) ? types.flatMap((type) => classesImplementing(model, type)) : [];
  return { implementers, possible: classes.length > 0 ? classes : undefined };
}

/** The expressions that an expression gets its value from. */
function valuesBefore(
  model: Model,
  value: ts.Expression,
  isOpen: typeof isExported,
): { values: ts.Expression[]; isComplete: boolean } | undefined {
  if (ts.isConditionalExpression(value)) return { values: [value.whenTrue, value.whenFalse], isComplete: true };
  const name = ts.isCallExpression(value) ? unwrap(value.expression) : value;
  const slot = ts.isIdentifier(name) || isAccess(name) ? declarationOf(model, name) : undefined;
  if (!slot || !model.owns(slot)) return undefined;
  if (ts.isCallExpression(value)) {
    const fn = functionOf(slot);
    const isSuper = isAccess(name) && name.expression.kind === ts.SyntaxKind.SuperKeyword;
    const isFinal = isSuper || !isField(slot) || (overridesOf(model, slot).length === 0 && !isPublic(model, slot));
    return fn && { values: returnedExpressions(fn), isComplete: isFinal };
  }
  const writes = writesTo(model, slot).map(({ parent }) => (isAssignment(parent) ? parent.right : undefined));
  const later = writes.filter((one) => one !== undefined);
  const isClosed = later.length === writes.length && (!isField(slot) || isPrivate(slot) || isFixed(model, slot));
  if (!ts.isParameter(slot)) {
    const holdsOne = ts.isVariableDeclaration(slot) || ts.isPropertyDeclaration(slot);
    return holdsOne ? { values: [initializerOf(slot) ?? [], later].flat(), isComplete: isClosed } : undefined;
  }
  const fn = slot.parent;
  const { calls, handed } = callersOf(model, fn);
  const given = calls
    .filter((call) => !model.isInTest(call))
    .flatMap((call) => call.arguments?.[valueParameters(fn).indexOf(slot)] ?? slot.initializer ?? []);
  // A method can be called through another type, a constructor through `super`, and a public function by anyone.
  const hasOtherCallers = ts.isConstructorDeclaration(fn)
    ? isOpen(model, fn.parent) || readsOf(model, fn.parent).some(({ parent }) => !ts.isNewExpression(parent))
    : handed.length > 0 || isField(bindingOf(fn) ?? fn) || isOpen(model, bindingOf(fn) ?? fn);
  return { values: [...given, ...later], isComplete: isClosed && !hasOtherCallers };
}
