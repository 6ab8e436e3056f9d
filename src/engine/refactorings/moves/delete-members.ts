import ts from "typescript";
import { groupBy } from "../../collections";
import type { Edit } from "../../edits/edit";
import { removeElements, type Body } from "../../edits/members";
import { removeStatement } from "../../edits/statements";
import { leftoversOf } from "../remove-stubs/leftovers";

/** Deletes members, with the private helpers that only they and the `emptied` ones used. */
export function deleteMembers(edit: Edit, members: readonly ts.Node[], emptied: readonly ts.Node[] = []): void {
  const all = [...members, ...leftoversOf(edit.model, [...members, ...emptied])];
  for (const [parent, nodes] of groupBy(all, (node) => node.parent)) {
    if (ts.isSourceFile(parent)) for (const statement of nodes) removeStatement(edit, statement);
    else removeElements(edit, parent as Body, new Set(nodes));
  }
}
