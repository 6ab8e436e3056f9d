import ts from "typescript";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import { resolveAlias, symbolAt } from "../../reading/program/symbols";
import { displayName, lastName } from "../../reading/syntax/names";
import { contains, descendants } from "../../reading/syntax/nodes";
import { applyChanges, orderChanges, type Change } from "./changes";
import type { Edit } from "./edit";

/** How to write a declaration's name at a place. Adds the import that this needs, and refuses if there is none. */
export function nameAt(edit: Edit, declaration: ts.Node, at: ts.Node, isValue = false, sibling?: ts.Node): string {
  const spelling = edit.imports.spell(declaration, at, isValue, sibling);
  if (spelling) return spelling.use();
  throw new Refusal(`${displayName(declaration)} cannot be named here: ${whyNot(isValue)}`, at);
}

function whyNot(isValue: boolean): string {
  return isValue ? "it is not exported, or importing it would change what runs" : "it is not exported";
}

/** The names in a node that refer to something declared outside it, in source order. */
export function freeNamesIn(model: Model, node: ts.Node): [ts.Identifier, ts.Symbol][] {
  return descendants(node, ts.isIdentifier).flatMap((name): [ts.Identifier, ts.Symbol][] => {
    const parent = name.parent as ts.Node & Partial<Record<"name" | "right" | "propertyName" | "qualifier", ts.Node>>;
    const isLabel =
      [parent.name, parent.propertyName, parent.qualifier].includes(name) ||
      (ts.isQualifiedName(name.parent) && parent.right === name);
    const symbol = isLabel && !ts.isShorthandPropertyAssignment(parent) ? undefined : symbolAt(model, name);
    const isOutside = symbol?.declarations?.length && !symbol.declarations.some((own) => contains(node, own));
    return isOutside ? [[name, symbol]] : [];
  });
}

export interface TransplantOptions {
  /** What type parameters stand for at the new place, by name. Others keep their names. */
  readonly values?: Pick<ReadonlyMap<string, string>, "get">;
  /** Further changes inside the node. */
  readonly changes?: readonly Change[];
  /** The declaration around the node that moves with it, so that its parameters stay in scope. */
  readonly within?: ts.Node;
  /** A declaration that the new place already imports. */
  readonly sibling?: ts.Node;
}

/** A node's text for another place, in which every name means what it meant before. */
export function transplant(edit: Edit, node: ts.Node, at: ts.Node, how: TransplantOptions = {}): string {
  const { model } = edit;
  const changes = [...(how.changes ?? [])];
  for (const [name, symbol] of freeNamesIn(model, node)) {
    const [declaration] = symbol.declarations ?? [];
    if (!declaration || how.changes?.some(({ start, end }) => start <= name.getStart() && name.end <= end)) continue;
    if (how.within && contains(how.within, declaration) && !ts.isTypeParameterDeclaration(declaration)) continue;
    // The `ns` of `import * as ns` cannot be imported, so import the `Stream` of `ns.Stream` itself.
    const inner = ts.isSourceFile(declaration) ? lastName(name.parent) : undefined;
    const target = inner && symbolAt(model, inner)?.declarations?.[0];
    if (inner && target && at.getSourceFile() !== node.getSourceFile()) {
      changes.push({
        start: name.getStart(),
        end: inner.end,
        text: nameAt(edit, target, at, isValueAt(name), how.sibling),
      });
      continue;
    }
    const text = ts.isTypeParameterDeclaration(declaration)
      ? argumentFor(name, how.values?.get(name.text))
      : respell(edit, name, symbol, declaration, at, how.sibling);
    const key = ts.isShorthandPropertyAssignment(name.parent) ? `${name.text}: ` : "";
    if (text !== name.text) changes.push({ start: name.getStart(), end: name.end, text: key + text });
  }
  const offset = node.getStart();
  const shifted = changes.map(({ start, end, text }) => ({ start: start - offset, end: end - offset, text }));
  return applyChanges(node.getText(), orderChanges(shifted));
}

function argumentFor(name: ts.Identifier, value = name.text): string {
  const outer = name.parent.parent;
  const standsAlone = "typeArguments" in outer || !ts.isTypeNode(outer);
  return standsAlone || /^[\w$.]+$/.test(value) ? value : `(${value})`;
}

function isValueAt(name: ts.Node): boolean {
  return !ts.findAncestor(name, ts.isTypeNode);
}

function respell(
  edit: Edit,
  name: ts.Identifier,
  symbol: ts.Symbol,
  declaration: ts.Declaration,
  at: ts.Node,
  sibling: ts.Node | undefined,
): string {
  const { model } = edit;
  const isValue = isValueAt(name);
  const meaning =
    (symbol.flags & (ts.SymbolFlags.Value | ts.SymbolFlags.Type | ts.SymbolFlags.Namespace)) | ts.SymbolFlags.Alias;
  const found = model.checker.resolveName(name.text, at, meaning, false);
  const isTypeOnly = found?.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration);
  if (resolveAlias(model, found) === symbol && !(isValue && isTypeOnly)) return name.text;
  const spelling = edit.imports.spell(declaration, at, isValue, sibling);
  if (spelling) return spelling.use();
  throw new Refusal(`${name.text} cannot be named where this code would go: ${whyNot(isValue)}`, name);
}
