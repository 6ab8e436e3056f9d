// The declarations that stand for the same member in a type's bases and subtypes.
import ts from "typescript";
import { unique } from "../../basics/collections";
import {
  ancestryOf,
  contractOf,
  isContractDeclaration,
  membersOf,
  type Contract,
} from "../../reading/contracts/contracts";
import { contractsFulfilledBy } from "../../reading/contracts/implementers";
import { cached, type Model } from "../../reading/program/model";
import { isField, spellingsInProject } from "../../reading/program/references";
import { isPrivate, isStatic } from "../../reading/syntax/declarations";
import { memberName } from "../../reading/syntax/names";
import { declarationsUnder } from "../support/member-family";

function declaringTypeOf(member: ts.Node): ts.Node {
  const { parent } = member;
  if (ts.isParameter(member)) return parent.parent;
  return ts.isTypeLiteralNode(parent) ? (ts.findAncestor(parent, (node) => !ts.isTypeNode(node)) ?? parent) : parent;
}

function isInherited(member: ts.Declaration): boolean {
  return isField(member) && !isPrivate(member) && !isStatic(member);
}

export function ownerContractOf(model: Model, member: ts.Declaration): Contract | undefined {
  const owner = declaringTypeOf(member);
  return isContractDeclaration(owner) ? contractOf(model, owner) : undefined;
}

/** The members that one implements or overrides. */
export function membersAbove(model: Model, member: ts.Declaration): ts.Declaration[] {
  if (!isInherited(member)) return [];
  const [owner, contract] = [declaringTypeOf(member), ownerContractOf(model, member)];
  const above = ts.isObjectLiteralExpression(owner)
    ? contractsFulfilledBy(model, owner)
    : contract
      ? ancestryOf(model, contract)
      : [];
  const all = above.flatMap((base) => membersOf(model, base).get(memberName(member) ?? "")?.declarations ?? []);
  return unique(all).filter((one) => one !== member);
}

/** The members that implement or override one. */
export const membersBelow = cached((model, member: ts.Declaration): ts.Declaration[] => {
  const contract = isInherited(member) ? ownerContractOf(model, member) : undefined;
  const name = memberName(member) ?? "";
  if (contract) return declarationsUnder(model, contract, name).filter((one) => one !== member);
  // A type with no name has no declared implementers, so any member of the same name may stand behind it.
  const namesakes = ts.isTypeLiteralNode(member.parent) ? spellingsInProject(model, name) : [];
  return namesakes
    .map(({ parent }) => parent)
    .filter((one) => ts.isClassElement(one) || ts.isObjectLiteralElement(one))
    .filter((one) => memberName(one) === name);
});
