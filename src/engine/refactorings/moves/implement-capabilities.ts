import ts from "typescript";
import { groupBy } from "../../collections";
import { Covers, instanceOf } from "../../edits/covers";
import type { Draft } from "../../edits/draft";
import type { Edit } from "../../edits/edit";
import { changeHeritage } from "../../edits/heritage";
import { rangesIn } from "../../edits/members";
import { indentOf, startsLine, styleOf } from "../../edits/style";
import { introduces, nameGroups, supportGroupsOf } from "../../model/capabilities";
import { ancestryOf, isClass, membersOf, publicMembersOf, type Contract } from "../../model/contracts";
import { flagTopicsOf, isPlain, type FlagTopic } from "../../model/flag-topics";
import type { Group } from "../../model/groups";
import { declarationsIn } from "../../model/implementers";
import { incompleteClassAt, incompleteClassesIn, shortfallsOf, type Shortfall } from "../../model/missing-members";
import type { Model } from "../../model/model";
import { Refusal } from "../../model/refusal";
import { contractFor } from "../../model/subjects";
import { displayName, isIdentifierName } from "../../syntax/names";
import { moveMembers } from "../split-interface/move-members";
import { move, relocate } from "./move";

export const implementCapabilities = move({
  id: "implement-capabilities",
  title: "Implement only the capabilities that this class has",
  target: "a class that lacks members of an interface that it implements",
  errorAt: incompleteClassAt,
  subjectsIn: incompleteClassesIn,
  plan(model, node) {
    for (const { contract, reference } of shortfallsOf(model, node)) {
      const flags = flagTopicsOf(model, contract).map(({ flag }) => flag.question.member);
      const has = ({ name }: { name: string }): boolean =>
        !flags.includes(name) && declarationsIn(model, node, name).length > 0;
      if (!publicMembersOf(model, contract).some(has))
        throw new Refusal(
          `${displayName(node)} has no member of ${contract.name} yet. Write those that it supports first`,
          reference,
        );
    }
    return node;
  },
  write(start, node) {
    let draft = start.step((edit) => addFlags(edit, node));
    const contracts = shortfallsOf(start.model, node).flatMap(({ contract }) => ancestryOf(start.model, contract));
    for (const { declaration } of contracts.reverse()) {
      const current = draft;
      if (!current.model.canEdit(relocate(current, declaration))) continue;
      draft = current.step((edit) =>
        separate(edit, contractFor(edit.model, relocate(current, declaration)), relocate(current, node)),
      );
    }
    return redeclare(draft, relocate(draft, node));
  },
});

/** Gives the class the flags that it lacks, each with the true answer. */
function addFlags(edit: Edit, node: ts.ClassLikeDeclaration): void {
  const file = node.getSourceFile();
  const { newline, indent, semicolon } = styleOf(file);
  const flagsOf = ({ contract, missing }: Shortfall): string[] =>
    flagTopicsOf(edit.model, contract).flatMap(({ flag, members }) => {
      const { member, called } = flag.question;
      if (!isPlain(flag) || !missing.includes(member) || !isIdentifierName(member)) return [];
      const answer = members.every((name) => declarationsIn(edit.model, node, name).length > 0) !== flag.negative;
      return called
        ? `${member}(): boolean { return ${answer}${semicolon} }`
        : `readonly ${member} = ${answer}${semicolon}`;
    });
  const lines = new Set(shortfallsOf(edit.model, node).flatMap(flagsOf));
  const [[first, range] = []] = rangesIn(node);
  if (lines.size === 0) return;
  if (first && range && startsLine(first))
    return edit.insert(file, range.start, [...lines].map((line) => line + newline + indentOf(first)).join(""));
  const text = [...lines].map((line) => newline + indentOf(node) + indent + line).join("");
  edit.insert(file, node.members.pos, text + newline + indentOf(node) + (first ? indent : ""));
}

/** Splits a contract so that no part has both members that the class has and members that it lacks. */
function separate(edit: Edit, contract: Contract, node: ts.ClassLikeDeclaration): void {
  const { model } = edit;
  const own = publicMembersOf(model, contract)
    .filter(({ name, optional }) => !optional && introduces(model, contract, name))
    .map(({ name }) => name);
  const lacks = (name: string): boolean => declarationsIn(model, node, name).length === 0;
  if (isClass(contract) || !own.some(lacks) || own.every(lacks)) return;
  moveMembers(edit, nameGroups(model, contract, "stubs", groupsOf(model, contract, own, lacks), []));
}

/** The groups that implementers and flags already tell apart, cut along what the class lacks. */
function groupsOf(model: Model, contract: Contract, own: readonly string[], lacks: (name: string) => boolean): Group[] {
  const known: Partial<FlagTopic>[] = [
    ...supportGroupsOf(model, contract).filter(({ optional }) => !optional),
    ...flagTopicsOf(model, contract),
  ];
  const indexOf = (name: string): number => known.findIndex(({ members }) => members?.includes(name));
  const grouped = own.filter((name) => lacks(name) || indexOf(name) >= 0);
  return [...groupBy(grouped, (name) => `${indexOf(name)} ${lacks(name)}`).values()].map((members) => ({
    members,
    flag: known[indexOf(members[0] ?? "")]?.flag,
  }));
}

function redeclare(draft: Draft, node: ts.ClassLikeDeclaration): Draft {
  return draft.step((edit) => {
    const shortfalls = shortfallsOf(edit.model, node);
    const parts = shortfalls.flatMap(({ contract, reference, missing }) => {
      const covers = new Covers(edit.model, edit.imports, reference, [instanceOf(contract, reference)]);
      const had = [...membersOf(edit.model, contract).keys()].filter(
        (name) => declarationsIn(edit.model, node, name).length > 0,
      );
      return covers.cover(new Set(had), new Set(missing)).write();
    });
    if (shortfalls.length > 0)
      changeHeritage(
        edit,
        node,
        shortfalls.map(({ reference }) => reference),
        parts,
      );
  });
}
