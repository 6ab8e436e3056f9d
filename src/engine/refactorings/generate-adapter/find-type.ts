import ts from "typescript";
import { Imports } from "../../editing/edits/imports";
import { statementAround } from "../../editing/refactoring-steps/helper-placement";
import { contractOf, isContractDeclaration, type Contract } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { spellingsInProject } from "../../reading/program/references";
import { Refusal } from "../../reading/program/refusal";
import { resolveAlias, symbolAt } from "../../reading/program/symbols";
import { topStatementOf } from "../../reading/syntax/declarations";
import { lastName } from "../../reading/syntax/names";

/** The type that `from` names, and where its adapter goes: beside the capability, or else in a file that imports it. */
export function findType(
  model: Model,
  { declaration }: Contract,
  from: string,
): { foreign: Contract; written?: string[]; anchor: ts.Node } {
  const [alias] = ts.createSourceFile("from.ts", `type From = ${from}`, ts.ScriptTarget.Latest, true).statements;
  const reference =
    alias && ts.isTypeAliasDeclaration(alias) && ts.isTypeReferenceNode(alias.type) ? alias.type : undefined;
  const name = (reference && lastName(reference.typeName)?.text) ?? from;
  const mentions = spellingsInProject(model, name).filter((mention) => model.canEdit(mention));
  const symbols = [
    resolveAlias(
      model,
      model.checker.resolveName(name, declaration, ts.SymbolFlags.Type | ts.SymbolFlags.Alias, false),
    ),
    ...mentions.map((mention) => symbolAt(model, mention)),
  ];
  // An imported `Worker` comes before the global one.
  const isGlobal = (node: ts.Node): number => Number(model.isInLib(node));
  const [foreign] = symbols
    .flatMap((symbol) => symbol?.declarations?.filter(isContractDeclaration) ?? [])
    .sort((a, b) => isGlobal(a) - isGlobal(b))
    .flatMap((node) => contractOf(model, node) ?? []);
  if (!reference || !foreign)
    throw new Refusal(`No class or interface named ${from} is declared or imported in the project`, declaration);
  const imports = new Imports(model);
  // The capability's file should not come to depend on a package for the adapter's sake.
  const isAvailable =
    model.owns(foreign.declaration) ||
    !ts.isExternalModule(foreign.declaration.getSourceFile()) ||
    mentions.some((mention) => mention.getSourceFile() === declaration.getSourceFile());
  const anchors = [
    ...(isAvailable ? [statementAround(declaration, declaration)] : []),
    ...mentions.map((mention) => mention.getSourceFile().statements.at(-1) ?? topStatementOf(mention)),
  ];
  const anchor = anchors.find(
    (at) =>
      !at.getSourceFile().isDeclarationFile &&
      [foreign.declaration, declaration].every((type) => imports.spell(type, at.parent, false)),
  );
  if (!anchor) throw new Refusal(`No file can name both ${foreign.name} and this capability`, declaration);
  return { foreign, anchor, written: reference.typeArguments?.map((type) => type.getText()) };
}
