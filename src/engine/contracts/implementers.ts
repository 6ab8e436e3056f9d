import ts from "typescript";
import { groupBy, remembered, unique } from "../basics/collections";
import { aspects } from "../program/basis";
import { kept, keptPair } from "../program/kept";
import { cached, type Model } from "../program/model";
import { instanceType, propertyOf } from "../program/symbols";
import { displayName, memberName } from "../syntax/names";
import { hasModifier } from "../syntax/nodes";
import { ancestryOf, contractOf, contractsOfType, isClass, subclassesOf, type Contract } from "./contracts";
import { contractWrittenFor, hasRequiredMembers } from "./literal-types";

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
export const contractsFulfilledBy = kept((model, node: ImplementerNode): Contract[] => {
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

export function classesImplementing(model: Model, contract: Contract): ts.ClassLikeDeclaration[] {
  const classes = [...(isClass(contract) ? [contract] : []), ...subclassesOf(model, contract)];
  return classes.map((next) => next.declaration).filter(ts.isClassLike);
}

/** The declarations that give an implementer a member, its own or inherited. */
export function declarationsIn(model: Model, node: ImplementerNode, name: string): readonly ts.Declaration[] {
  const needsType = ts.isClassLike(node) || node.properties.some(ts.isSpreadAssignment);
  return needsType ? declarationsByType(model, node, name) : ownDeclarations(node, name);
}

const declarationsByType = keptPair((model, node: ImplementerNode, name: string): readonly ts.Declaration[] => {
  // In JavaScript an assignment declares a member.
  model.note(aspects.writes(name));
  const type = ts.isClassLike(node) ? instanceType(model, node) : model.checker.getTypeAtLocation(node);
  return (type && propertyOf(model, type, name)?.declarations) ?? [];
});

export function elementsOf(node: ImplementerNode): readonly (ts.ClassElement | ts.ObjectLiteralElementLike)[] {
  return ts.isClassLike(node) ? node.members : node.properties;
}

const elementTableOf = remembered((node: ImplementerNode) =>
  groupBy(
    elementsOf(node).filter((element) => !hasModifier(element, ts.SyntaxKind.StaticKeyword)),
    memberName,
  ),
);

/** The declarations of an instance member in an implementer's own body. */
export function ownDeclarations(node: ImplementerNode, name: string): ts.Declaration[] {
  return elementTableOf(node).get(name) ?? [];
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
