import type ts from "typescript";
import { unique } from "../../basics/collections";
import { isCallable } from "../../contracts/callables";
import { membersOf } from "../../contracts/contracts";
import { ownDeclarations } from "../../contracts/implementers";
import { endWithComments } from "../../edits/comments";
import type { Draft } from "../../edits/draft";
import type { Edit } from "../../edits/edit";
import { keyOf } from "../../edits/members";
import { indentOf, styleOf } from "../../edits/style";
import { relocate } from "../../refactoring-steps/single-target";
import { shortfallsOf } from "../../uses/missing-members";
import { remove } from "../remove-stubs";

/**
 * Makes the project do without the members that a class lacks: its bases stop demanding them, and the clients that it
 * reaches stop asking for them. That is what removing stubs does, so the members are stubs for the length of one step.
 */
export function giveUpMissing(start: Draft, node: ts.ClassLikeDeclaration): Draft {
  const names = unique(shortfallsOf(start.model, node).flatMap(({ missing }) => missing));
  const draft = start.step((edit) => addStubs(edit, node));
  return remove(
    draft,
    names.flatMap((name) => ownDeclarations(relocate(draft, node), name)),
    true,
  );
}

function addStubs(edit: Edit, node: ts.ClassLikeDeclaration): void {
  const { model } = edit;
  const file = node.getSourceFile();
  const { newline, indent } = styleOf(file);
  const stubs = shortfallsOf(model, node)
    .flatMap(({ contract, missing }) => missing.flatMap((name) => membersOf(model, contract).get(name) ?? []))
    .map((member) => (isCallable(model, member) ? "" : "get ") + keyOf(file, member.name))
    .map((head) => `${newline}${indentOf(node)}${indent}${head}(): never { throw new Error("Not supported"); }`);
  const last = node.members.at(-1);
  edit.insert(file, last ? endWithComments(last) : node.members.pos, unique(stubs).join(""));
}
