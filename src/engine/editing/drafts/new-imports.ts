// The compiler is content with an import that has types. The program also has to load it.
import ts from "typescript";
import { hasOnlyTypes } from "../../analysis/proofs/loadable";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import { resolveAlias } from "../../reading/program/symbols";
import { descendants } from "../../reading/syntax/nodes";
import type { Draft } from "./draft";

/** Refuses an edit that newly imports a function from a package that has only types. */
export function refuseIfNotLoadable(draft: Draft): void {
  const { model } = draft.project;
  for (const fileName of draft.texts.keys()) {
    const known = functionImportsIn(model, fileName).map(({ text }) => text);
    const added = functionImportsIn(draft.model, fileName).find(
      (specifier) => !known.includes(specifier.text) && hasOnlyTypes(model, specifier.getSourceFile(), specifier.text),
    );
    if (added)
      throw new Refusal(`The edit needs a function from '${added.text}', whose package.json offers only types`, added);
  }
}

function functionImportsIn(model: Model, fileName: string): ts.StringLiteral[] {
  const isFunction = (name: ts.Identifier): boolean =>
    !ts.isTypeOnlyImportDeclaration(name.parent) &&
    ((resolveAlias(model, model.checker.getSymbolAtLocation(name))?.flags ?? 0) & ts.SymbolFlags.Function) !== 0;
  return [...(model.program.getSourceFile(fileName)?.statements ?? [])]
    .filter(ts.isImportDeclaration)
    .flatMap(({ importClause, moduleSpecifier }) =>
      ts.isStringLiteral(moduleSpecifier) &&
      !moduleSpecifier.text.startsWith(".") &&
      importClause &&
      descendants(importClause, ts.isIdentifier).some(isFunction)
        ? [moduleSpecifier]
        : [],
    );
}
