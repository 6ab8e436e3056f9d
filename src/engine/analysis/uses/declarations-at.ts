import ts from "typescript";
import {
  contractOf,
  isContractDeclaration,
  membersOf,
  type Contract,
  type Member,
} from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import { isStatic } from "../../reading/syntax/declarations";
import { indexOf, type ContractDeclaration } from "../../reading/syntax/file-index";
import { memberName } from "../../reading/syntax/names";
import { contains, hasBody } from "../../reading/syntax/nodes";
import { memberNodesOf } from "../support/clues";
import { contractAt } from "./cursor";

// The declarations that a refactoring can be about: a contract, or one of its members.

export type MemberNode = ts.TypeElement | ts.ClassElement;

export function interfaceAt(model: Model, node: ts.Node): ts.InterfaceDeclaration | undefined {
  return contractAt(model, node)?.declarations.find(ts.isInterfaceDeclaration);
}

/** An interface that shares its name with an import is no contract, and is left out. */
export function interfacesIn(model: Model, file: ts.SourceFile): ts.InterfaceDeclaration[] {
  return indexOf(file)
    .types.filter(ts.isInterfaceDeclaration)
    .filter((declaration) => contractOf(model, declaration));
}

/** The named instance member whose header holds the node. */
export function memberAt(node: ts.Node): MemberNode | undefined {
  const owner = ts.findAncestor(node, isContractDeclaration);
  const member = owner && memberNodesOf(owner).find((candidate) => contains(candidate, node));
  if (!member || memberName(member) === undefined || isStatic(member)) return undefined;
  return hasBody(member) && contains(member.body, node) ? undefined : member;
}

export function contractFor(model: Model, declaration: ContractDeclaration): Contract {
  const contract = contractOf(model, declaration);
  if (!contract) throw new Refusal("This type is not an interface, a class or a plain object type", declaration);
  return contract;
}

export interface OwnedMember {
  readonly contract: Contract;
  /** The one of the contract's declarations that holds the member. */
  readonly declaringType: ContractDeclaration;
  readonly member: Member;
}

export function ownedMember(model: Model, node: MemberNode): OwnedMember {
  const declaringType = ts.findAncestor(node, isContractDeclaration);
  const contract = declaringType && contractFor(model, declaringType);
  const member = contract && membersOf(model, contract).get(memberName(node) ?? "");
  if (!declaringType || !contract || !member) throw new Refusal("A private member is no part of a contract", node);
  return { contract, declaringType, member };
}

/** Refuses a contract that shares its name with another declaration, since that would stay behind. */
export function checkUnmerged({ name, symbol, declaration }: Contract): void {
  const other = symbol.declarations?.find((candidate) => candidate !== declaration);
  if (other) throw new Refusal(`${name} is merged with another declaration`, other);
}
