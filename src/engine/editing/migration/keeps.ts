// Whether a contract's name stays for the core (`Stapler extends Printer`) or for the whole (`Stream extends Readable`).
import ts from "typescript";
import { breakdownOf } from "../../analysis/capabilities/capabilities";
import { injectedSlotAround } from "../../analysis/proofs/frameworks";
import { Obstacle } from "../../analysis/proofs/obstacle";
import { depthOf, type Prover } from "../../analysis/proofs/prover";
import { unseenUsersOf } from "../../analysis/proofs/unseen-code";
import { unseenValuesOf } from "../../analysis/proofs/unseen-values";
import { writtenMembersOf } from "../../analysis/support/clues";
import { unique } from "../../basics/collections";
import { clientsOf, clientWith, typeReferencesTo, type Client } from "../../reading/contracts/clients";
import {
  ancestryOf,
  basesOf,
  isClass,
  isMethod,
  publicMembersOf,
  type Contract,
} from "../../reading/contracts/contracts";
import { contractsFulfilledBy, type ImplementerNode } from "../../reading/contracts/implementers";
import type { Model } from "../../reading/program/model";
import { displayName } from "../../reading/syntax/names";
import type { MemberGaps } from "./gaps";
import { hasKeptStub, type Move } from "./move";

export type Keeps = "core" | "whole";

/** The type that lacking implementers are declared as: the contract, or the combination that it is a part of. */
export function plannedContractOf(model: Model, member: MemberGaps): Contract {
  const { contract, gaps, kept } = member;
  const [only, other] = unique(
    [...gaps, ...kept.keys()].flatMap(({ owner }) => typesOver(model, owner, contract)),
  ).filter((type) => type !== contract);
  const isCombination =
    only && !other && !isClass(only) && basesOf(model, only).includes(contract) && writtenMembersOf(only).length === 0;
  return isCombination ? only : contract;
}

function typesOver(model: Model, owner: ImplementerNode, contract: Contract): Contract[] {
  return contractsFulfilledBy(model, owner).filter((type) => ancestryOf(model, type).includes(contract));
}

/** Why a subject's name cannot stay for the whole. */
export function wholeObstacle(model: Model, subject: Contract, moves: readonly Move[]): Obstacle | undefined {
  const refuse = (why: string, at: ts.Node = subject.declaration): Obstacle =>
    new Obstacle("choice", `The name ${subject.name} cannot stay for the whole: ${why}`, at);
  if (isClass(subject)) return refuse("it is a class, which its subclasses would go on extending");
  for (const { contract, members, declared } of moves) {
    if ((subject === contract) !== (declared === undefined)) return refuse(`only a part of ${contract.name} would go`);
    const between = members
      .flatMap(({ gaps }) => gaps.flatMap(({ owner }) => typesOver(model, owner, contract)))
      .find((type) => type !== subject && type !== contract);
    if (between) return refuse(`${between.name} would go on promising everything`, between.declaration);
  }
  const fixed = typeReferencesTo(model, subject).find(
    (mention) => !model.canEdit(mention) || injectedSlotAround(model, mention),
  );
  return fixed && refuse("this mention of it cannot change", fixed);
}

/**
 * The default choice. The name stays for the whole if the contract is split already, would lose most of its methods, or
 * has a null object that needs every member. Any mention of it may then change, so all must be annotations.
 */
export function usualKeeps(model: Model, subject: Contract, moves: readonly Move[], mustBeCore: boolean): Keeps {
  if (mustBeCore || moves.length === 0 || wholeObstacle(model, subject, moves)) return "core";
  const others = breakdownOf(model, subject).capabilities.flatMap(({ members, optional }) => (optional ? [] : members));
  const moving = unique([...moves.flatMap(({ names }) => names), ...others]);
  const staying = publicMembersOf(model, subject).filter(
    (member) => !moving.includes(member.name) && isMethod(model, member),
  );
  const isWanted = moves.some((move) => move.declared || hasKeptStub(move)) || moving.length > staying.length;
  const isPlain = typeReferencesTo(model, subject).every(
    (mention) => clientWith(model, mention) ?? looksIntoType(mention),
  );
  // Code out of sight may still assign a class to the contract that it no longer implements.
  const owners = unique(moves.flatMap(({ members }) => members.flatMap(({ gaps }) => gaps.map(({ owner }) => owner))));
  const isInSight = (): boolean =>
    [subject.declaration, ...owners].every((node) => unseenUsersOf(model, node, displayName(node)).length === 0);
  return isWanted && isPlain && !unseenValuesOf(model, subject) && isInSight() ? "whole" : "core";
}

/** Whether a mention is in a lookup, `keyof`, `Pick` or type predicate, and so is not the type of a value. */
export function looksIntoType({ parent }: ts.TypeReferenceNode): boolean {
  return (
    ts.isIndexedAccessTypeNode(parent) ||
    ts.isTypePredicateNode(parent) ||
    (ts.isTypeOperatorNode(parent) && parent.operator === ts.SyntaxKind.KeyOfKeyword) ||
    (ts.isTypeReferenceNode(parent) && parent.typeName.getText() === "Pick")
  );
}

/** The results, fields and variables whose values all have the capability, so that their types can keep it. */
export function clientsKeeping(model: Model, subject: Contract, prover: Prover): Client[] {
  return clientsOf(model, subject).flatMap((client) =>
    ts.isParameter(client.slot) ? [] : (prover.prove(client.slot, depthOf(client))?.clients ?? []),
  );
}
