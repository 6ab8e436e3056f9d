import ts from "typescript";
import { contractOf, isContractDeclaration, membersOf } from "../../reading/contracts/contracts";
import { contractsFulfilledBy, declarationsIn, isImplementerNode } from "../../reading/contracts/implementers";
import { cached, type Model } from "../../reading/program/model";
import { readsOf, referencesTo } from "../../reading/program/references";
import {
  isStandard,
  leavesOf,
  promised,
  returnsOwnTypeParameter,
  typeParameterNamed,
  typesInside,
  type Shape,
  type Slot,
} from "../../reading/program/shapes";
import { functionOf, functionOfSymbol, quickSymbol, symbolAt } from "../../reading/program/symbols";
import { isPrivate } from "../../reading/syntax/declarations";
import { isAccess, memberName } from "../../reading/syntax/names";
import {
  callOf,
  hasBody,
  isCall,
  isWritten,
  unwrap,
  valueParameters,
  wrapped,
  type Call,
} from "../../reading/syntax/nodes";
import { allImplementersOf } from "../support/all-implementers";
import { transitionsThroughPattern } from "./flow-containers";
import { stepsFrom } from "./flow-expressions";
import { carry, demand, escape, flow, type Carried, type FlowStep, type Transition } from "./steps";

/** Everything that happens next to a value that rests in a slot. */
export function stepsOf(model: Model, slot: Slot, shape: Shape): FlowStep[] {
  return stepsAt(model, slot, JSON.stringify(shape));
}

const stepsAt = cached((model, slot: Slot, shape: string): FlowStep[] => {
  const value: Carried = { node: slot as ts.Node as ts.Expression, shape: JSON.parse(shape) as Shape };
  return stepsFrom(
    model,
    ts.isFunctionLike(slot) ? transitionsOfCalls(model, value, slot) : transitionsOfVariable(model, value, slot),
  );
});

/** The steps of a variable's value short of the calls and objects that it is put in, whose types are expensive to work out. */
export function stepsNear(model: Model, slot: Slot, shape: Shape): FlowStep[] {
  const isHandedOn = ({ node: { parent } }: Carried): boolean =>
    ts.isCallLikeExpression(parent) || ts.isObjectLiteralElement(parent);
  return stepsFrom(
    model,
    transitionsOfVariable(model, { node: slot as ts.Node as ts.Expression, shape }, slot),
    isHandedOn,
  );
}

export function stepsOfExpression(model: Model, node: ts.Expression): FlowStep[] {
  return stepsFrom(model, [{ kind: "carry", node, shape: [], subject: node }]);
}

function transitionsOfVariable(model: Model, value: Carried, slot: Slot): Transition[] {
  const { name } = slot as ts.VariableDeclaration;
  const onward = [...(ts.isParameter(slot) ? receivers(model, value, slot) : []), ...promisedAs(model, value, slot)];
  if (name && (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name)))
    return [...transitionsThroughPattern(value, name), ...onward];
  return [...mentions(model, value, slot), ...onward];
}

function mentions(model: Model, value: Carried, slot: Slot): Transition[] {
  return referencesTo(model, slot).flatMap((reference): Transition[] => {
    if (ts.isBindingElement(reference)) return [flow(value, reference)];
    const isOverwritten = isWritten(reference) && ts.isExpressionStatement(wrapped(reference).parent.parent);
    return isOverwritten ? [] : [{ kind: "carry", node: reference, shape: value.shape, subject: reference }];
  });
}

/** The declaration under whose name a function is called. */
export function bindingOf(fn: ts.SignatureDeclaration): ts.Declaration | undefined {
  if (ts.isConstructorDeclaration(fn)) return bindingOf(fn.parent as ts.Node as ts.SignatureDeclaration);
  if (!ts.isExpression(fn) && !ts.isTypeNode(fn)) return fn;
  const binding = ts.findAncestor(
    fn.parent,
    (n) => !ts.isParenthesizedExpression(n) && !ts.isParenthesizedTypeNode(n) && !ts.isUnionTypeNode(n),
  );
  if (!binding) return undefined;
  const holds =
    ts.isVariableDeclaration(binding) ||
    ts.isParameter(binding) ||
    ts.isPropertyDeclaration(binding) ||
    ts.isPropertySignature(binding) ||
    ts.isPropertyAssignment(binding);
  return holds ? binding : undefined;
}

/** The calls of a function, and its other mentions, where it is handed to code that may call it. */
export function callersOf(model: Model, fn: ts.SignatureDeclaration): { calls: Call[]; handed: ts.Expression[] } {
  const binding = bindingOf(fn);
  const calls: Call[] = [];
  const handed: ts.Expression[] = [];
  for (const read of binding ? readsOf(model, binding) : ts.isExpression(fn) ? [fn] : []) {
    const { parent } = wrapped(read);
    if (isCall(parent) && parent.expression === wrapped(read)) calls.push(parent);
    else if (!ts.isConstructorDeclaration(fn)) handed.push(read);
  }
  return { calls, handed };
}

function transitionsOfCalls(model: Model, value: Carried, fn: ts.SignatureDeclaration): Transition[] {
  // A generic result is followed from each call's argument instead.
  if (returnsOwnTypeParameter(model, fn)) return [];
  const binding = bindingOf(fn);
  const inherited = binding ? promisedAs(model, value, binding) : [];
  if (ts.isGetAccessor(fn)) return [...mentions(model, value, fn), ...inherited];
  const { calls, handed } = callersOf(model, fn);
  const annotated = binding && ts.isExpression(fn) && (binding as ts.VariableDeclaration).type ? [fn] : [];
  return [
    ...calls.map((call): Transition => ({ kind: "carry", node: call, shape: value.shape, subject: call })),
    ...[...handed, ...annotated].flatMap((node) => transitionsOfCallbackResult(model, { ...value, node })),
    ...inherited,
  ];
}

function transitionsOfCallbackResult(model: Model, value: Carried): Transition[] {
  const call = value.node.parent;
  const callee = ts.isCallExpression(call) ? call.expression : undefined;
  if (callee && ts.isPropertyAccessExpression(callee) && isStandard(model, symbolAt(model, callee.name))) {
    if (callee.name.text === "map")
      return [carry(value, call as ts.CallExpression, [{ kind: "list" }, ...value.shape])];
    if (callee.name.text === "then") return [carry(value, call as ts.CallExpression, promised(value.shape))];
  }
  const [signature, ...others] =
    model.checker.getContextualType(value.node)?.getNonNullableType().getCallSignatures() ?? [];
  const declared = signature?.declaration;
  if (!signature || others.length > 0) return [escape(value, "is returned by a function that is handed on here")];
  const followable = declared && ts.isFunctionTypeNode(declared) && model.owns(declared) && bindingOf(declared);
  if (followable && !leavesOf(model, declared.type).some((leaf) => typeParameterNamed(model, leaf.node))) {
    return [flow(value, declared, value.shape, true)];
  }
  return [demand(value, () => typesInside(model, signature.getReturnType(), value.shape))];
}

/** A field or result is also read through the contracts that promise the member. */
function promisedAs(model: Model, value: Carried, member: ts.Declaration): Transition[] {
  const owner = ts.isParameterPropertyDeclaration(member, member.parent) ? member.parent.parent : member.parent;
  const name = memberName(member);
  if (!isImplementerNode(owner) || name === undefined || isPrivate(member)) return [];
  return contractsFulfilledBy(model, owner)
    .flatMap((contract) => membersOf(model, contract).get(name)?.declarations ?? [])
    .filter((declaration) => declaration !== member && !ts.isSetAccessor(declaration))
    .map((declaration) => flow(value, signatureIn(declaration) ?? declaration, value.shape, true));
}

/** The signature of a method, or of a property that holds a function. */
export function signatureIn(declaration: ts.Declaration): ts.SignatureDeclaration | undefined {
  const { type } = declaration as ts.PropertySignature;
  if (ts.isFunctionLike(declaration)) return declaration;
  return functionOf(declaration) ?? (type && ts.isFunctionTypeNode(type) ? type : undefined);
}

/** An argument given to a signature reaches the bodies that stand behind it: implementations, overrides, callbacks. */
function receivers(model: Model, value: Carried, parameter: ts.ParameterDeclaration): Transition[] {
  const signature = parameter.parent;
  const index = valueParameters(signature).indexOf(parameter);
  const bodies = bodiesBehind(model, signature);
  if (!bodies) return [escape(value, "is part of a signature whose implementations are not known")];
  const isOverload = (body: ts.Node): boolean => body.parent === signature.parent;
  return bodies.flatMap((body) => {
    const receiver = valueParameters(body)[index];
    return receiver
      ? [flow(value, receiver, value.shape, !isOverload(body) && (bodies.length > 1 || hasBody(signature)))]
      : [];
  });
}

const bodiesBehind = cached((model, signature: ts.SignatureDeclaration): ts.SignatureDeclaration[] | undefined => {
  const binding = bindingOf(signature);
  if (ts.isFunctionTypeNode(signature) && binding && ts.isParameter(binding)) return callbacksGivenTo(model, binding);
  const implementation = hasBody(signature) ? undefined : overloadsOf(model, signature).find(hasBody);
  if (implementation) return [implementation];

  const owner = binding && (ts.isTypeLiteralNode(binding.parent) ? binding.parent.parent : binding.parent);
  const contract =
    owner && !ts.isConstructorDeclaration(signature) && isContractDeclaration(owner) && contractOf(model, owner);
  const name = binding && memberName(binding);
  if (!contract || name === undefined) return hasBody(signature) ? [] : undefined;
  const declarations = new Set(
    allImplementersOf(model, contract).flatMap(({ node }) => declarationsIn(model, node, name)),
  );
  const bodies = [...declarations]
    .flatMap((d) => signatureIn(d) ?? [])
    .filter((body) => body !== signature && hasBody(body));
  return bodies.length > 0 || hasBody(signature) ? bodies : undefined;
});

/** All the signatures of a function, its implementation among them. */
export function overloadsOf(model: Model, signature: ts.SignatureDeclaration): ts.SignatureDeclaration[] {
  if (ts.isConstructorDeclaration(signature)) return signature.parent.members.filter(ts.isConstructorDeclaration);
  const overloadable = ts.isFunctionDeclaration(signature) || ts.isMethodDeclaration(signature);
  const all = overloadable && signature.name ? symbolAt(model, signature.name)?.declarations : undefined;
  return all
    ? all.filter((d): d is ts.FunctionDeclaration => d.kind === signature.kind && d.parent === signature.parent)
    : [signature];
}

function callbacksGivenTo(model: Model, parameter: ts.ParameterDeclaration): ts.SignatureDeclaration[] | undefined {
  if (!readsOf(model, parameter).every((read) => callOf(read) || isAccess(read.parent))) return undefined;
  const { calls, handed } = callersOf(model, parameter.parent);
  const index = valueParameters(parameter.parent).indexOf(parameter);
  const given = calls.flatMap((call) => call.arguments?.[index] ?? []);
  const callbacks = given.map((node) => functionOf(unwrap(node)) ?? functionOfSymbol(quickSymbol(model, node)));
  return handed.length === 0 && callbacks.length > 0 && callbacks.every((fn) => fn !== undefined)
    ? callbacks
    : undefined;
}
