// Which members go together, and what they are called.
import { breakdownOf, capabilityWith, nameGroups, type Capability } from "../../analysis/capabilities/capabilities";
import { breakdownsAround } from "../../analysis/capabilities/families";
import { flagTopicsOf } from "../../analysis/capabilities/flag-topics";
import { Obstacle } from "../../analysis/proofs/obstacle";
import { implementersOf } from "../../analysis/support/all-implementers";
import type { Namer } from "../../analysis/topics/naming";
import { wordForSupporters } from "../../analysis/topics/supporter-words";
import { groupBy } from "../../basics/collections";
import { membersOf, type Contract } from "../../reading/contracts/contracts";
import { cached, type Model } from "../../reading/program/model";
import { isTypeName } from "../splitting/chosen";
import { namesOfLacking, noopsBeside, signatureOnlyMember, type MemberGaps } from "./gaps";
import type { Keeps } from "./keeps";
import { hasAll, type Move } from "./move";
import type { RemovalOptions } from "./removal";

/** A step as the user wants it. */
export interface StepRequest extends Pick<RemovalOptions, "accept" | "checkOnEntry"> {
  readonly contract: Contract;
  readonly members: readonly string[];
  readonly name?: string;
  readonly keeps?: Keeps;
}

export interface Proposal extends Partial<StepRequest> {
  readonly gaps: readonly [MemberGaps, ...MemberGaps[]];
  readonly capability: Capability | undefined;
}

function capabilityOf(model: Model, { contract, name }: MemberGaps): Capability | undefined {
  const found = [...breakdownsAround(model, contract), breakdownOf(model, contract)]
    .map((breakdown) => capabilityWith(breakdown, name))
    .find(Boolean);
  // A member that a class simply lacks is in no capability, but a flag may be about it.
  return found ?? flagCapabilitiesOf(model, contract).find(({ members }) => members.includes(name));
}

const flagCapabilitiesOf = cached(
  (model, contract: Contract) =>
    nameGroups(
      model,
      contract,
      "flags",
      flagTopicsOf(model, contract).map(({ flag, members }) => ({ flag, members: [...members] })),
      [],
    ).capabilities,
);

/** Groups members into steps. Members that different implementers lack are kept apart, since no one guard fits both. */
export function proposalsFor(
  model: Model,
  subject: Contract,
  members: readonly MemberGaps[],
  requests: readonly StepRequest[] | undefined,
): Proposal[] {
  const withNoops = (gaps: readonly MemberGaps[], names: readonly string[]): MemberGaps[] => {
    const [first] = gaps;
    const idle = names.filter((name) => !members.some((member) => member.name === name));
    return [
      ...gaps,
      ...idle.flatMap(
        (name) =>
          (first &&
            first.gaps.length > 0 &&
            (noopsBeside(model, first, name) ?? (requests && signatureOnlyMember(model, first.contract, name)))) ||
          [],
      ),
    ];
  };
  const groups = requests
    ? requests
        .filter(({ contract }) => contract === subject)
        .map((request) => ({
          ...request,
          gaps: withNoops(
            members.filter(({ name }) => request.members.includes(name)),
            request.members,
          ),
        }))
    : [...groupBy(members, (member) => capabilityOf(model, member) ?? member.contract)].flatMap(([capability, own]) => {
        const parts = [
          ...groupBy(own, (member) => (member.gaps.length > 0 ? namesOfLacking(model, member) : "kept")).values(),
        ];
        return parts.map((gaps) => ({
          gaps: withNoops(gaps, parts.length === 1 && "members" in capability ? capability.members : []),
        }));
      });
  return groups.flatMap(({ gaps: [first, ...rest], ...request }) =>
    first ? [{ ...request, gaps: [first, ...rest] as const, capability: capabilityOf(model, first) }] : [],
  );
}

/** Why a member that the user has listed cannot be in a step. */
export function memberProblem(model: Model, subject: Contract, { gaps }: Proposal, name: string): Obstacle | undefined {
  const member = gaps.find((one) => one.name === name);
  if (member?.contract === gaps[0].contract) return undefined;
  const why = !membersOf(model, subject).has(name)
    ? `${subject.name} has no member '${name}'`
    : member
      ? `'${name}' comes from ${member.contract.name}, and '${gaps[0].name}' from ${gaps[0].contract.name}`
      : `'${name}' has no stub to remove, so it stays in ${subject.name}. Take it out of the step`;
  return new Obstacle("choice", why, subject.declaration);
}

/**
 * Names a step. Only the largest may be named after its supporters, as `SqlQueryRunner` is, since that name is unique.
 */
export function nameFor(
  model: Model,
  { name: chosen, gaps, capability }: Proposal,
  move: Move | undefined,
  namer: Namer,
  isLargest: boolean,
): { name: string; needsName: boolean; problem?: Obstacle } {
  const [{ contract }] = gaps;
  const refuse = (why: string): Obstacle => new Obstacle("choice", why, contract.declaration);
  if (move?.declared) {
    const { name } = move.declared;
    return {
      name,
      needsName: false,
      problem:
        chosen && chosen !== name
          ? refuse(`These members are ${name} already. Rename that interface instead`)
          : undefined,
    };
  }
  if (chosen !== undefined) {
    const isValid = isTypeName(chosen) && namer.take([chosen], contract.declaration) === chosen;
    const why = isTypeName(chosen)
      ? `The name '${chosen}' is taken, in this project or by a global`
      : `'${chosen}' cannot be the name of a type`;
    return { name: chosen, needsName: false, problem: isValid ? undefined : refuse(why) };
  }
  // Name only the members that move, and not those that stay behind.
  const members = [...(move?.names ?? gaps.map(({ name }) => name))];
  const fits = capability && !capability.declared && (capability.flag ?? capability.members.length === members.length);
  if (fits && !capability.needsName && namer.isFree(capability.name, contract.declaration))
    return { name: namer.take([capability.name], contract.declaration), needsName: false };
  const all = implementersOf(model, contract).filter(({ abstract }) => !abstract);
  const able = all.filter(({ node }) => move && hasAll(model, move, node));
  const supporters =
    isLargest && members.length > 1
      ? wordForSupporters(
          model,
          contract,
          able,
          all.filter((one) => !able.includes(one)),
        )
      : undefined;
  return namer.takeFor(contract, { members, supporters });
}
