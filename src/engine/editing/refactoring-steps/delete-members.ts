import ts from "typescript";
import { groupBy, unique } from "../../basics/collections";
import { isContractDeclaration } from "../../reading/contracts/contracts";
import { modifierOf } from "../../reading/syntax/declarations";
import type { ContractDeclaration } from "../../reading/syntax/file-index";
import { contains, descendants } from "../../reading/syntax/nodes";
import type { Edit } from "../edits/edit";
import { removeElements, type Body } from "../edits/members";
import { removeStatement } from "../edits/statements";
import { leftoversOf, unreadFields } from "./leftovers";

/**
 * Deletes members, and the private helpers that only they used. `emptied` are bodies that the caller removes itself,
 * whose helpers go too. `spared` are helpers that new code needs.
 */
export function deleteMembers(
  edit: Edit,
  members: readonly ts.Node[],
  emptied: readonly ts.Node[] = [],
  spared: readonly ts.Node[] = [],
): void {
  const all = [...members, ...leftoversOf(edit.model, [...members, ...emptied], spared)];
  for (const [parent, nodes] of groupBy(all, (node) => node.parent)) {
    if (ts.isSourceFile(parent)) for (const statement of nodes) removeStatement(edit, statement);
    else removeElements(edit, parent as Body, new Set(nodes));
  }
  const { noUnusedLocals, noUnusedParameters } = edit.model.program.getCompilerOptions();
  if (!noUnusedLocals && !noUnusedParameters) return;
  if (noUnusedLocals) for (const field of unreadFields(edit.model, [...all, ...emptied])) demote(edit, field);
  for (const owner of unique(members.flatMap((member) => ts.findAncestor(member, isContractDeclaration) ?? [])))
    markUnusedTypeParameters(edit, owner, all);
}

/**
 * An unread private field is an error under `noUnusedLocals`. Making it protected avoids that, and changes no
 * JavaScript.
 */
function demote(edit: Edit, field: ts.ParameterDeclaration | ts.PropertyDeclaration): void {
  const keyword = modifierOf(field, ts.SyntaxKind.PrivateKeyword);
  if (keyword) edit.replace(keyword, "protected");
}

/** Callers still pass a type parameter that only deleted members used, so it stays, with a `_` to mark it unused. */
function markUnusedTypeParameters(edit: Edit, owner: ContractDeclaration, deleted: readonly ts.Node[]): void {
  for (const { name } of owner.typeParameters ?? []) {
    const mentions = descendants(owner, ts.isTypeReferenceNode).filter((type) => type.getText() === name.text);
    const isOrphaned = mentions.length > 0 && mentions.every((type) => deleted.some((node) => contains(node, type)));
    if (isOrphaned && !name.text.startsWith("_")) edit.insertBefore(name, "_");
  }
}
