// What the inner value of a wrapper can be.
import ts from "typescript";
import { contractsOfType } from "../contracts/contracts";
import { overridesOf, type ImplementerNode } from "../contracts/implementers";
import { isPublic } from "../contracts/public-api";
import { callersOf, holderOf } from "../flow/flow";
import type { Model } from "../program/model";
import { isField, isFixed, readsOf, writesTo } from "../program/references";
import { declarationOf, functionOf, initializerOf } from "../program/symbols";
import { isAccess } from "../syntax/names";
import {
  isAssignment,
  isNullish,
  isPrivate,
  outsideFreezing,
  returnedExpressions,
  unwrap,
  valueParameters,
} from "../syntax/nodes";

/** The implementers that a value is seen to be. `isComplete` says that it can be no other. */
export interface Sources {
  readonly implementers: readonly ImplementerNode[];
  readonly isComplete: boolean;
}

const unknown: Sources = { implementers: [], isComplete: false };

/** Enough for a field, its constructor's parameter, a variable and a factory or two. */
const deepest = 6;

export function sourcesOf(model: Model, expression: ts.Expression, depth = 0): Sources {
  const value = unwrap(ts.isAwaitExpression(expression) ? expression.expression : expression);
  if (isNullish(value)) return { implementers: [], isComplete: true };
  const literal = ts.isCallExpression(value) ? value.arguments.at(-1) : value;
  if (literal && ts.isObjectLiteralExpression(literal) && outsideFreezing(literal) === value)
    return { implementers: [literal], isComplete: true };
  if (ts.isNewExpression(value)) {
    const made = contractsOfType(model, model.checker.getTypeAtLocation(value)).map(({ declaration }) => declaration);
    return { implementers: made.filter(ts.isClassLike), isComplete: made.length > 0 && made.every(ts.isClassLike) };
  }
  const before = depth < deepest ? valuesBefore(model, value) : undefined;
  if (!before || before.values.length === 0) return unknown;
  const found = before.values.map((one) => sourcesOf(model, one, depth + 1));
  return {
    implementers: found.flatMap(({ implementers }) => implementers),
    isComplete: before.isComplete && found.every(({ isComplete }) => isComplete),
  };
}

/** The expressions that an expression gets its value from. */
function valuesBefore(
  model: Model,
  value: ts.Expression,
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
    ? isPublic(model, fn.parent) || readsOf(model, fn.parent).some(({ parent }) => !ts.isNewExpression(parent))
    : handed.length > 0 || isField(holderOf(fn) ?? fn) || isPublic(model, holderOf(fn) ?? fn);
  return { values: [...given, ...later], isComplete: isClosed && !hasOtherCallers };
}
