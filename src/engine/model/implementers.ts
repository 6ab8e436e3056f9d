import ts from "typescript";
import { groupBy, unique } from "../collections";
import { indexOf } from "../syntax/file-index";
import { displayName, memberName } from "../syntax/names";
import { enclosingFunction, hasModifier } from "../syntax/nodes";
import { isAdapter } from "./adapters";
import {
  ancestryOf,
  contractNamedBy,
  contractOf,
  contractsOfType,
  isClass,
  isMethod,
  membersOf,
  subclassesOf,
  subtypesOf,
  type Contract,
} from "./contracts";
import { cached, type Model } from "./model";
import { functionOf, functionOfSymbol, initializerOf, instanceType, propertyOf, quickSymbol } from "./symbols";
import { canSee } from "./module-graph";

export type ImplementerNode = ts.ClassLikeDeclaration | ts.ObjectLiteralExpression;

export interface Implementer {
  readonly node: ImplementerNode;
  readonly name: string;
  readonly abstract: boolean;
}

export const implementerOf = cached((_model, node: ImplementerNode): Implementer => ({
  node,
  name: displayName(node),
  abstract: hasModifier(node, ts.SyntaxKind.AbstractKeyword),
}));

export function isImplementerNode(node: ts.Node): node is ImplementerNode {
  return ts.isClassLike(node) || ts.isObjectLiteralExpression(node);
}

/** Every contract that a class or literal is declared to fulfil, nearest first. */
export const contractsFulfilledBy = cached((model, node: ImplementerNode): Contract[] => {
  if (ts.isClassLike(node)) {
    const own = contractOf(model, node);
    return own ? ancestryOf(model, own).slice(1) : [];
  }
  const written = contractWrittenFor(model, node);
  if (written) return ancestryOf(model, written);
  const expected = model.checker.getContextualType(node);
  if (!expected) return [];
  const contracts = contractsOfType(model, expected);
  const alternatives = expected.getNonNullableType().isUnion() && contracts.length > 1;
  const fitting = alternatives ? contracts.filter((contract) => hasRequiredMembers(model, node, contract)) : contracts;
  return unique(fitting.flatMap((contract) => ancestryOf(model, contract)));
});

/** The contract that a literal's parameter is declared as. The checker would first infer every argument of the call. */
function contractWrittenFor(model: Model, literal: ts.ObjectLiteralExpression): Contract | undefined {
  const call = literal.parent;
  if (!ts.isCallExpression(call) || call.arguments.some(ts.isSpreadElement)) return undefined;
  const [only, ...others] = quickSymbol(model, call.expression)?.declarations ?? [];
  const fn =
    others.length === 0 && !(only && ts.isVariableDeclaration(only) && only.type) ? functionOf(only) : undefined;
  const parameters = fn && !ts.isAccessor(fn) ? fn.parameters.filter((one) => memberName(one) !== "this") : [];
  const { type, dotDotDotToken } = parameters[call.arguments.indexOf(literal)] ?? {};
  const contract = type && !dotDotDotToken && ts.isTypeReferenceNode(type) ? contractNamedBy(model, type) : undefined;
  return contract && !ts.isTypeAliasDeclaration(contract.declaration) ? contract : undefined;
}

export function classesImplementing(model: Model, contract: Contract): ts.ClassLikeDeclaration[] {
  const classes = [...(isClass(contract) ? [contract] : []), ...subclassesOf(model, contract)];
  return classes.map((next) => next.declaration).filter(ts.isClassLike);
}

/** Literals whose property names fit the contract. Asking for a literal's type is dear, so callers sift these first. */
export const literalsLike = cached((model, contract: Contract): ts.ObjectLiteralExpression[] => {
  const methods = [...membersOf(model, contract).values()].filter((member) => isMethod(model, member));
  // A literal with a property that the contract lacks would not compile as one. Subtypes may add some.
  const family = [contract, ...subtypesOf(model, contract).filter((subtype) => !isClass(subtype))];
  const isKnown = (name: string | undefined): boolean =>
    name === undefined || family.some((one) => membersOf(model, one).has(name));
  const addsOnlyKnown = (literal: ts.ObjectLiteralExpression): boolean =>
    literal.properties.map(memberName).every(isKnown);
  // A literal with a spread would fit any contract.
  const fits = (literal: ts.ObjectLiteralExpression): boolean =>
    literal.properties.some(ts.isSpreadAssignment)
      ? hasWrittenType(literal) ||
        (addsOnlyKnown(literal) && methods.some(({ name }) => givesFunction(model, literal, name)))
      : hasRequiredMembers(model, literal, contract) &&
        (!ts.isCallLikeExpression(literal.parent) || addsOnlyKnown(literal));
  return model.files.flatMap((file) => {
    const { literals } = indexOf(file);
    const named = unique(methods.flatMap((method) => literals.get(method.name) ?? []));
    const fitting = named.filter((literal) => fits(literal) && canSee(model, file, contract.declaration));
    return fitting.sort((a, b) => a.pos - b.pos);
  });
});

function hasWrittenType({ parent }: ts.ObjectLiteralExpression): boolean {
  const holder = ts.isReturnStatement(parent) ? enclosingFunction(parent) : parent;
  return (holder as ts.VariableDeclaration | undefined)?.type !== undefined;
}

/** Whether a literal plainly sets a property to a function, which takes no types to tell. */
export function givesFunction(model: Model, literal: ts.ObjectLiteralExpression, name: string): boolean {
  return ownDeclarations(literal, name).some((property) => {
    const value = initializerOf(property);
    const source = value && ts.isCallExpression(value) ? value.expression : value;
    return functionOf(property) ?? (source && ts.isIdentifier(source) && functionOfSymbol(quickSymbol(model, source)));
  });
}

function hasRequiredMembers(model: Model, literal: ts.ObjectLiteralExpression, contract: Contract): boolean {
  if (literal.properties.some(ts.isSpreadAssignment)) return true;
  const names = new Set(literal.properties.map(memberName));
  return [...membersOf(model, contract).values()].every((member) => member.optional || names.has(member.name));
}

/** Fakes in tests included. A class contract is its own first implementer. */
export const allImplementersOf = cached((model, contract: Contract): Implementer[] => {
  const literals = literalsLike(model, contract).filter((node) => contractsFulfilledBy(model, node).includes(contract));
  return [...classesImplementing(model, contract), ...literals].map((node) => implementerOf(model, node));
});

/** The implementers that count as evidence. */
export const implementersOf = cached((model, contract: Contract): Implementer[] => {
  const inTest = model.isInTest(contract.declaration);
  return allImplementersOf(model, contract).filter(
    ({ node }) => (inTest || !model.isInTest(node)) && !isAdapter(model, node),
  );
});

/** The declarations that give an implementer a member, its own or inherited. */
export function declarationsIn(model: Model, node: ImplementerNode, name: string): readonly ts.Declaration[] {
  if (ts.isObjectLiteralExpression(node) && !node.properties.some(ts.isSpreadAssignment)) {
    return ownDeclarations(node, name);
  }
  const type = ts.isClassLike(node) ? instanceType(model, node) : model.checker.getTypeAtLocation(node);
  return (type && propertyOf(model, type, name)?.declarations) ?? [];
}

export function elementsOf(node: ImplementerNode): readonly (ts.ClassElement | ts.ObjectLiteralElementLike)[] {
  return ts.isClassLike(node) ? node.members : node.properties;
}

const elementTables = new WeakMap<ImplementerNode, Map<string | undefined, ts.Declaration[]>>();

/** The declarations of an instance member in an implementer's own body. */
export function ownDeclarations(node: ImplementerNode, name: string): ts.Declaration[] {
  let table = elementTables.get(node);
  if (!table) {
    table = groupBy(
      elementsOf(node).filter((element) => !hasModifier(element, ts.SyntaxKind.StaticKeyword)),
      memberName,
    );
    elementTables.set(node, table);
  }
  return table.get(name) ?? [];
}

/** The declarations in subclasses that replace a class's member. */
export function overridesOf(model: Model, member: ts.Declaration): ts.Declaration[] {
  const contract = ts.isClassLike(member.parent) && contractOf(model, member.parent);
  const name = memberName(member);
  if (!contract || name === undefined) return [];
  return subclassesOf(model, contract).flatMap(({ declaration }) =>
    ts.isClassLike(declaration) ? ownDeclarations(declaration, name) : [],
  );
}
