// What the code in sight puts in a slot: a variable, field, parameter or function result.
import ts from "typescript";
import { closure } from "../../basics/collections";
import type { Client } from "../../reading/contracts/clients";
import { cached, type Model } from "../../reading/program/model";
import {
  isField,
  referencesTo,
  referencesToAny,
  spellingsInProject,
  type Reference,
} from "../../reading/program/references";
import type { Slot } from "../../reading/program/shapes";
import { isPrivate } from "../../reading/syntax/declarations";
import { memberName } from "../../reading/syntax/names";
import { hasBody, isAssignment, returnedExpressions, valueParameters, wrapped } from "../../reading/syntax/nodes";
import { isAssigned } from "../support/mutators";
import { allCallsOf } from "./calls";
import { alternativesOf } from "./expressions";
import { membersAbove } from "./overrides";

/** For a member, this leaves out what its overrides are given. */
export const valuesGivenTo = cached((model, slot: Slot): readonly ts.Expression[] => {
  if (ts.isFunctionLike(slot)) return hasBody(slot) ? returnedExpressions(slot) : [];
  const initializer = ts.isShorthandPropertyAssignment(slot) ? slot.name : (slot as ts.VariableDeclaration).initializer;
  return [
    ...(initializer ? [initializer] : []),
    ...writesOfSlot(model, slot).flatMap((write) => (isAssignment(write) ? [write.right] : [])),
    ...(ts.isParameter(slot) ? argumentsFor(model, slot) : []),
    ...(ts.isPropertySignature(slot) ? propertiesFor(model, slot) : []),
  ];
});

/** The nodes that write to a slot. A field is also written through the types that it implements. */
export function writesOfSlot(model: Model, slot: Slot): ts.Node[] {
  const isWrite = (reference: Reference): boolean => !ts.isBindingElement(reference) && isAssigned(reference);
  const writes =
    isField(slot) && !ts.isParameter(slot) && !isPrivate(slot)
      ? referencesToAny(model, [memberName(slot) ?? ""], new Set([slot, ...membersAbove(model, slot)]), {
          prefilter: isWrite,
        })
      : [slot, ...membersAbove(model, slot)].flatMap((one) => referencesTo(model, one)).filter(isWrite);
  return writes.map((write) => wrapped(write as ts.Expression).parent);
}

function argumentsFor(model: Model, parameter: ts.ParameterDeclaration): ts.Expression[] {
  const index = valueParameters(parameter.parent).indexOf(parameter);
  const isGiven = (value: ts.Expression, at: number): boolean =>
    at === index || (at < index ? ts.isSpreadElement(value) : parameter.dotDotDotToken !== undefined);
  const calls = index < 0 ? [] : allCallsOf(model, parameter.parent).calls;
  return calls.flatMap(({ arguments: given = [] }) => given.filter(isGiven));
}

/** The values of the literals' properties that may stand for a property of a type. */
function propertiesFor(model: Model, signature: ts.PropertySignature): ts.Expression[] {
  const name = memberName(signature) ?? "";
  return spellingsInProject(model, name).flatMap(({ parent }) => {
    if (!(ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) || memberName(parent) !== name)
      return [];
    const expected = model.checker
      .getContextualType(parent.parent)
      ?.getNonNullableType()
      .getProperty(name)?.declarations;
    const mayFit = !expected || expected.includes(signature) || expected.includes(parent);
    return mayFit ? [ts.isPropertyAssignment(parent) ? parent.initializer : parent.name] : [];
  });
}

/** The object literals that take their type from a client. They lose it, and gain excess properties, when it is weakened. */
export const literalsGivenTo = cached((model, { slot }: Client): ts.ObjectLiteralExpression[] => {
  const inside = (node: ts.Expression): readonly ts.Expression[] =>
    ts.isAssertionExpression(node) ? [] : alternativesOf(node);
  return closure(valuesGivenTo(model, slot), inside).filter(ts.isObjectLiteralExpression);
});
