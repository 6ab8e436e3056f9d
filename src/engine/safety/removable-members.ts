// The questions that come before a member is taken from a contract and from all of its implementers.
import ts from "typescript";
import { annotationOf, typeReferencesTo } from "../contracts/clients";
import type { Contract } from "../contracts/contracts";
import type { ImplementerNode } from "../contracts/implementers";
import { stepsOfInstances } from "../flow/reach";
import type { Step } from "../flow/steps";
import type { Model } from "../program/model";
import { Refusal, refuseIf } from "../program/refusal";
import { leavesOf } from "../program/shapes";
import { allImplementersOf } from "../support/all-implementers";
import { declarationsUnder } from "../support/member-family";
import { displayName } from "../syntax/names";
import { descendants } from "../syntax/nodes";
import { decoratedMember } from "./frameworks";
import { hiddenBy } from "./hidden-members";
import { uncheckedMentionOf } from "./unchecked-mentions";

/** Refuses a member that can be reached without naming any of its declarations. */
export function checkNoHiddenUse(model: Model, contract: Contract, name: string): void {
  if (name.startsWith("[")) throw new Refusal(`The runtime itself may call '${name}'`, contract.declaration);
  const keys = typeReferencesTo(model, contract).find(({ parent }) => ts.isTypeOperatorNode(parent));
  if (keys) throw new Refusal(`'keyof' makes '${name}' a part of another type here`, keys);
  const lookup = typeReferencesTo(model, contract).find(
    ({ parent }) =>
      (ts.isIndexedAccessTypeNode(parent) || ts.isTypeReferenceNode(parent)) &&
      descendants(parent, ts.isStringLiteral).some(({ text }) => text === name),
  );
  if (lookup) throw new Refusal(`'${name}' is a part of another type here`, lookup);
  refuseIf(uncheckedMentionOf(model, contract, name));
}

/** Why one of some members cannot be deleted along with the others. */
export function obstacleToDeleting(
  model: Model,
  declaration: ts.Declaration,
  all: readonly ts.Declaration[],
): Refusal | undefined {
  return decoratedMember(model, declaration) ?? hiddenBy(model, declaration, new Set(all));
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
