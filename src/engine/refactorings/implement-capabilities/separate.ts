import type ts from "typescript";
import { groupBy } from "../../basics/collections";
import { introduces, nameGroups, supportGroupsOf } from "../../capabilities/capabilities";
import { flagTopicsOf, type FlagTopic } from "../../capabilities/flag-topics";
import { isClass, publicMembersOf, type Contract } from "../../contracts/contracts";
import type { Edit } from "../../edits/edit";
import type { Model } from "../../program/model";
import { moveMembers } from "../../splitting/move-members";
import type { Group } from "../../topics/groups";
import { isMissing } from "../../uses/missing-members";

/** Splits a contract so that no part has both members that the class has and members that it lacks. */
export function separate(edit: Edit, contract: Contract, node: ts.ClassLikeDeclaration): void {
  const { model } = edit;
  const own = publicMembersOf(model, contract)
    .filter(({ name, optional }) => !optional && introduces(model, contract, name))
    .map(({ name }) => name);
  const isLacked = (name: string): boolean => isMissing(model, node, name);
  if (isClass(contract) || !own.some(isLacked) || own.every(isLacked)) return;
  moveMembers(edit, nameGroups(model, contract, "stubs", groupsOf(model, contract, own, isLacked), []));
}

/** The groups that implementers and flags already tell apart, divided by what the class lacks. */
function groupsOf(
  model: Model,
  contract: Contract,
  own: readonly string[],
  isLacked: (name: string) => boolean,
): Group[] {
  const known: Partial<FlagTopic>[] = [
    ...supportGroupsOf(model, contract).filter(({ optional }) => !optional),
    ...flagTopicsOf(model, contract),
  ];
  const indexOf = (name: string): number => known.findIndex(({ members }) => members?.includes(name));
  const grouped = own.filter((name) => isLacked(name) || indexOf(name) >= 0);
  return [...groupBy(grouped, (name) => `${indexOf(name)} ${isLacked(name)}`).values()].map((members) => ({
    members,
    flag: known[indexOf(members[0] ?? "")]?.flag,
  }));
}
