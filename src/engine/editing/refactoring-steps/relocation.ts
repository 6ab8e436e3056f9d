// Finds declarations again after a step has changed the program.
import ts from "typescript";
import { contractFor } from "../../analysis/uses/declarations-at";
import type { Contract } from "../../reading/contracts/contracts";
import { spellingsOf, type ContractDeclaration } from "../../reading/syntax/file-index";
import { memberName } from "../../reading/syntax/names";
import type { Draft } from "../drafts/draft";

/** What a node has become in a later draft, where no step has removed it. */
export function relocate<N extends ts.Node>(draft: Draft, node: N): N {
  const found = draft.locate(node);
  if (!found) throw new Error("A step removed a declaration that the next one needs");
  return found;
}

/** The contract of a declaration from an earlier draft. */
export function contractIn(draft: Draft, declaration: ContractDeclaration): Contract {
  return contractFor(draft.model, relocate(draft, declaration));
}

/** The declaration that a step has added to a file under a fresh name. */
export function declaredIn(draft: Draft, { fileName }: ts.SourceFile, name: string): ts.Node {
  const file = draft.model.program.getSourceFile(fileName);
  const spelling =
    file && spellingsOf(file, name).find(({ parent }) => ts.isStatement(parent) && memberName(parent) === name);
  if (!spelling) throw new Error(`No step has declared ${name}`);
  return spelling.parent;
}
