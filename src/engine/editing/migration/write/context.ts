import ts from "typescript";
import { contractFor } from "../../../analysis/uses/declarations-at";
import type { Contract } from "../../../reading/contracts/contracts";
import type { Model } from "../../../reading/program/model";
import type { ContractDeclaration } from "../../../reading/syntax/file-index";
import type { Draft } from "../../drafts/draft";
import type { Edit } from "../../edits/edit";
import { contractIn, declaredIn, relocate } from "../../refactoring-steps/relocation";
import type { Removal } from "../removal";

/** A removal with its final name and the user's choices. */
export interface NamedRemoval extends Removal {
  readonly name: string;
  readonly isChosen?: boolean;
  /** The type whose name stays for the whole. Without one, the contract's name stays for the core. */
  readonly whole: Contract | undefined;
}

/** What the writers of one step share. The removals' nodes are those of `start`. */
export interface WriteContext {
  readonly edit: Edit;
  readonly draft: Draft;
  readonly start: Model;
  readonly removals: readonly NamedRemoval[];
  readonly keepsOptional: boolean;
}

/** A removal's interface, in a draft that has it. */
export function interfaceOf({ draft }: WriteContext, { move, name }: NamedRemoval): Contract {
  const { declared, contract } = move;
  const node = declared
    ? relocate(draft, declared.declaration)
    : declaredIn(draft, contract.declaration.getSourceFile(), name);
  return contractFor(draft.model, node as ContractDeclaration);
}

export function contractNow({ draft }: WriteContext, { declaration }: Contract): Contract {
  return contractIn(draft, declaration);
}

/** Whether a node of `start` is inside deleted code, and so must not be edited. */
export function isInDeleted({ removals }: WriteContext, node: ts.Node): boolean {
  const isGone = (outer: ts.Node): boolean =>
    removals.some(({ move, tests }) => move.deleted.has(outer as ts.Declaration) || tests.includes(outer));
  return ts.findAncestor(node, isGone) !== undefined;
}
