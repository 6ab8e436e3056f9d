import ts from "typescript";
import { groupBy, unique } from "../../basics/collections";
import { remembered } from "../../basics/memo";
import { constantOf } from "../program/constants";
import { aspects } from "../program/dependencies";
import { kept } from "../program/kept";
import { cached, type Model } from "../program/model";
import { readsOf } from "../program/references";
import { instanceType, propertyOf } from "../program/symbols";
import { isMarkedAbstract, isStatic } from "../syntax/declarations";
import { isNamedValue, type NamedValue } from "../syntax/named-values";
import { displayName, memberName } from "../syntax/names";
import { outsideFreezing } from "../syntax/nodes";
import { ancestryOf, contractOf, contractsOfType, isClass, subclassesOf, type Contract } from "./contracts";
import { contractWrittenFor, hasRequiredMembers } from "./literal-types";
import { contractsOfConstant, contractsOfValue, declarationsOfValue, valueWith } from "./value-implementers";

/** An implementer whose members stand between its braces. Edits change only these. */
export type ImplementerBody = ts.ClassLikeDeclaration | ts.ObjectLiteralExpression;

export type ImplementerNode = ImplementerBody | NamedValue;

export interface Implementer {
  readonly node: ImplementerNode;
  readonly name: string;
  readonly abstract: boolean;
}

export const implementerOf = cached((_model, node: ImplementerNode): Implementer => ({
  node,
  name: displayName(node),
  abstract: isMarkedAbstract(node),
}));

export function isImplementerNode(node: ts.Node): node is ImplementerBody {
  return ts.isClassLike(node) || ts.isObjectLiteralExpression(node);
}

/** The implementer that a declaration is a member of. */
export function ownerOf(model: Model, member: ts.Declaration): ImplementerNode | undefined {
  return isImplementerNode(member.parent) && !isStatic(member) ? member.parent : valueWith(model, member);
}

/** A member's name as its type has it, which for `[Op.Write]` is the constant's value. */
export function nameOfMember(model: Model, member: ts.Declaration): string {
  const { name } = member as ts.NamedDeclaration;
  const key = name && ts.isComputedPropertyName(name) ? constantOf(model, name.expression) : undefined;
  return key === undefined ? (memberName(member) ?? "") : String(key);
}

/** Where code calls a class with `new`. */
export function instantiationsOf(model: Model, node: ts.Declaration): ts.NewExpression[] {
  return readsOf(model, node).flatMap((read) =>
    ts.isNewExpression(read.parent) && read.parent.expression === read ? read.parent : [],
  );
}

/** Whether code outside tests makes one. Any implementer but a class is an object already. */
export function isInstantiated(model: Model, node: ImplementerNode): boolean {
  return !ts.isClassDeclaration(node) || instantiationsOf(model, node).some((made) => !model.isInTest(made));
}

/** Every contract that an implementer is declared to fulfil, nearest first. */
export const contractsFulfilledBy = kept((model, node: ImplementerNode): Contract[] => {
  if (isNamedValue(node)) return contractsOfValue(model, node);
  if (ts.isClassLike(node)) {
    const own = contractOf(model, node);
    return own ? ancestryOf(model, own).slice(1) : [];
  }
  const written = contractWrittenFor(model, node);
  if (written) return ancestryOf(model, written);
  const { parent } = node;
  const isLaidOver =
    ts.isCallExpression(parent) && parent.arguments.at(-1) === node && parent.expression.getText() === "Object.assign";
  const expected = model.checker.getContextualType(isLaidOver ? parent : outsideFreezing(node));
  const contracts = expected ? contractsOfType(model, expected) : [];
  if (!expected || contracts.length === 0) return contractsOfConstant(model, node);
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
  if (isNamedValue(node)) return declarationsOfValue(model, node, name);
  const needsType =
    ts.isClassLike(node) || node.properties.some(({ name: key }) => !key || ts.isComputedPropertyName(key));
  return needsType ? declarationsByType(model, node, name) : ownDeclarations(node, name);
}

const declarationsByType = kept((model, node: ImplementerNode, name: string): readonly ts.Declaration[] => {
  // In JavaScript an assignment declares a member.
  model.note(aspects.writes(name));
  const type = ts.isClassLike(node) ? instanceType(model, node) : model.checker.getTypeAtLocation(node);
  return (type && propertyOf(model, type, name)?.declarations) ?? [];
});

/** What stands between an implementer's braces. A named value has none. */
export function elementsOf(node: ImplementerNode): readonly (ts.ClassElement | ts.ObjectLiteralElementLike)[] {
  return isNamedValue(node) ? [] : ts.isClassLike(node) ? node.members : node.properties;
}

const elementTableOf = remembered((node: ImplementerNode) =>
  groupBy(
    elementsOf(node).filter((element) => !isStatic(element)),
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
    !ts.isClassLike(declaration)
      ? []
      : isStatic(member)
        ? declaration.members.filter((other) => isStatic(other) && memberName(other) === name)
        : ownDeclarations(declaration, name),
  );
}
