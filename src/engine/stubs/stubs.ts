import ts from "typescript";
import { isAdapter } from "../contracts/adapters";
import { contractOf, makesPromises, membersOf, type Contract } from "../contracts/contracts";
import {
  contractsFulfilledBy,
  elementsOf,
  isImplementerNode,
  overridesOf,
  type ImplementerNode,
} from "../contracts/implementers";
import { cached, type Model } from "../program/model";
import { readsOf, writesTo } from "../program/references";
import { declarationAt, functionOf, initializerOf, quickSymbol } from "../program/symbols";
import { displayName, lastName, memberName } from "../syntax/names";
import {
  descendants,
  hasBody,
  hasModifier,
  isAssignment,
  isPrivate,
  isThis,
  returnedExpressions,
  unwrap,
  walk,
  type FunctionWithBody,
} from "../syntax/nodes";
import { suspectsIn } from "./candidates";
import { failureOfMember, rootOf, wordingOf, type Failure } from "./failures";
import { kindOf, says, type StubKind } from "./stub-kinds";

export interface Stub {
  readonly name: string;
  readonly declaration: ts.Declaration;
  readonly owner: ImplementerNode;
  readonly failure: Failure;
  readonly kind: StubKind;
  /** Its author says that it will be written, so it is no sign of a missing capability. */
  readonly planned: boolean;
  /** The contracts that demand the member, nearest first. None for a base class's own default. */
  readonly contracts: readonly Contract[];
}

export const stubOf = cached((model, declaration: ts.Declaration): Stub | undefined => {
  const owner = declaration.parent;
  const name = memberName(declaration);
  if (!isImplementerNode(owner) || name === undefined) return undefined;
  if (isPrivate(declaration) || hasModifier(declaration, ts.SyntaxKind.StaticKeyword)) return undefined;
  const failure = failureOfMember(model, declaration);
  if (!failure || isAdapter(model, owner)) return undefined;

  const wording = wordingOf(model, failure);
  const explicit = Object.values(says).some((pattern) => pattern.test(wording));
  const fn = functionOf(declaration);
  if (fn && (rethrows(model, fn, failure, explicit) || (!explicit && worksFirst(fn, failure)))) return undefined;
  if (!explicit && /^on[A-Z]/.test(name)) return undefined; // a handler that turns an event into an error

  const contracts = contractsFulfilledBy(model, owner).filter((contract) => membersOf(model, contract).has(name));
  if (contracts.some((contract) => expectsFailure(model, contract, declaration))) return undefined;
  if (contracts.length === 0 && !isDefault(model, declaration, explicit)) return undefined;
  if (isFilledIn(model, declaration, owner) || isFacade(owner)) return undefined;
  const kind = kindOf(model, declaration, wording, contracts.length > 0);
  return { name, declaration, owner, failure, kind, contracts, planned: kind === "todo" && says.planned.test(wording) };
});

export function stubsIn(model: Model, file: ts.SourceFile): Stub[] {
  model.checkCancelled();
  return suspectsIn(model, file).flatMap((member) => stubOf(model, member) ?? []);
}

export const ownStubsOf = cached((model, owner: ImplementerNode): Stub[] => {
  model.checkCancelled();
  return elementsOf(owner).flatMap((element) => stubOf(model, element) ?? []);
});

/** Whether the member passes on an error that it was given, as an argument or when its object was made. */
function rethrows(model: Model, fn: FunctionWithBody, failure: Failure, explicit: boolean): boolean {
  const { site } = failure;
  const thrown = ts.isThrowStatement(site)
    ? site.expression
    : ts.isCallExpression(site)
      ? site.arguments[0]
      : undefined;
  const value = thrown && unwrap(thrown);
  const source = value && quickSymbol(model, value)?.valueDeclaration;
  if (source && rootOf(failure) === failure && isGiven(source)) return true;
  if (explicit) return false;
  return descendants(site, ts.isIdentifier).some((identifier) => {
    const parameter = declarationAt(model, identifier);
    if (!parameter || !ts.isParameter(parameter) || parameter.parent !== fn) return false;
    const isWholeMessage = ts.isNewExpression(identifier.parent) && /^(message|msg|reason)$/.test(identifier.text);
    return isWholeMessage || /^(e|err|error|ex|exception|cause)$/.test(identifier.text) || isError(model, parameter);
  });
}

function isGiven(source: ts.Declaration): boolean {
  return ts.isParameter(source) || (ts.isPropertyDeclaration(source) && !initializerOf(source));
}

function isError(model: Model, parameter: ts.ParameterDeclaration): boolean {
  const type = model.checker.getTypeAtLocation(parameter).getNonNullableType();
  return ["message", "stack"].every((name) => type.getProperty(name));
}

/** Whether the member does more than log before it throws, as an `abort` that cleans up does. */
function worksFirst(fn: FunctionWithBody, failure: Failure): boolean {
  let works = false;
  walk(fn.body, (node) => {
    if (node === failure.site || ts.isThrowStatement(node)) return false;
    const call = ts.isExpressionStatement(node) && node.expression !== failure.site && unwrap(node.expression);

    works ||= isAssignment(node) || ts.isYieldExpression(node) || ts.isIterationStatement(node, false);
    works ||=
      ts.isTryStatement(node) ||
      (call !== false && !ts.isVoidExpression(call) && call.end <= failure.site.pos && !logs(call));
    return !works;
  });
  return works;
}

function logs(call: ts.Expression): boolean {
  return (
    descendants(call, isText).length > 0 ||
    (ts.isCallExpression(call) && /console|log|warn|debug|trace|report/i.test(call.expression.getText()))
  );
}

function isText(node: ts.Node): node is ts.Expression {
  return ts.isStringLiteralLike(node) || ts.isTemplateExpression(node);
}

/** Throwing is the whole job of a member that returns `never`, of a Proxy trap and of a property descriptor. */
function expectsFailure(model: Model, contract: Contract, declaration: ts.Declaration): boolean {
  if (!model.owns(contract.declaration) && ["ProxyHandler", "PropertyDescriptor"].includes(contract.name)) return true;
  const promised = membersOf(model, contract).get(memberName(declaration) ?? "")?.declarations ?? [];
  return promised.some(promisesToFail);
}

function promisesToFail(declaration: ts.Node): boolean {
  const { type } = (functionOf(declaration) ?? declaration) as ts.SignatureDeclaration;
  if (!type) return false;
  return ts.isFunctionTypeNode(type) ? promisesToFail(type) : /^(never|Promise<never>)$/.test(type.getText());
}

/** Whether a throwing member that no contract demands is there for subclasses to replace, rather than a throw helper. */
function isDefault(model: Model, declaration: ts.Declaration, explicit: boolean): boolean {
  const base = ts.isClassLike(declaration.parent) && contractOf(model, declaration.parent);
  if (!base || !makesPromises(model, base)) return false;
  if (overridesOf(model, declaration).some((override) => !failureOfMember(model, override))) return true;
  if (promisesToFail(declaration)) return false;
  const type = functionOf(declaration)?.type;
  if (type && type.kind !== ts.SyntaxKind.VoidKeyword) return true;
  const calledByOwnClass = readsOf(model, declaration).some(
    (read) => ts.isPropertyAccessExpression(read) && isThis(read.expression),
  );
  const namedAsHelper = /^_*(throw|fail|raise|unsupported|not[A-Z]|error)/.test(memberName(declaration) ?? "");
  return !namedAsHelper && (explicit || !calledByOwnClass);
}

/** A placeholder that an assignment replaces at run time works, as far as anyone can tell. */
function isFilledIn(model: Model, declaration: ts.Declaration, owner: ImplementerNode): boolean {
  if (ts.isAccessor(declaration)) return false;
  if (ts.isClassLike(owner)) return writesTo(model, declaration).some((write) => !model.isInTest(write));
  const holder = owner.parent;
  if (!ts.isVariableDeclaration(holder)) return false;
  return readsOf(model, holder).some(({ parent }) => {
    const isMember = ts.isPropertyAccessExpression(parent) && parent.name.text === memberName(declaration);
    return isMember && isAssignment(parent.parent) && parent.parent.left === parent;
  });
}

/** Whether a class's constructor hands out some other object, so that its own members never run. */
function isFacade(owner: ImplementerNode): boolean {
  const constructor = ts.isClassLike(owner)
    ? owner.members.filter(ts.isConstructorDeclaration).find(hasBody)
    : undefined;
  const isOther = (value: ts.Expression): boolean =>
    (ts.isNewExpression(value) || ts.isCallExpression(value)) &&
    lastName(value.expression)?.text !== displayName(owner) &&
    descendants(value, isThis).length === 0;
  return (
    constructor !== undefined && hasBody(constructor) && returnedExpressions(constructor).map(unwrap).some(isOther)
  );
}
