import ts from "typescript";
import type { Model } from "../program/model";
import { aliasesOf, spellingsInProject } from "../program/references";
import { symbolAt } from "../program/symbols";
import { lastName } from "../syntax/names";
import type { Contract } from "./contracts";

/** Every name that stands for a contract outside its own header: in types, heritage, values, imports and exports. */
export function namesFor(model: Model, contract: Contract): ts.Identifier[] {
  return aliasesOf(model, contract.name, contract.declaration)
    .flatMap((name) => spellingsInProject(model, name))
    .filter(ts.isIdentifier)
    .filter((name) => name !== contract.declaration.name && symbolAt(model, name) === contract.symbol);
}

/** The node around a name and its qualifiers: the type reference of `ns.Stream`. */
export function nodeAroundName(name: ts.Identifier): ts.Node {
  return lastName(name.parent) === name ? name.parent.parent : name.parent;
}

export function isImportOrExport(node: ts.Node): boolean {
  return ts.isImportOrExportSpecifier(node) || ts.isImportClause(node) || ts.isExportAssignment(node);
}
