import ts from "typescript";
import { hasModifier, modifierOf } from "../../reading/syntax/declarations";
import type { Edit } from "./edit";

export function removeModifier(edit: Edit, node: ts.Node, kind: ts.ModifierSyntaxKind): void {
  const keyword = modifierOf(node, kind);
  if (keyword) edit.replaceRange(node.getSourceFile(), keyword.getStart(), keyword.end + 1, "");
}

export function addOverrideKeyword(edit: Edit, member: ts.Declaration): void {
  const next =
    modifierOf(member, ts.SyntaxKind.ReadonlyKeyword) ??
    modifierOf(member, ts.SyntaxKind.AsyncKeyword) ??
    (ts.isMethodDeclaration(member) ? member.asteriskToken : undefined) ??
    ts.getNameOfDeclaration(member);
  if (next && !hasModifier(member, ts.SyntaxKind.OverrideKeyword)) edit.insertBefore(next, "override ");
}

/** A declaration's modifiers, each with a space behind it. */
export function modifiersText(node: ts.HasModifiers): string {
  return (ts.getModifiers(node) ?? []).map((modifier) => `${modifier.getText()} `).join("");
}
