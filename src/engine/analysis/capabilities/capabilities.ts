import { remembered } from "../../basics/memo";
import {
  ancestryOf,
  basesOf,
  isClass,
  isMethod,
  membersOf,
  publicMembersOf,
  subtypesOf,
  type Contract,
} from "../../reading/contracts/contracts";
import type { Implementer } from "../../reading/contracts/implementers";
import { aspects } from "../../reading/program/dependencies";
import { kept } from "../../reading/program/kept";
import { cached, type Model } from "../../reading/program/model";
import type { Flag } from "../flags/flags";
import { implementersOf } from "../support/all-implementers";
import { hasGaps, supportOf } from "../support/support";
import { isBag } from "../topics/bags";
import type { Group } from "../topics/groups";
import { coreNameIdeas, Namer } from "../topics/naming";
import { declaredGroups, interfaceFor } from "./declared";
import { groupsBySupport } from "./groups-by-support";
import { groupsOfOptionals } from "./groups-of-optionals";
import { groupsOfPlaceholders } from "./groups-of-placeholders";
import { partitionOf } from "./parts";

/** A named set of members that are supported together. */
export interface Capability {
  readonly name: string;
  /** Nothing in the code says what the members have in common, so `name` is a stand-in for the user to replace. */
  readonly needsName?: boolean;
  readonly members: readonly string[];
  readonly flag: Flag | undefined;
  /** The members are optional in the contract, and required here. */
  readonly optional: boolean;
  /** The interface that stands for it, where one exists. */
  readonly declared: Contract | undefined;
}

/** The strongest evidence for a contract's capabilities. `parts` says that nobody lacks anything. */
export type EvidenceKind = "stubs" | "flags" | "placeholders" | "optional" | "declared" | "parts" | "none";

/** A contract divided into its core and its capabilities. */
export interface Breakdown {
  readonly contract: Contract;
  readonly evidence: EvidenceKind;
  readonly capabilities: readonly Capability[];
  /** The members that every implementer supports, and the flags. */
  readonly core: readonly string[];
  /** The part of the core that a split leaves on the old name: it fits no part. */
  readonly unused: readonly string[];
  /** What a new interface for the core would be called. */
  readonly coreName: string;
}

export const breakdownOf = kept((model, contract: Contract): Breakdown => {
  const { evidence, groups, unused = [] } = findGroups(model, contract);
  return nameGroups(model, contract, evidence, groups, unused);
});

export function nameGroups(
  model: Model,
  contract: Contract,
  evidence: EvidenceKind,
  groups: readonly (Group & { readonly name?: string })[],
  unused: readonly string[],
): Breakdown {
  for (const { name } of ancestryOf(model, contract)) model.note(aspects.body(name));
  const grouped = new Set(groups.flatMap((group) => group.members));
  const core = publicMembersOf(model, contract).flatMap(({ name }) => (grouped.has(name) ? [] : [name]));
  const namer = new Namer(model);
  const capabilities = groups.map((group): Capability => {
    const existing = keptInterfaceFor(
      model,
      contract,
      JSON.stringify([{ members: group.members, optional: group.optional }, core]),
    );
    const declared = group.name === undefined || group.name === existing?.name ? existing : undefined;
    const chosen = declared?.name ?? (group.name && namer.take([group.name], contract.declaration));
    const naming = chosen ? { name: chosen, needsName: false } : namer.takeFor(contract, group, evidence === "parts");
    return { ...naming, members: group.members, flag: group.flag, optional: group.optional ?? false, declared };
  });
  const coreName = groups.length > 0 ? namer.take(coreNameIdeas(contract), contract.declaration) : "";
  return { contract, evidence, capabilities, core, unused, coreName };
}

const keptInterfaceFor = kept((model, contract: Contract, question: string) => {
  const [group, core] = JSON.parse(question) as [Group, string[]];
  return interfaceFor(model, contract, group, new Set(core));
});

/** The groups that implementers tell apart. Clients are not asked, which is what makes this cheap. */
export const supportGroupsOf = cached((model, contract: Contract): Group[] => {
  const groups = [
    ...(hasGaps(model, contract) || hasNoops(model, contract) ? groupsBySupport(model, contract) : []),
    ...(optionalMethodsOf(model, contract).length > 0 && !isBag(model, contract)
      ? groupsOfOptionals(model, contract)
      : []),
  ];
  const isFree = (name: string): boolean => !groups.some(({ members }) => members.includes(name));
  groups.push(...groupsOfPlaceholders(model, contract).filter(({ members }) => members.every(isFree)));
  const order = groups.length > 1 ? [...membersOf(model, contract).keys()] : [];
  return groups.sort((a, b) => order.indexOf(a.members[0] ?? "") - order.indexOf(b.members[0] ?? ""));
});

function findGroups(
  model: Model,
  contract: Contract,
): { evidence: EvidenceKind; groups: readonly Group[]; unused?: readonly string[] } {
  const members = membersOf(model, contract);
  const supported = supportGroupsOf(model, contract);
  const required = supported.filter((group) => !group.optional);
  const declared = declaredGroups(model, contract);
  const splitsOwn = required.some((group) => group.members.some((name) => members.get(name)?.own));

  if (declared.length > 0 && !splitsOwn) {
    const groups = declared.map((group) => {
      const evidence = required.find(
        ({ flag, members: names }) => flag && names.some((name) => group.members.includes(name)),
      );
      return {
        members: group.members.filter((name) => !members.get(name)?.optional),
        flag: evidence?.flag ?? group.flag,
      };
    });
    return {
      evidence: "declared",
      groups: [...groups.filter((g) => g.members.length > 0), ...supported.filter((g) => g.optional)],
    };
  }
  if (required.length > 0) {
    const stubbed = implementersOf(model, contract).some(({ node }) =>
      required.some((group) => group.members.some((name) => supportOf(model, node, name).stub)),
    );
    const areFilledIn = required.every((group) => groupsOfPlaceholders(model, contract).includes(group));
    return { evidence: stubbed ? "stubs" : areFilledIn ? "placeholders" : "flags", groups: supported };
  }
  if (supported.length > 0 && optionalMethodsOf(model, contract).length >= model.options.minOptionalMethods) {
    return { evidence: "optional", groups: supported };
  }
  const parts = (supported.length === 0 || members.size >= model.options.minMembers) && partitionOf(model, contract);
  if (parts) return { evidence: "parts", ...parts };
  return { evidence: supported.length > 0 ? "optional" : "none", groups: supported };
}

export function optionalMethodsOf(model: Model, contract: Contract): string[] {
  return publicMembersOf(model, contract).flatMap((member) =>
    member.optional && isMethod(model, member) ? [member.name] : [],
  );
}

/** Whether a member does nothing somewhere, in a contract that has a flag to say so. */
export function hasNoops(model: Model, contract: Contract): boolean {
  const names = publicMembersOf(model, contract).map(({ name }) => name);
  if (!names.some((name) => /^(can|supports)[A-Z]|^is\w+(able|Supported|Only)$|^capabilities$/.test(name)))
    return false;
  return implementersOf(model, contract).some(({ node }) =>
    names.some((name) => supportOf(model, node, name).level === "noop"),
  );
}

/** Whether a contract is where a member first appears. */
export function introduces(model: Model, contract: Contract, name: string): boolean {
  const member = membersOf(model, contract).get(name);
  return member?.own === true && !basesOf(model, contract).some((base) => membersOf(model, base).has(name));
}

/** The capabilities that a split would give an interface to, or join to the contract. */
export const pendingCapabilities = cached((model, breakdown: Breakdown): Capability[] => {
  const { contract, capabilities } = breakdown;
  const isOwn = (name: string): boolean => introduces(model, contract, name);
  const pending = capabilities.filter(
    ({ members, declared, optional }) => members.some(isOwn) && !(declared && optional),
  );
  const own = publicMembersOf(model, contract).filter(({ name }) => isOwn(name));
  // In an interface that is itself one part of a larger one, a noop beside the stubs belongs with them.
  const isPart =
    !isClass(contract) &&
    (basesOf(model, contract).length > 0 || subtypesOf(model, contract).some((subtype) => !isClass(subtype)));
  const goesWith = ({ members }: Capability, name: string): boolean => {
    const stubs = ({ node }: Implementer): boolean => members.some((member) => supportOf(model, node, member).stub);
    const isNoopIn = ({ node }: Implementer): boolean => supportOf(model, node, name).level === "noop";
    const implementers = implementersOf(model, contract);
    return implementers.some((one) => isNoopIn(one) && stubs(one)) && implementers.filter(stubs).every(isNoopIn);
  };
  // One capability with nothing beside it is already as small as it gets.
  const isWhole = (capability: Capability): boolean =>
    !capability.optional &&
    own.every(({ name }) => capability.members.includes(name) || (isPart && goesWith(capability, name)));
  const fillsContract = (capability: Capability): boolean =>
    isWhole(capability) && !(isClass(contract) && breakdown.core.length > 0);
  return pending.some(fillsContract) ? [] : pending;
});

const memberTableOf = remembered(
  ({ capabilities }: Breakdown) =>
    new Map(capabilities.flatMap((capability) => capability.members.map((name) => [name, capability] as const))),
);

export function capabilityWith(breakdown: Breakdown, member: string): Capability | undefined {
  return memberTableOf(breakdown).get(member);
}

/** Whether an interface stands for one of the capabilities, or for the core that they share. */
export function hasOwnInterface(model: Model, breakdown: Breakdown, candidate: Contract): boolean {
  return breakdown.capabilities.some(({ declared }) => declared && ancestryOf(model, declared).includes(candidate));
}
