// Who lacks a member of a contract, and which declarations must be deleted for the types to show that.
import ts from "typescript";
import { introduces } from "../../analysis/capabilities/capabilities";
import type { Obstacle } from "../../analysis/proofs/obstacle";
import { ownStubsOf, type Stub } from "../../analysis/stubs/stubs";
import { implementersOf } from "../../analysis/support/all-implementers";
import { groupBy, unique, uniqueBy } from "../../basics/collections";
import { contractOf, membersOf, type Contract } from "../../reading/contracts/contracts";
import {
  classesImplementing,
  declarationsIn,
  overridesOf,
  ownDeclarations,
  type ImplementerNode,
} from "../../reading/contracts/implementers";
import type { Model } from "../../reading/program/model";
import { doesNothing } from "../../reading/syntax/empty-members";
import { displayName } from "../../reading/syntax/names";
import {
  canDeleteNoop,
  introducerOf,
  isSignatureOnly,
  ownDeclarationsOf,
  requirementObstacle,
  requirementsOn,
  stubObstacle,
} from "./stub-obstacles";

/** A member that an implementer does not support: it has a stub for it, or no declaration. */
export interface Gap {
  readonly owner: ImplementerNode;
  readonly name: string;
  readonly stub?: Stub;
}

export function gapOf(stub: Stub): Gap {
  return { owner: stub.owner, name: stub.name, stub };
}

/** One member that would leave its contract. */
export interface MemberGaps {
  readonly name: string;
  /** The contract that introduces the member. */
  readonly contract: Contract;
  /** The gaps that close. When the member leaves, all its removable stubs go, also those that nobody asked about. */
  readonly gaps: readonly Gap[];
  /** The empty bodies that are deleted too. A check would throw where they did not, so no use may need one. */
  readonly noops: readonly ts.Declaration[];
  /** The stubs and noops, with the signatures and abstract members that required them. */
  readonly deleted: ReadonlySet<ts.Declaration>;
  /** The stubs that stay even if the member leaves the contract. */
  readonly kept: ReadonlyMap<Gap, Obstacle>;
}

/** Groups the wanted gaps by member, and adds each member's other stubs. `spared` says why a gap must stay. */
export function gapsByMember(
  model: Model,
  wanted: readonly Gap[],
  spared: (gap: Gap) => Obstacle | undefined,
): MemberGaps[] {
  return [...groupBy(wanted, ({ owner, name }) => introducerOf(model, owner, name))].flatMap(([contract, own]) =>
    [...groupBy(own, ({ name }) => name)].flatMap(([name, same]) => {
      if (!contract) return [];
      const others = (model.canEdit(contract.declaration) ? implementersOf(model, contract) : [])
        .filter(({ node }) => !same.some(({ owner }) => owner === node))
        .flatMap(({ node }) => ownStubsOf(model, node).find((stub) => stub.name === name) ?? []);
      const all = uniqueBy([...same, ...others.map(gapOf)], ({ owner }) => owner);
      const kept = new Map<Gap, Obstacle>();
      for (const gap of all) {
        const obstacle =
          spared(gap) ?? (gap.stub ? stubObstacle(model, gap.stub) : requirementObstacle(model, gap.owner, name));
        if (obstacle) kept.set(gap, obstacle);
      }
      const gaps = all.filter((gap) => !kept.has(gap));
      const above = gaps
        .flatMap(({ owner }) => requirementsOn(model, owner, name))
        .flatMap(([, declarations]) => declarations);
      return [{ ...withDeleted(model, contract, name, gaps, unique(above).filter(doesNothing)), kept }];
    }),
  );
}

/** A neighbouring member for which the implementers with these stubs all have a noop. */
export function noopsBeside(model: Model, { contract, gaps }: MemberGaps, name: string): MemberGaps | undefined {
  const noops = gaps.flatMap(({ owner }) => ownDeclarations(owner, name));
  const fits =
    noops.length === gaps.length &&
    noops.every((noop) => canDeleteNoop(model, noop) && overridesOf(model, noop).length === 0);
  const isOwn = gaps.every(
    ({ owner }) => introducerOf(model, owner, name) === contract && !requirementObstacle(model, owner, name),
  );
  return fits && isOwn ? { ...withDeleted(model, contract, name, [], noops), kept: new Map() } : undefined;
}

function withDeleted(
  model: Model,
  contract: Contract,
  name: string,
  gaps: readonly Gap[],
  noops: readonly ts.Declaration[],
): Omit<MemberGaps, "kept"> {
  const owners = [...gaps.map(({ owner }) => owner), ...noops.map(({ parent }) => parent as ImplementerNode)];
  const bodies = owners.flatMap((owner) => ownDeclarations(owner, name));
  const subclasses = owners
    .flatMap((owner) => (ts.isClassLike(owner) && contractOf(model, owner)) || [])
    .flatMap((base) => classesImplementing(model, base))
    .filter((subclass) => declarationsIn(model, subclass, name).every((member) => bodies.includes(member)));
  const requirements = unique([...owners, ...subclasses]).flatMap((node) => requirementsOn(model, node, name));
  return {
    name,
    contract,
    gaps,
    noops,
    deleted: new Set([...bodies, ...requirements.flatMap(([, declarations]) => declarations)]),
  };
}

/** A key that is equal for members which the same implementers would lack. */
export function namesOfLacking(model: Model, { contract, name, deleted }: MemberGaps): string {
  const isWithout = (node: ImplementerNode): boolean =>
    declarationsIn(model, node, name).every((one) => deleted.has(one));
  return implementersOf(model, contract)
    .flatMap(({ node, abstract }, index) => (!abstract && isWithout(node) ? [index] : []))
    .join();
}

export function stubsOf(members: readonly MemberGaps[]): Stub[] {
  return members.flatMap(({ gaps }) => gaps.flatMap(({ stub }) => stub ?? []));
}

export function nameOfGap({ owner, name }: Gap): string {
  return `${displayName(owner)}.${name}`;
}

/** A member that every implementer has, and that the user puts in a capability anyway. */
export function signatureOnlyMember(model: Model, contract: Contract, name: string): MemberGaps | undefined {
  const deleted = ownDeclarationsOf(model, contract, name);
  const canMove =
    introduces(model, contract, name) &&
    deleted.every(isSignatureOnly) &&
    !membersOf(model, contract).get(name)?.optional;
  return canMove ? { name, contract, gaps: [], noops: [], deleted: new Set(deleted), kept: new Map() } : undefined;
}
