import ts from "typescript";
import { unique } from "../../basics/collections";
import { contractNamedBy, membersOf, type TypeReference } from "../../contracts/contracts";
import type { ImplementerNode } from "../../contracts/implementers";
import { SmallestTypes, instanceOf } from "../../edits/smallest-types";
import type { Edit } from "../../edits/edit";
import { changeHeritage } from "../../edits/heritage";
import { deleteMembers } from "../../refactoring-steps/delete-members";
import { lostBy, outsideOwnType, type Planned } from "./consequences";

/** Deletes the members, and makes each implementer declare what it has left. */
export function writeRemovals(edit: Edit, removals: readonly Planned[]): void {
  const deleted = unique(removals.flatMap(({ deleted: stubs, noops }) => [...stubs, ...noops]));
  deleteMembers(edit, deleted);
  for (const node of unique(removals.flatMap(({ lacking }) => lacking)))
    redeclare(edit, node, new Set(removals.filter(({ lacking }) => lacking.includes(node)).flatMap(lostBy)));
}

function redeclare(edit: Edit, node: ImplementerNode, lost: ReadonlySet<string>): void {
  const { model } = edit;
  const remainsOf = (reference: TypeReference): string[] | undefined => {
    const contract = contractNamedBy(model, reference);
    const names = contract ? [...membersOf(model, contract).values()] : [];
    if (!contract || !names.some(({ name, optional }) => lost.has(name) && !optional)) return undefined;
    const types = new SmallestTypes(model, edit.imports, reference, [instanceOf(contract, reference)]);
    const kept = names.map(({ name }) => name).filter((name) => !lost.has(name));
    const named = kept.filter((name) => types.hasNamedType(name, lost));
    const declared = ts.isClassLike(node) && named.length > 0 ? named : kept;
    return declared.length > 0 ? types.promising(new Set(declared), lost).write() : [];
  };

  if (ts.isObjectLiteralExpression(node)) {
    const { type } = outsideOwnType(node) as Partial<ts.SatisfiesExpression>;
    const remains = type && ts.isTypeReferenceNode(type) && remainsOf(type);
    if (type && remains) edit.replace(type, remains.join(" & ") || "object");
    return;
  }
  if (!ts.isClassLike(node)) return;
  const clause = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ImplementsKeyword);
  const changed = (clause?.types ?? [])
    .map((reference) => ({ reference, remains: remainsOf(reference) }))
    .filter(({ remains }) => remains);
  const removed = changed.map(({ reference }) => reference);
  if (removed.length > 0)
    changeHeritage(
      edit,
      node,
      removed,
      changed.flatMap(({ remains }) => remains ?? []),
    );
}
