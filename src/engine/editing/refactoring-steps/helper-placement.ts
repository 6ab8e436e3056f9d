// Where guards, conversions and other new functions are declared, and where they are exported.
import ts from "typescript";
import { best } from "../../basics/collections";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import { isExported } from "../../reading/program/symbols";
import { hasModifier, topStatementOf } from "../../reading/syntax/declarations";
import { exportValueBeside } from "../edits/barrels";
import type { Edit } from "../edits/edit";
import { indentOf } from "../edits/lines";
import { docCommentWith, releaseTagOf } from "./release-tags";

export interface Helper {
  readonly name: string;
  readonly isExported: boolean;
  /** `start` is `function name`, with any `export`. */
  text(anchor: ts.Node, start: string): string;
}

export interface Placement {
  /** The statement that they go below. */
  readonly anchor: ts.Node;
  /** The type that they are about. The exported ones take its release tag. */
  readonly capability: ts.Node;
  /** The barrels that re-export this declaration re-export them too. Defaults to the capability. */
  readonly sibling?: ts.Node;
  /** The modules that they import. */
  readonly loads?: readonly ts.SourceFile[];
}

export function placeHelpers(edit: Edit, helpers: readonly Helper[], placement: Placement): void {
  const { anchor, capability, sibling = capability, loads } = placement;
  const file = anchor.getSourceFile();
  const tag = releaseTagOf(topStatementOf(capability));
  // With `stripInternal`, a barrel's declarations would name a function that is not there.
  const isStripped = tag === "@internal" && releaseTagOf(topStatementOf(sibling)) !== tag;
  for (const helper of helpers) {
    const { name, isExported } = helper;
    if (isExported && !isStripped) exportValueBeside(edit, sibling, name, file, loads);
    const comment = docCommentWith(isExported ? tag : undefined, file, indentOf(anchor));
    edit.insertBelow(anchor, comment + helper.text(anchor, `${isExported ? "export " : ""}function ${name}`));
  }
}

/** The statement to insert below: the one around the last of these types that the file declares. */
export function anchorAmong(types: readonly ts.Node[], file: ts.SourceFile, capability?: ts.Node): ts.Node | undefined {
  const last = best(
    types.filter((type) => type.getSourceFile() === file),
    (type) => type.end,
  );
  return last && statementAround(last, capability ?? last);
}

/**
 * The statement around a node that a new function can follow. It is at the top level, since a function would make a
 * types-only namespace emit code, unless `type` is local to a namespace or function.
 */
export function statementAround(node: ts.Node, type: ts.Node): ts.Node {
  const scope =
    ts.isModuleBlock(type.parent) &&
    !hasModifier(type, ts.SyntaxKind.ExportKeyword) &&
    !type.getSourceFile().isDeclarationFile
      ? type.parent
      : ts.findAncestor(type.parent, ts.isBlock);
  return ts.findAncestor(node, ({ parent }) => parent === scope || ts.isSourceFile(parent)) ?? node;
}

/** Whether to export a function that goes beside a type, and that nothing calls yet. */
export function exportsUncalled(model: Model, type: ts.Node): boolean {
  if (isExported(model, type)) return true;
  if (!model.program.getCompilerOptions().noUnusedLocals) return false;
  if (ts.findAncestor(type, ts.isBlock))
    throw new Refusal("Nothing would use the new local function, which 'noUnusedLocals' forbids", type);
  return ts.isExternalModule(type.getSourceFile());
}
