import ts from "typescript";
import { introduces, supportGroupsOf } from "../../analysis/capabilities/capabilities";
import { interfaceFor } from "../../analysis/capabilities/declared";
import { flagTopicsOf } from "../../analysis/capabilities/flag-topics";
import { saysYes } from "../../analysis/flags/flag-links";
import type { Flag } from "../../analysis/flags/flags";
import { implementersOf } from "../../analysis/support/all-implementers";
import { memberNodesOf } from "../../analysis/support/clues";
import { supportOf } from "../../analysis/support/support";
import { memberAt, ownedMember } from "../../analysis/uses/declarations-at";
import { quoted } from "../../basics/wording";
import { checkMovable, extractBase } from "../../editing/refactoring-steps/extraction";
import { checkPicks } from "../../editing/refactoring-steps/refusals";
import { singleTarget } from "../../editing/refactoring-steps/single-target";
import { isCallable } from "../../reading/contracts/callables";
import { contractsIn, publicMembersOf, type Contract, type Member } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import { memberName } from "../../reading/syntax/names";
import { addGuardFor, canHaveGuard, capabilityName, declareSubInterface } from "./guarded-capability";

const fallback = "+fallback";

export const extractCapability = singleTarget({
  id: "extract-capability",
  title: "Extract capability",
  target: "a member of an interface, an object type alias or a class",
  changes: ["functions"],
  manual: {
    details:
      "Gives a member, and those that belong with it, an interface of their own. Required members move to a base of the contract, with a guard where a flag covers them. Optional members get a sub-interface in which they are required, with a guard. `--pick <member>` selects further members; the default is those that implementers support together. `--pick +fallback`, as in the example, adds a helper that uses the method where it is there.",
    example: `
export interface Port {
  send(text: string): void;
  cancel?(reason: string): boolean;
}
`,
    alone: true,
    target: "Port.cancel",
    choices: { picked: ["+fallback"] },
  },
  subjectAt: (_model, node) => memberAt(node),
  subjectsIn: (model, file) =>
    contractsIn(model, file)
      .filter(({ declaration }) => declaration.getSourceFile() === file && !ts.isClassLike(declaration))
      .flatMap((contract) =>
        supportGroupsOf(model, contract).flatMap(
          ({ members: [first] }) =>
            memberNodesOf(contract.declaration).find((node) => memberName(node) === first) ?? [],
        ),
      ),
  question(model, node) {
    const { contract, member } = ownedMember(model, node);
    const others = companionsOf(model, contract, member).map(({ name }) => name);
    const helps = isCallable(model, member) && (member.optional || flagOver(model, contract, [member]));
    const options = [...others, ...(helps ? [fallback] : [])];
    return options.length > 1
      ? { prompt: `Which members make up the capability of '${member.name}'?`, options }
      : undefined;
  },
  plan(model, node, { picked = [] }) {
    const { contract, declaringType, member } = ownedMember(model, node);
    if (!introduces(model, contract, member.name))
      throw new Refusal(`'${member.name}' comes from a base of ${contract.name} already`, node);
    const companions = companionsOf(model, contract, member);
    checkPicks(picked, [...companions.map(({ name }) => name), fallback], node);
    const names = picked.filter((pick) => pick !== fallback);
    const together = supportGroupsOf(model, contract).find((group) => group.members.includes(member.name))?.members;
    const wanted = [member.name, ...(names.length > 0 ? names : (together ?? []))];
    const members = companions.filter(({ name }) => wanted.includes(name));
    checkMovable(declaringType, [member, ...members]);
    const all = publicMembersOf(model, contract);
    if (!member.optional && !ts.isClassLike(declaringType) && members.length === all.length)
      throw new Refusal(`${contract.name} has nothing but ${quoted(members.map(({ name }) => name))}`, node);
    const group = { members: members.map(({ name }) => name), optional: true };
    const existing = member.optional && interfaceFor(model, contract, group, new Set(all.map(({ name }) => name)));
    if (existing) throw new Refusal(`${existing.name} stands for '${member.name}' already`, existing.declaration);

    const flag = member.optional ? undefined : flagOver(model, contract, members);
    const capability = { declaringType, members, flag, name: capabilityName(model, contract, members, flag) };
    const guarded = (member.optional || flag !== undefined) && canHaveGuard(model, capability);
    const withFallback = picked.includes(fallback);
    if (withFallback && !(guarded && members.every((part) => isCallable(model, part))))
      throw new Refusal("A fallback needs methods that are optional, or that a flag speaks for", node);
    return { capability, optional: member.optional, guarded, withFallback };
  },
  write(start, { capability, optional, guarded, withFallback }) {
    const draft = start.step((edit) => (optional ? declareSubInterface : extractBase)(edit, capability));
    return guarded ? addGuardFor(draft, capability, withFallback) : draft;
  },
});

/** The members that can share a capability with one, itself among them. */
function companionsOf(model: Model, contract: Contract, member: Member): Member[] {
  return publicMembersOf(model, contract).filter(
    ({ name, optional }) => optional === member.optional && introduces(model, contract, name),
  );
}

/** The flag for all these members, unless it is true for a stub, which would make a guard unsound. */
function flagOver(model: Model, contract: Contract, members: readonly Member[]): Flag | undefined {
  const flag = flagTopicsOf(model, contract).find((topic) =>
    members.every(({ name }) => topic.members.includes(name)),
  )?.flag;
  const lies = implementersOf(model, contract).some(
    ({ node }) => flag && saysYes(model, node, flag) && members.some(({ name }) => supportOf(model, node, name).stub),
  );
  return lies ? undefined : flag;
}
