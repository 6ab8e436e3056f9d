import ts from "typescript";
import { isContractDeclaration } from "../reading/contracts/contracts";
import { isNamedScope, nameNode, qualifiedName } from "../reading/syntax/names";
import { nodeAt, walk } from "../reading/syntax/nodes";

/** The names of the declarations that a dotted name means: those that it spells in full, else those that it ends. */
export function nodesNamed(file: ts.SourceFile, name: string): ts.Node[] {
  const named = new Map<string, ts.Node>();
  walk(file, (node) => {
    if (!isNamedScope(node)) return;
    const full = qualifiedName(node);
    // `Class.source` is a way to say `Class.constructor.source`.
    const spellings = [full, full.replace(".constructor.", ".")];
    const known = named.get(full);
    const isBetter = !known || (ts.isModuleDeclaration(known) && !ts.isModuleDeclaration(node));
    if (isBetter && spellings.some((spelling) => spelling === name || spelling.endsWith(`.${name}`)))
      named.set(full, node);
  });
  const exact = named.get(name);
  return (exact ? [exact] : [...named.values()]).map((node) =>
    ts.isConstructorDeclaration(node) ? node : nameNode(node),
  );
}

/** The name of a type that was asked about before. If it has been renamed since, it still starts at the same position. */
export function typeFoundAgain(file: ts.SourceFile, name: string, position: number): ts.Node | undefined {
  const node = nodeAt(file, position);
  const isTypeName = ts.isIdentifier(node) && isContractDeclaration(node.parent) && node.getStart() === position;
  return nodesNamed(file, name)[0] ?? (isTypeName ? node : undefined);
}
