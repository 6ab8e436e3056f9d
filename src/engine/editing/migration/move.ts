// A capability that leaves its contract, and which types still have it afterwards.
import ts from "typescript";
import { introduces, type Capability } from "../../analysis/capabilities/capabilities";
import type { Flag } from "../../analysis/flags/flags";
import { allImplementersOf } from "../../analysis/support/all-implementers";
import { closure, unique } from "../../basics/collections";
import {
  ancestryOf,
  basesOf,
  contractNamedBy,
  contractsOfType,
  heritageOf,
  isClass,
  membersOf,
  publicMembersOf,
  subtypesOf,
  type Contract,
  type TypeReference,
} from "../../reading/contracts/contracts";
import {
  contractsFulfilledBy,
  declarationsIn,
  isImplementerNode,
  type ImplementerNode,
} from "../../reading/contracts/implementers";
import { cached, type Model } from "../../reading/program/model";
import { propertyOf } from "../../reading/program/symbols";
import { memberName } from "../../reading/syntax/names";
import { contains } from "../../reading/syntax/nodes";
import type { MemberGaps } from "./gaps";
import { ownDeclarationsOf } from "./stub-obstacles";

export interface Move {
  /** The contract that introduces the members. */
  readonly contract: Contract;
  readonly members: readonly MemberGaps[];
  /** Their names, in the order in which the contract declares them. */
  readonly names: readonly string[];
  /** An existing interface with exactly these members. It may be the contract itself, which is then unchanged. */
  readonly declared: Contract | undefined;
  /**
   * If the contract itself is the capability: the `extends` and `implements` entries to remove from those that lack it.
   */
  readonly dropped: readonly TypeReference[];
  readonly deleted: ReadonlySet<ts.Declaration>;
  /** The flag that findings link to the members. It may lie. */
  readonly flag: Flag | undefined;
}

/** `mayBeAll` lets an interface that would lose every member stay as it is, and be the capability. */
export function moveOf(
  model: Model,
  given: readonly [MemberGaps, ...MemberGaps[]],
  capability: Partial<Capability>,
  mayBeAll: boolean,
): Move {
  const [{ contract }] = given;
  const order = [...membersOf(model, contract).keys()];
  const members = [...given].sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
  const names = members.map(({ name }) => name);
  const deleted = members.flatMap((member) => [...member.deleted]);
  const move = {
    contract,
    members,
    names,
    declared: undefined,
    dropped: [],
    deleted: new Set(deleted),
    flag: capability.flag,
  };
  const own = publicMembersOf(model, contract).filter(
    ({ name, optional }) => !optional && introduces(model, contract, name),
  );
  if (!mayBeAll || isClass(contract) || !own.every(({ name }) => names.includes(name))) {
    const { declared, members: all = [] } = capability;
    const fits = declared && all.length === names.length && !ancestryOf(model, contract).includes(declared);
    return fits ? { ...move, declared } : move;
  }
  const owners = deleted.map(({ parent }) => parent).filter(isImplementerNode);
  const above = owners.flatMap((owner) => [
    ...(ts.isClassLike(owner) ? [owner] : []),
    ...contractsFulfilledBy(model, owner).flatMap(({ declarations }) => declarations),
  ]);
  const lacking = members.flatMap(({ gaps }) => gaps.map(({ owner }) => owner)).filter(ts.isClassLike);
  return {
    ...move,
    declared: contract,
    dropped: unique([...above, ...lacking])
      .flatMap(heritageOf)
      .filter((reference) => contractNamedBy(model, reference) === contract),
    deleted: new Set(deleted.filter((member) => !contract.declarations.some((owner) => contains(owner, member)))),
  };
}

/** The members of a move that an implementer still has afterwards. */
export function membersLeftIn(model: Model, move: Move, node: ImplementerNode): string[] {
  return move.names.filter((name) => declarationsIn(model, node, name).some((member) => !move.deleted.has(member)));
}

export function hasAll(model: Model, move: Move, node: ImplementerNode): boolean {
  return membersLeftIn(model, move, node).length === move.names.length;
}

/** Whether a type still has a member afterwards. */
export function typeKeeps(model: Model, move: Move, written: ts.Type, name: string): boolean {
  const type = (model.checker.getBaseConstraintOfType(written) ?? written).getNonNullableType();
  const keeps = (part: ts.Type): boolean => typeKeeps(model, move, part, name);
  if (type.isUnion()) return type.types.every(keeps);
  const [contract] = type.isIntersection() && !type.aliasSymbol ? [] : contractsOfType(model, type);
  if (
    contract?.symbol === (type.aliasSymbol ?? type.getSymbol()) &&
    contract &&
    membersOf(model, contract).has(name) &&
    model.owns(contract.declaration)
  )
    return contractKeeps(model, move, contract, name);
  if (type.isIntersection()) return type.types.some(keeps);
  const property = propertyOf(model, type, name);
  // `Pick<Store, "put">` is rewritten to pick from the capability.
  const isPicked = type
    .getSymbol()
    ?.declarations?.some((one) => ts.isMappedTypeNode(one) && memberName(one.parent) === "Pick");
  return (
    property !== undefined &&
    (isPicked === true || (property.declarations ?? []).some((member) => !move.deleted.has(member)))
  );
}

export function contractKeeps(model: Model, move: Move, contract: Contract, name: string): boolean {
  const { declaration } = contract;
  if (ts.isClassLike(declaration)) return membersLeftIn(model, move, declaration).includes(name);
  const basesLeft = (type: Contract): Contract[] =>
    type.declarations
      .flatMap(heritageOf)
      .flatMap((reference) => (!move.dropped.includes(reference) && contractNamedBy(model, reference)) || []);
  const declaresIt = (type: Contract): boolean =>
    ownDeclarationsOf(model, type, name).some((member) => !move.deleted.has(member));
  return closure([contract], basesLeft).some((type) => declaresIt(type) || ableSubtypesOf(model, move).includes(type));
}

/** The topmost subinterfaces whose implementers all have the capability. They will extend it. */
export const ableSubtypesOf = cached((model, move: Move): Contract[] => {
  const able = subtypesOf(model, move.contract).filter((subtype) => {
    const implementers = ts.isInterfaceDeclaration(subtype.declaration) ? allImplementersOf(model, subtype) : [];
    return (
      implementers.length > 0 &&
      implementers.every(({ node }) => hasAll(model, move, node)) &&
      model.canEdit(subtype.declaration)
    );
  });
  const keepsAnyway = (subtype: Contract): boolean =>
    move.declared === move.contract && basesOf(model, subtype).includes(move.contract);
  return able.filter(
    (subtype) =>
      subtype !== move.declared &&
      !keepsAnyway(subtype) &&
      !basesOf(model, subtype).some((base) => able.includes(base)),
  );
});

/** Whether a stub stays, so that a presence test would pass for a value that does not support the member. */
export function hasKeptStub({ members }: Move): boolean {
  return members.some(({ kept }) => kept.size > 0);
}
