import ts from "typescript";
import { contractFor } from "../../analysis/uses/declarations-at";
import { groupBy, unique } from "../../basics/collections";
import type { Contract } from "../../reading/contracts/contracts";
import { nodeAroundName, isImportOrExport, namesFor } from "../../reading/contracts/type-mentions";
import { Refusal } from "../../reading/program/refusal";
import { isExported } from "../../reading/program/symbols";
import { hasModifier } from "../../reading/syntax/declarations";
import { contains } from "../../reading/syntax/nodes";
import type { Draft } from "../drafts/draft";
import { withCommentsOf } from "../edits/comments";
import type { Edit } from "../edits/edit";
import { changeHeritage } from "../edits/heritage";
import { removeFromList } from "../edits/name-lists";
import { intersectionAt } from "../edits/smallest-types";
import { removeStatement } from "../edits/statements";
import { styleOf } from "../edits/style";

export type TypeUse = ts.TypeReferenceNode | ts.ExpressionWithTypeArguments | ts.ImportTypeNode;

/** The types that take an interface's place at one use. */
export type Replacement = (edit: Edit, use: TypeUse, declaration: ts.InterfaceDeclaration, draft: Draft) => string[];

/** Replaces every use of an interface, then deletes it with its imports and re-exports. */
export function replaceInterface(draft: Draft, original: ts.InterfaceDeclaration, replacement: Replacement): Draft {
  const declaration = draft.locate(original);
  if (!declaration) return draft;
  if (hasModifier(declaration, ts.SyntaxKind.DefaultKeyword))
    throw new Refusal(`${declaration.name.text} is its module's default export`, declaration);
  const contract = contractFor(draft.model, declaration);
  const containers = unique(namesFor(draft.model, contract).map(nodeAroundName)).filter(
    (h) => !contains(declaration, h),
  );
  const uses = containers.filter((container) => !isImportOrExport(container)).map(asUse);
  if (uses.length === 0) return draft.step((edit) => remove(edit, contract, containers));

  // A use among the type arguments of another waits for the next round.
  const outermost = uses.filter((use) => !uses.some((other) => other !== use && contains(other, use)));
  const next = draft.step((edit) => {
    const partsAt = (use: TypeUse): string[] => replacement(edit, use, declaration, draft);
    for (const [parent, siblings] of groupBy(outermost, (use) => use.parent)) {
      if (ts.isHeritageClause(parent)) changeHeritage(edit, parent.parent, siblings, siblings.flatMap(partsAt));
      else for (const use of siblings) edit.replace(use, withCommentsOf(use, intersectionAt(use, partsAt(use))));
    }
  });
  if (next === draft) throw new Refusal(`${contract.name} cannot be replaced here`, outermost[0] ?? declaration);
  return replaceInterface(next, declaration, replacement);
}

function asUse(container: ts.Node): TypeUse {
  if (
    ts.isTypeReferenceNode(container) ||
    ts.isExpressionWithTypeArguments(container) ||
    ts.isImportTypeNode(container)
  )
    return container;
  throw new Refusal("Only a name can stand here", container);
}

function remove(edit: Edit, { name, declaration }: Contract, links: readonly ts.Node[]): void {
  const whole: ts.Node[] = [declaration];
  for (const [list, specifiers] of groupBy(links, (link) => link.parent)) {
    if (!ts.isNamedImports(list) && !ts.isNamedExports(list))
      throw new Refusal(`${name} is a module's default export`, specifiers[0] ?? list);
    const elements: readonly ts.Node[] = list.elements;
    const statement = ts.isNamedImports(list) ? list.parent.parent : list.parent;
    const isAll = elements.length === specifiers.length && !(ts.isNamedImports(list) && list.parent.name);
    const isErased =
      !edit.model.program.getCompilerOptions().verbatimModuleSyntax || /^\w+ type\b/.test(statement.getText());
    if (isAll && isErased) whole.push(statement);
    else edit.apply(list.getSourceFile(), removeFromList(list, new Set(specifiers)));
  }
  for (const [file, statements] of groupBy(whole, (statement) => statement.getSourceFile())) {
    const exportsMore = file.statements.some(
      (other) => !statements.includes(other) && /^export\b/.test(other.getText()),
    );
    const [first] = statements;
    const mustStayModule =
      ts.isExternalModule(file) && !exportsMore && first?.parent === file && /^export\b/.test(first.getText());
    for (const statement of statements)
      removeStatement(
        edit,
        statement,
        mustStayModule && statement === first ? `export {}${styleOf(file).semicolon}` : "",
      );
  }
  if (isExported(edit.model, declaration))
    edit.note(`The exported ${name} is gone. Code outside the project that names it will not compile.`);
}
