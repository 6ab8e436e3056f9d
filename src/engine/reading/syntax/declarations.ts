// What the modifiers and the place of a declaration say about it.
import ts from "typescript";

export function hasModifier(node: ts.Node, kind: ts.ModifierSyntaxKind): boolean {
  return modifierOf(node, kind) !== undefined;
}

export function modifierOf(node: ts.Node, kind: ts.ModifierSyntaxKind): ts.Modifier | undefined {
  return ts.canHaveModifiers(node) ? ts.getModifiers(node)?.find((modifier) => modifier.kind === kind) : undefined;
}

export function isPrivate(declaration: ts.Declaration): boolean {
  const name = ts.getNameOfDeclaration(declaration);
  return (name !== undefined && ts.isPrivateIdentifier(name)) || hasModifier(declaration, ts.SyntaxKind.PrivateKeyword);
}

export function isStatic(member: ts.Node): boolean {
  return hasModifier(member, ts.SyntaxKind.StaticKeyword);
}

export function isMarkedAbstract(node: ts.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.AbstractKeyword);
}

/** Whether a node only declares what some code out of sight does. */
export function isAmbient(node: ts.Node): boolean {
  return (
    node.getSourceFile().isDeclarationFile ||
    ts.findAncestor(node, (outer) => hasModifier(outer, ts.SyntaxKind.DeclareKeyword)) !== undefined
  );
}

/** The statement at the top level of its file that holds a node. */
export function topStatementOf(node: ts.Node): ts.Node {
  return ts.findAncestor(node, ({ parent }) => parent !== undefined && ts.isSourceFile(parent)) ?? node;
}
