import ts from "typescript";
import { unique } from "../collections";
import { accessNameNode, displayName, isAccess, memberName } from "../syntax/names";
import { hasModifier, isBinary } from "../syntax/nodes";
import { annotationOf, typeReferencesTo } from "./clients";
import { membersOf, subtypesOf, typeOfContract, type Contract } from "./contracts";
import { stepsOfExpression } from "./flow";
import { allImplementersOf, declarationsIn, isImplementerNode, type ImplementerNode } from "./implementers";
import { cached, type Model } from "./model";
import { isAssigned } from "./mutators";
import { creationsOf, stepsOfThis, trailsFrom } from "./reach";
import { referencesToAny, spellingsInProject, type Reference } from "./references";
import { Refusal } from "./refusal";
import { leavesOf } from "./shapes";
import type { Step } from "./steps";
import { instanceType, propertyOf, requiredMembersOf, symbolAt } from "./symbols";

/** Every declaration of a member: the contract's, and those of its subtypes and implementers. */
export function declarationsUnder(model: Model, contract: Contract, name: string): ts.Declaration[] {
  return unique([
    ...[contract, ...subtypesOf(model, contract)].flatMap(
      (type) => membersOf(model, type).get(name)?.declarations ?? [],
    ),
    ...allImplementersOf(model, contract).flatMap(({ node }) => declarationsIn(model, node, name)),
  ]);
}

export function usesOf(model: Model, name: string, declarations: readonly ts.Node[]): Reference[] {
  return referencesToAny(model, [name], new Set(declarations));
}

/** The classes and literals that have a member and fit its contract, without being declared to. */
export function undeclaredImplementersOf(model: Model, contract: Contract, name: string): ImplementerNode[] {
  const known = new Set<ts.Node>(allImplementersOf(model, contract).map(({ node }) => node));
  const promised = typeOfContract(model, contract);
  const required = [...requiredMembersOf(model, promised)];
  const owners = spellingsInProject(model, name).flatMap(({ parent: member }) => {
    const owner = ts.isParameterPropertyDeclaration(member, member.parent) ? member.parent.parent : member.parent;
    const declares = memberName(member) === name && !hasModifier(member, ts.SyntaxKind.StaticKeyword);
    return declares && isImplementerNode(owner) && !known.has(owner) ? [owner] : [];
  });
  return unique(owners).filter((owner) => {
    const type = ts.isClassLike(owner) ? instanceType(model, owner) : model.checker.getTypeAtLocation(owner);
    if (!type || !required.every((member) => propertyOf(model, type, member))) return false;
    const widened = model.checker.getWidenedType(type);
    return contract.declaration.typeParameters !== undefined || model.checker.isTypeAssignableTo(widened, promised);
  });
}

/** Refuses a member that may be reached in a way that names none of its declarations. */
export function checkNoHiddenUse(model: Model, contract: Contract, name: string): void {
  const { checker } = model;
  if (name.startsWith("[") || /^(then|toJSON|toString|valueOf|handleEvent)$/.test(name))
    throw new Refusal(`The runtime itself may call '${name}'`, contract.declaration);
  const keys = typeReferencesTo(model, contract).find(({ parent }) => ts.isTypeOperatorNode(parent));
  if (keys) throw new Refusal(`'keyof' makes '${name}' a part of another type here`, keys);
  const known = new Set(declarationsUnder(model, contract, name));
  for (const spelling of spellingsInProject(model, name)) {
    const { parent } = spelling;
    if (isAccess(parent) && accessNameNode(parent) === spelling) {
      const declarations = symbolAt(model, spelling)?.declarations ?? [];
      if (declarations.some((declaration) => known.has(declaration))) continue;
      const receiver = checker.getTypeAtLocation(parent.expression).getNonNullableType();
      if (checker.isTypeAssignableTo(typeOfContract(model, contract), receiver))
        throw new Refusal(`'${name}' is used here on a value that may be a ${contract.name}`, parent);
    } else if (ts.isIdentifier(spelling) && ts.isObjectLiteralExpression(parent.parent) && isAssigned(parent.parent)) {
      if (checker.getPropertySymbolOfDestructuringAssignment(spelling)?.declarations?.some((own) => known.has(own)))
        throw new Refusal(`'${name}' is used here by a pattern`, spelling);
    } else if (ts.isStringLiteralLike(spelling)) {
      const isKey = ts.isLiteralTypeNode(parent) || isBinary(parent, ts.SyntaxKind.InKeyword);
      if (isKey || isKeyOf(model, contract, checker.getContextualType(spelling)))
        throw new Refusal(`'${name}' is named by a string here`, spelling);
    }
  }
}

/** Where an instance is given to a type that declares the member for itself, and so relies on its being there. */
export function demandOfMember(
  model: Model,
  owner: ImplementerNode,
  name: string,
  known: readonly ts.Node[],
): ts.Node | undefined {
  const typesAt = (step: Step): readonly ts.Type[] => {
    if (step.kind === "demand") return step.types;
    const annotation = step.kind === "flow" && annotationOf(step.to);
    return annotation ? leavesOf(model, annotation).map(({ node }) => model.checker.getTypeFromTypeNode(node)) : [];
  };
  const declaresIt = (type: ts.Type): boolean =>
    type.getProperty(name)?.declarations?.every((declaration) => !known.includes(declaration)) ?? false;
  return stepsOfInstances(model, owner).find((step) => typesAt(step).some(declaresIt))?.node;
}

/** Refuses to take a member from implementers that some other type needs it of. */
export function checkNotDemanded(model: Model, contract: Contract, name: string): void {
  const known = declarationsUnder(model, contract, name);
  for (const { node } of allImplementersOf(model, contract)) {
    const place = demandOfMember(model, node, name, known);
    if (place) throw new Refusal(`${displayName(node)} is given to a type here that has a '${name}' of its own`, place);
  }
}

/** Every step that an implementer's instances can take. */
export const stepsOfInstances = cached((model, owner: ImplementerNode): Step[] => {
  const made = creationsOf(model, owner).flatMap((creation) => stepsOfExpression(model, creation));
  return trailsFrom(model, [...made, ...stepsOfThis(model, owner)], () => true).map(({ step }) => step);
});

function isKeyOf(model: Model, contract: Contract, type: ts.Type | undefined): boolean {
  const keys = type?.isUnion() ? type.types : type ? [type] : [];
  return keys.length > 0 && keys.every((key) => key.isStringLiteral() && membersOf(model, contract).has(key.value));
}
