import ts from "typescript";
import { constantOf, type Constant } from "../../reading/program/constants";
import type { Model } from "../../reading/program/model";
import { isStandard, type Layer, type Shape } from "../../reading/program/shapes";
import {
  declarationAt,
  declarationOf,
  functionOf,
  functionOfSymbol,
  quickSymbol,
  symbolAt,
} from "../../reading/program/symbols";
import { isFilter } from "../../reading/syntax/filters";
import { accessName, boundName, isAccess, type Access } from "../../reading/syntax/names";
import { callOf, isWritten, unwrap } from "../../reading/syntax/nodes";
import { knownAt } from "../flags/known-at-use";
import { carry, escape, flow, use, type Carried, type Transition } from "./steps";

const words = (text: string): ReadonlySet<string> => new Set(text.split(" "));
const picks = words("at pop shift find findLast get");
const visits = words("forEach map flatMap filter some every find findLast findIndex findLastIndex then");
const keeps = words("filter slice concat reverse sort toSorted toReversed splice catch finally");
const stores = words("push unshift add set");
const ignoresValues = words("length size has includes indexOf lastIndexOf delete clear keys join");

/** What `container.member` or `container[key]` does with a value inside the container. */
export function transitionsThroughContainer(model: Model, value: Carried, access: Access): Transition[] {
  const [layer, ...inner] = value.shape as [Layer, ...Layer[]];
  const inside = elementOf(value);
  const pick = (node: ts.Expression, key: Constant | undefined): Transition[] => {
    if (key !== undefined && layer.key !== undefined && key !== layer.key) return [];
    return [
      {
        kind: "carry",
        node,
        shape: inner,
        subject: isFilter(node) ? node : (inside.subject ?? node),
        maybe: value.maybe || key === undefined || layer.key === undefined,
      },
    ];
  };
  const name = accessName(access);
  const call = callOf(access);
  const isMethod = ts.isPropertyAccessExpression(access) && isStandard(model, symbolAt(model, access.name));
  if (isWritten(access) || (isMethod && stores.has(name))) return writeThrough(model, value);
  if (!isMethod)
    return pick(access, ts.isElementAccessExpression(access) ? constantOf(model, access.argumentExpression) : name);
  if (ignoresValues.has(name)) return [];
  if (!call) return [escape(value, `is used through '${name}'`)];

  const [first] = call.arguments;
  const transitions: Transition[] = [];
  if (picks.has(name)) transitions.push(...pick(call, first && name === "get" ? constantOf(model, first) : undefined));
  if (keeps.has(name))
    transitions.push(
      carry(
        isFilter(call) && knownAt(model, call).answers.length > 0 ? { ...inside, subject: call } : inside,
        call,
        [{ kind: layer.kind }, ...inner],
        layer.kind !== "promise",
      ),
    );
  if (name === "values") transitions.push(carry(inside, call, [{ kind: "list" }, ...inner]));
  const visited = visits.has(name)
    ? [0]
    : /^(sort|toSorted)$/.test(name)
      ? [0, 1]
      : /^reduce/.test(name)
        ? [1]
        : undefined;
  if (visited && first) {
    const callback = functionOf(unwrap(first)) ?? functionOfSymbol(quickSymbol(model, first));
    if (!callback || callback.parameters.length > Math.max(...visited, 1) + 1)
      return [escape(value, `is passed on by '${name}'`)];
    const stopsEarly = /^(some|every|find)/.test(name);
    for (const parameter of visited.flatMap((index) => callback.parameters[index] ?? [])) {
      transitions.push(flow(inside, parameter, inner, stopsEarly));
    }
  }
  const known = visited !== undefined || picks.has(name) || keeps.has(name) || name === "values";
  return known ? transitions : [escape(value, `is used through '${name}'`)];
}

/** A check of a container says nothing about its elements. What a filter has found out about them still holds. */
function elementOf(container: Carried): Carried {
  return { ...container, subject: isFilter(container.subject) ? container.subject : undefined };
}

/** What is put into a container that a caller gave must fit the caller's type as well. */
function writeThrough(model: Model, value: Carried): Transition[] {
  const declaration = ts.isIdentifier(value.node) && declarationAt(model, value.node);
  return declaration && ts.isParameter(declaration) ? [escape(value, "is added to, and belongs to the caller")] : [];
}

/** The flow of `container.push(value)`, `.add(value)` or `.set(key, value)`; undefined for any other call. */
export function transitionsIntoContainer(
  model: Model,
  value: Carried,
  call: ts.CallExpression,
): Transition[] | undefined {
  const callee = unwrap(call.expression);
  if (!ts.isPropertyAccessExpression(callee)) return undefined;
  const name = callee.name.text;
  if (!stores.has(name) || !isStandard(model, symbolAt(model, callee.name))) return undefined;
  const [first] = call.arguments;
  if (name === "set" && value.node === first) return undefined;
  const layer: Layer = name === "set" ? { kind: "map", key: first && constantOf(model, first) } : { kind: "list" };
  return transitionsIntoSlot(model, value, callee.expression, [layer, ...value.shape]);
}

/** The flow into the variable or field that an expression names. */
export function transitionsIntoSlot(
  model: Model,
  value: Carried,
  target: ts.Expression,
  shape: Shape,
): Transition[] | undefined {
  const node = unwrap(target);
  if (!ts.isIdentifier(node) && !isAccess(node)) return undefined;
  const declaration = declarationOf(model, node);
  const setter =
    declaration &&
    ts.isAccessor(declaration) &&
    symbolAt(model, declaration.name)?.declarations?.find(ts.isSetAccessor);
  const slot = setter ? setter.parameters[0] : declaration;
  if (slot) return [flow(value, slot, shape)];
  if (!isAccess(node)) return undefined;
  const isList = model.checker.isArrayLikeType(model.checker.getTypeAtLocation(node.expression));
  const key = ts.isElementAccessExpression(node) ? constantOf(model, node.argumentExpression) : node.name.text;
  return transitionsIntoSlot(model, value, node.expression, [{ kind: isList ? "list" : "map", key }, ...shape]);
}

/** What `for (… of container)` does with a value inside. */
export function transitionsThroughLoop(value: Carried, loop: ts.ForOfStatement): Transition[] {
  const [layer, ...inner] = value.shape;
  if (!layer) return [use(value, loop.awaitModifier ? "[Symbol.asyncIterator]" : "[Symbol.iterator]", value.node)];
  const variable = ts.isVariableDeclarationList(loop.initializer) ? loop.initializer.declarations[0] : undefined;
  const inside = elementOf(value);
  if (!variable) return [escape(value, "is walked into a variable declared elsewhere")];
  return [flow(inside, variable, layer.kind === "map" ? [{ kind: "list", key: 1 }, ...inner] : inner)];
}

/** What a destructuring pattern does with a value. */
export function transitionsThroughPattern(value: Carried, pattern: ts.BindingPattern): Transition[] {
  const [layer, ...inner] = value.shape;
  return pattern.elements.flatMap((element, index): Transition[] => {
    if (!ts.isBindingElement(element)) return [];
    const at: Carried = { ...value, node: element as ts.Node as ts.Expression };
    if (layer && element.dotDotDotToken) return [flow(at, element, [{ kind: layer.kind }, ...inner], true)];
    if (layer) {
      const key = ts.isArrayBindingPattern(pattern) ? index : boundName(element);
      return layer.key === undefined || layer.key === key ? [flow(at, element, inner, layer.key === undefined)] : [];
    }
    if (ts.isArrayBindingPattern(pattern)) return [use(value, "[Symbol.iterator]", element)];
    if (element.dotDotDotToken) return [escape(at, "is spread here, so every member may be used")];
    if (element.propertyName && ts.isComputedPropertyName(element.propertyName))
      return [escape(at, "is indexed dynamically here")];
    return [use(value, boundName(element), element)];
  });
}
