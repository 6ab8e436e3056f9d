import type ts from "typescript";
import { introduces, nameGroups, supportGroupsOf } from "../../analysis/capabilities/capabilities";
import { flagTopicsOf, type FlagTopic } from "../../analysis/capabilities/flag-topics";
import type { Group } from "../../analysis/topics/groups";
import { isMissing } from "../../analysis/uses/missing-members";
import { groupBy } from "../../basics/collections";
import type { Edit } from "../../editing/edits/edit";
import { moveMembers } from "../../editing/splitting/move-members";
import { isClass, publicMembersOf, type Contract } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";

/** Splits a contract so that no part has both members that the class has and members that it lacks. */
export function separate(edit: Edit, contract: Contract, node: ts.ClassLikeDeclaration): void {
  const { model } = edit;
  const own = publicMembersOf(model, contract)
    .filter(({ name, optional }) => !optional && introduces(model, contract, name))
    .map(({ name }) => name);
  const isLacking = (name: string): boolean => isMissing(model, node, name);
  if (isClass(contract) || !own.some(isLacking) || own.every(isLacking)) return;
  moveMembers(edit, nameGroups(model, contract, "stubs", groupsOf(model, contract, own, isLacking), []));
}

/** The groups that implementers and flags already tell apart, divided by what the class lacks. */
function groupsOf(
  model: Model,
  contract: Contract,
  own: readonly string[],
  isLacking: (name: string) => boolean,
): Group[] {
  const known: Partial<FlagTopic>[] = [
    ...supportGroupsOf(model, contract).filter(({ optional }) => !optional),
    ...flagTopicsOf(model, contract),
  ];
  const indexOf = (name: string): number => known.findIndex(({ members }) => members?.includes(name));
  const grouped = own.filter((name) => isLacking(name) || indexOf(name) >= 0);
  return [...groupBy(grouped, (name) => `${indexOf(name)} ${isLacking(name)}`).values()].map((members) => ({
    members,
    flag: known[indexOf(members[0] ?? "")]?.flag,
  }));
}
