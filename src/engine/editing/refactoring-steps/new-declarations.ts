import ts from "typescript";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import { isExported } from "../../reading/program/symbols";
import { spellingsOf } from "../../reading/syntax/file-index";
import { memberName } from "../../reading/syntax/names";
import type { Draft } from "../drafts/draft";

/** Whether to export a function that goes beside a type, and that nothing calls yet. */
export function exportsUncalled(model: Model, type: ts.Node): boolean {
  if (isExported(model, type)) return true;
  if (!model.program.getCompilerOptions().noUnusedLocals) return false;
  if (ts.findAncestor(type, ts.isBlock))
    throw new Refusal("Nothing would use the new local function, which 'noUnusedLocals' forbids", type);
  return ts.isExternalModule(type.getSourceFile());
}

/** The declaration that a step has added to a file under a fresh name. */
export function declaredIn(draft: Draft, { fileName }: ts.SourceFile, name: string): ts.Node {
  const file = draft.model.program.getSourceFile(fileName);
  const spelling =
    file && spellingsOf(file, name).find(({ parent }) => ts.isStatement(parent) && memberName(parent) === name);
  if (!spelling) throw new Error(`No step has declared ${name}`);
  return spelling.parent;
}
