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

/** Deletes members, with the private helpers that only they and the `emptied` ones used. New code needs the `spared` ones. */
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

/** A field that only deleted members read would be an unused local. As a protected one it leaves the JavaScript as it is. */
function demote(edit: Edit, field: ts.ParameterDeclaration | ts.PropertyDeclaration): void {
  const keyword = modifierOf(field, ts.SyntaxKind.PrivateKeyword);
  if (keyword) edit.replace(keyword, "protected");
}

/** A type parameter that only deleted members used stays for those who pass it, with the mark that excuses it. */
function markUnusedTypeParameters(edit: Edit, owner: ContractDeclaration, deleted: readonly ts.Node[]): void {
  for (const { name } of owner.typeParameters ?? []) {
    const mentions = descendants(owner, ts.isTypeReferenceNode).filter((type) => type.getText() === name.text);
    const isOrphaned = mentions.length > 0 && mentions.every((type) => deleted.some((node) => contains(node, type)));
    if (isOrphaned && !name.text.startsWith("_")) edit.insertBefore(name, "_");
  }
}
