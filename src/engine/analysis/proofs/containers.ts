// What the standard containers do with their elements. A promise counts as its value.
import ts from "typescript";
import type { Model } from "../../reading/program/model";
import { referencesTo } from "../../reading/program/references";
import { isStandard, type Slot } from "../../reading/program/shapes";
import { declarationOf, functionOf, functionOfSymbol, quickSymbol, symbolAt } from "../../reading/program/symbols";
import { isTested } from "../../reading/syntax/branches";
import { isAccess } from "../../reading/syntax/names";
import {
  callOf,
  enclosingFunction,
  hasBody,
  isAssignment,
  isCall,
  isWritten,
  unwrap,
  valueParameters,
  type Call,
} from "../../reading/syntax/nodes";
import { signatureOf } from "../flow/flow-calls";
import { allCallsOf } from "./calls";
import { membersBelow } from "./overrides";

/** A value that is `depth` arrays, sets, maps or records away from an expression or slot. */
export interface Held {
  readonly node: ts.Node;
  readonly depth: number;
}

const picks = /^(get|at|find|findLast|pop|shift)$/;
const keeps = /^(filter|slice|reverse|sort|toSorted|toReversed|values|finally)$/;
const visits = /^(forEach|map|flatMap|filter|some|every|find|findLast|findIndex)$/;
const stores = /^(push|unshift|add|set|splice|fill)$/;
const passesOn = /^(Promise\.(all|resolve)|Object\.(values|freeze)|Array\.from|Set)$/;

function standardMethodOf(model: Model, call: ts.Node): { name: string; receiver: ts.Expression } | undefined {
  const callee = isCall(call) ? unwrap(call.expression) : undefined;
  const isMethod = callee && ts.isPropertyAccessExpression(callee) && isStandard(model, symbolAt(model, callee.name));
  return isMethod ? { name: callee.name.text, receiver: callee.expression } : undefined;
}

/** Where the values in a standard function's result come from. Undefined for any other call. */
export function sourcesOfResult(model: Model, call: Call, depth: number): Held[] | undefined {
  const [first, second] = call.arguments ?? [];
  const callee = call.expression.getText();
  if (second || call.typeArguments) return undefined;
  if (passesOn.test(callee) && first) return [{ node: first, depth }];
  const { name = "", receiver } = standardMethodOf(model, call) ?? {};
  if (!receiver) return undefined;
  if (name === "concat" && first && depth > 0) return [receiver, first].map((node) => ({ node, depth }));
  if (picks.test(name) || keeps.test(name)) return [{ node: receiver, depth: depth + Number(picks.test(name)) }];
  const callback = first && (functionOf(unwrap(first)) ?? functionOfSymbol(quickSymbol(model, first)));
  const inner = name === "map" ? depth - 1 : name === "then" || (name === "flatMap" && depth > 0) ? depth : -1;
  return callback && inner >= 0 ? [{ node: callback, depth: inner }] : undefined;
}

/** The elements that `new Map(…)` or `new Set(…)` starts with. */
export function elementsOfNew({ expression, arguments: given }: ts.NewExpression, depth: number): Held[] | undefined {
  const [first] = given ?? [];
  if (!/^((Weak)?Map|Set)$/.test(expression.getText())) return undefined;
  if (!first || expression.getText() === "Set") return first ? [{ node: first, depth }] : [];
  const values = ts.isArrayLiteralExpression(first)
    ? first.elements.map((entry) => (ts.isArrayLiteralExpression(entry) ? entry.elements[1] : undefined))
    : [undefined];
  return values.every((node) => node !== undefined) ? values.map((node) => ({ node, depth: depth - 1 })) : undefined;
}

/** Where the parameter of a standard method's callback gets its value. */
export function sourceOfParameter(model: Model, parameter: ts.ParameterDeclaration, depth: number): Held | undefined {
  const fn = parameter.parent;
  const method =
    ts.isExpression(fn) && isCall(fn.parent) && fn.parent.arguments?.[0] === fn
      ? standardMethodOf(model, fn.parent)
      : undefined;
  if (!method || fn.parameters[0] !== parameter) return undefined;
  if (method.name === "then") return { node: method.receiver, depth };
  return visits.test(method.name) ? { node: method.receiver, depth: depth + 1 } : undefined;
}

/**
 * What is added to the container in a slot, also under other names. The compiler lets a `Disk[]` pass for a `Store[]`,
 * so it would not notice. Undefined where the container goes out of sight.
 */
export function insertionsInto(model: Model, start: Slot): ts.Expression[] | undefined {
  const added: ts.Expression[] = [];
  const slots = new Set([start]);
  for (const slot of slots) {
    const isResult = ts.isFunctionLike(slot) && !ts.isAccessor(slot);
    const callers = isResult ? allCallsOf(model, slot) : undefined;
    const mentions = callers?.calls ?? referencesTo(model, slot);
    // `flatMap` copies the elements, and drops the array.
    if (callers?.handed.some(({ parent }) => standardMethodOf(model, parent)?.name !== "flatMap")) return undefined;
    for (const mention of mentions) {
      if (ts.isBindingElement(mention)) slots.add(mention);
      else if (!isWritten(mention) && !follow(model, mention, added, slots)) return undefined;
    }
  }
  return added;
}

function follow(model: Model, mention: ts.Expression, added: ts.Expression[], slots: Set<Slot>): boolean {
  const { parent } = mention;
  if (isAccess(parent) && parent.expression === mention) {
    const call = callOf(parent);
    const name = (call && standardMethodOf(model, call)?.name) ?? "";
    if (isAssignment(parent.parent) && parent.parent.left === parent) added.push(parent.parent.right);
    else if (call && stores.test(name))
      added.push(...call.arguments.slice(name === "set" ? 1 : name === "splice" ? 2 : 0));
    return true;
  }
  if (
    ts.isSpreadElement(parent) ||
    ts.isSpreadAssignment(parent) ||
    ts.isIterationStatement(parent, false) ||
    isTested(mention)
  )
    return true;
  if (
    ts.isAwaitExpression(parent) ||
    ts.isParenthesizedExpression(parent) ||
    ts.isNonNullExpression(parent) ||
    ts.isConditionalExpression(parent)
  )
    return follow(model, parent, added, slots);
  if (standardMethodOf(model, parent)?.name === "concat") return true;
  const signature = isCall(parent) ? signatureOf(model, parent) : undefined;
  if (signature && !model.owns(signature))
    return (
      passesOn.test((parent as Call).expression.getText()) ||
      /^(console|Object\.(keys|entries))\b/.test(parent.getText())
    );
  const next = signature
    ? hasBody(signature) &&
      membersBelow(model, signature).length === 0 &&
      valueParameters(signature)[(parent as Call).arguments?.indexOf(mention) ?? -1]
    : ts.isReturnStatement(parent) || ts.isArrowFunction(parent)
      ? enclosingFunction(mention)
      : isAssignment(parent)
        ? declarationOf(model, parent.left)
        : (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent)) && parent;
  if (next) slots.add(next);
  return Boolean(next);
}

/** The types that a type holds at a depth, without `null` and `undefined`. Undefined where that cannot be told. */
export function heldTypesOf(model: Model, outer: ts.Type, depth: number): ts.Type[] | undefined {
  const { checker } = model;
  const awaited = checker.getAwaitedType(outer) ?? outer;
  const type = (checker.getBaseConstraintOfType(awaited) ?? awaited).getNonNullableType();
  if (type.flags & ts.TypeFlags.Never) return [];
  const parts = type.isUnion() ? type.types : [type];
  if (depth === 0) return parts;
  const held = parts.map((part) => {
    const given = isStandard(model, part.getSymbol()) ? (part as ts.TypeReference).typeArguments : undefined;
    const inner =
      part.getNumberIndexType() ??
      part.getStringIndexType() ??
      given?.[/Map$/.test(part.getSymbol()?.name ?? "") ? 1 : 0];
    return inner && heldTypesOf(model, inner, depth - 1);
  });
  return held.every((types) => types !== undefined) ? held.flat() : undefined;
}
