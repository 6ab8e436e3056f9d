// The ways to rely on a member that name none of its declarations.
import ts from "typescript";
import { annotationOf, typeReferencesTo } from "../contracts/clients";
import { membersOf, typeOfContract, type Contract } from "../contracts/contracts";
import { type ImplementerNode } from "../contracts/implementers";
import type { Model } from "../program/model";
import { spellingsInProject } from "../program/references";
import { Refusal } from "../program/refusal";
import { leavesOf } from "../program/shapes";
import { symbolAt } from "../program/symbols";
import { allImplementersOf } from "../support/all-implementers";
import { declarationsUnder } from "../support/member-family";
import { isAssigned } from "../support/mutators";
import { accessNameNode, displayName, isAccess } from "../syntax/names";
import { isBinary } from "../syntax/nodes";
import { stepsOfInstances } from "./reach";
import type { Step } from "./steps";

/** Refuses a member that the runtime, a string, a pattern or a looser type may reach. */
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

function isKeyOf(model: Model, contract: Contract, type: ts.Type | undefined): boolean {
  const keys = type?.isUnion() ? type.types : type ? [type] : [];
  return keys.length > 0 && keys.every((key) => key.isStringLiteral() && membersOf(model, contract).has(key.value));
}
