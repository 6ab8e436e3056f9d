import ts from "typescript";
import type { Edit } from "./edit";

/** Rewrites an interface's `extends` or a class's `implements`: takes out `removed`, and adds `added` behind the rest. */
export function changeHeritage(
  edit: Edit,
  declaration: ts.InterfaceDeclaration | ts.ClassLikeDeclaration,
  removed: readonly ts.Node[],
  added: readonly string[],
): void {
  const file = declaration.getSourceFile();
  const isInterface = ts.isInterfaceDeclaration(declaration);
  const token = isInterface ? ts.SyntaxKind.ExtendsKeyword : ts.SyntaxKind.ImplementsKeyword;
  const clause = declaration.heritageClauses?.find((candidate) => candidate.token === token);
  const kept = clause?.types.filter((type) => !removed.includes(type)).map((type) => type.getText()) ?? [];
  const fresh = [...new Set(added)].filter((text) => !kept.includes(text));
  if (!clause) {
    const brace = declaration.getChildren().find((child) => child.kind === ts.SyntaxKind.OpenBraceToken);
    if (brace && fresh.length > 0)
      edit.insert(file, brace.pos, ` ${isInterface ? "extends" : "implements"} ${fresh.join(", ")}`);
    return;
  }
  if (kept.length + fresh.length === 0) return edit.replaceRange(file, clause.pos, clause.end, "");

  // New names replace the first removed one, so that the comments and line breaks around it stay.
  const gone = clause.types.filter((type) => removed.includes(type));
  const lastKept = clause.types.findLast((type) => !removed.includes(type) || (type === gone[0] && fresh.length > 0));
  for (const [index, type] of clause.types.entries()) {
    const [previous, next] = [clause.types[index - 1], clause.types[index + 1]];
    if (type === gone[0] && fresh.length > 0) edit.replace(type, fresh.join(", "));
    else if (!gone.includes(type)) continue;
    else if (previous && lastKept && lastKept.pos < type.pos) edit.replaceRange(file, previous.end, type.end, "");
    else edit.replaceRange(file, type.getStart(), next?.getStart() ?? type.end, "");
  }
  if (gone.length === 0) edit.insertAfter(clause, fresh.map((text) => `, ${text}`).join(""));
}
