import ts from "typescript";
import { unique } from "../../basics/collections";
import { membersOf, subtypesOf, typeOfContract, type Contract } from "../../reading/contracts/contracts";
import { declarationsIn, isImplementerNode, type ImplementerNode } from "../../reading/contracts/implementers";
import type { Model } from "../../reading/program/model";
import { referencesToAny, spellingsInProject, type Reference } from "../../reading/program/references";
import { instanceType, propertyOf, requiredMembersOf } from "../../reading/program/symbols";
import { isStatic } from "../../reading/syntax/declarations";
import { memberName } from "../../reading/syntax/names";
import { allImplementersOf } from "./all-implementers";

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
    const declares = memberName(member) === name && !isStatic(member);
    return declares && isImplementerNode(owner) && !known.has(owner) ? [owner] : [];
  });
  return unique(owners).filter((owner) => {
    const type = ts.isClassLike(owner) ? instanceType(model, owner) : model.checker.getTypeAtLocation(owner);
    if (!type || !required.every((member) => propertyOf(model, type, member))) return false;
    const widened = model.checker.getWidenedType(type);
    return contract.declaration.typeParameters !== undefined || model.checker.isTypeAssignableTo(widened, promised);
  });
}
