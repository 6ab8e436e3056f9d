// Deletes the stubs and the signatures that required them, and updates each type's `extends` and `implements`.
import ts from "typescript";
import { append, unique } from "../../../basics/collections";
import {
  aliasParts,
  ancestryOf,
  basesOf,
  contractNamedBy,
  contractOf,
  heritageOf,
  isContractDeclaration,
  subclassesOf,
  superclassOf,
  typeOfContract,
  type Contract,
  type TypeReference,
} from "../../../reading/contracts/contracts";
import { classesImplementing, declarationsIn, ownDeclarations } from "../../../reading/contracts/implementers";
import { cached, type Model } from "../../../reading/program/model";
import { isExported } from "../../../reading/program/symbols";
import { modifierOf } from "../../../reading/syntax/declarations";
import type { ContractDeclaration } from "../../../reading/syntax/file-index";
import { contains } from "../../../reading/syntax/nodes";
import type { Edit } from "../../edits/edit";
import { changeHeritage } from "../../edits/heritage";
import { addOverrideKeyword, removeModifier } from "../../edits/modifiers";
import { removeStatement } from "../../edits/statements";
import { deleteMembers } from "../../refactoring-steps/delete-members";
import { releaseTagOf } from "../../refactoring-steps/release-tags";
import { relocate } from "../../refactoring-steps/relocation";
import { ableSubtypesOf, contractKeeps, hasAll, type Move } from "../move";
import { ownDeclarationsOf } from "../stub-obstacles";
import { isImplied, remainsOf, spellCapability } from "./annotations";
import { contractNow, type NamedRemoval, type WriteContext } from "./context";

export function writeImplementers(context: WriteContext): void {
  const { edit, draft, start, removals, keepsOptional } = context;
  const isMoved = ({ whole }: NamedRemoval, member: ts.Node): boolean =>
    whole?.declarations.some((one) => contains(one, member)) === true;
  const deleted = unique(
    removals.flatMap((removal) => [...removal.move.deleted].filter((member) => !isMoved(removal, member))),
  );
  const located = deleted.map((member) => relocate(draft, member));
  // A file's copy of a conversion is written in this same step, so its error class looks unused and must be spared.
  const thrown = removals
    .flatMap(({ errorNeeds, uses }) => (uses.checked.length > 0 ? errorNeeds : []))
    .map((declaration) => relocate(draft, declaration));
  if (keepsOptional) for (const member of located) makeOptional(edit, member);
  else deleteMembers(edit, located, [], thrown);
  for (const test of unique(removals.flatMap(({ tests }) => tests))) removeStatement(edit, relocate(draft, test));

  const gains = new Map<ContractDeclaration, NamedRemoval[]>();
  const losses = new Map<ContractDeclaration, NamedRemoval[]>();
  for (const removal of removals) {
    const { move, whole } = removal;
    const classes = classesImplementing(start, move.contract).filter((node) => start.canEdit(node));
    for (const node of classes) updateOverrides(context, node, move);
    const dropping = move.dropped.flatMap((reference) => ts.findAncestor(reference, isContractDeclaration) ?? []);
    for (const type of whole ? classes.filter((node) => !hasAll(start, move, node)) : dropping)
      append(losses, type, removal);
    for (const type of whole
      ? classes.filter((node) => addsToSuperclass(start, move, node))
      : typesGaining(start, move, keepsOptional))
      append(gains, type, removal);
  }
  for (const type of unique([...gains.keys(), ...losses.keys()]))
    rewriteHeritage(context, relocate(draft, type), gains.get(type) ?? [], losses.get(type) ?? []);
}

/** Whether a class has a capability that its superclass lacks, and has no `implements` to say so. */
function addsToSuperclass(model: Model, move: Move, node: ts.ClassLikeDeclaration): boolean {
  const contract = contractOf(model, node);
  const parent = contract && superclassOf(model, contract)?.declaration;
  return (
    parent !== undefined &&
    ts.isClassLike(parent) &&
    heritageOf(node).length === 1 &&
    hasAll(model, move, node) &&
    !hasAll(model, move, parent)
  );
}

/** The topmost classes and interfaces that have the whole capability, and would no longer inherit it. */
function typesGaining(model: Model, move: Move, keepsOptional: boolean): ContractDeclaration[] {
  const stubbing = move.members.flatMap(({ kept }) => [...kept.keys()]).map(({ owner }) => owner);
  const isAble = ({ declaration }: Contract): boolean =>
    ts.isClassLike(declaration) && hasAll(model, move, declaration) && !stubbing.includes(declaration);
  const saysSo = (type: Contract): boolean =>
    basesOf(model, type).some(
      (base) =>
        ancestryOf(model, base).includes(move.contract) &&
        move.names.every((name) => contractKeeps(model, move, base, name)),
    ) ||
    (move.declared !== undefined && move.declared !== move.contract && ancestryOf(model, type).includes(move.declared));
  const required = move.names.flatMap((name) => ownDeclarationsOf(model, move.contract, name));
  // `stripInternal` removes an `@internal` interface from the published declarations, so no public class may name it.
  const isInternal = (node: ts.Node): boolean => releaseTagOf(node) === "@internal";
  const canName = ({ declaration }: Contract): boolean =>
    !required.every(isInternal) || isInternal(declaration) || !isExported(model, declaration);
  const classes = subclassesOf(model, move.contract).filter(
    (type) =>
      isAble(type) &&
      !saysSo(type) &&
      !model.isInTest(type.declaration) &&
      (keepsOptional || !breaksItsContract(model, type)),
  );
  return [...ableSubtypesOf(model, move), ...classes.filter(canName)]
    .map(({ declaration }) => declaration)
    .filter((node) => model.canEdit(node));
}

/** An `implements` would repeat the error of a class that does not fit its bases. */
const breaksItsContract = cached((model, contract: Contract): boolean =>
  heritageOf(contract.declaration).some(
    (base) => !model.checker.isTypeAssignableTo(typeOfContract(model, contract), model.checker.getTypeAtLocation(base)),
  ),
);

function rewriteHeritage(
  context: WriteContext,
  type: ContractDeclaration,
  gained: readonly NamedRemoval[],
  lost: readonly NamedRemoval[],
): void {
  const { edit } = context;
  const { model } = edit;
  const written = heritageOf(type);
  const own = written.filter(
    ({ parent }) =>
      !(ts.isClassLike(type) && ts.isHeritageClause(parent) && parent.token === ts.SyntaxKind.ExtendsKeyword),
  );
  const lostBy = (reference: TypeReference): NamedRemoval[] =>
    lost.filter(({ whole, move }) =>
      [whole, move.declared].some((one) => one && contractNow(context, one) === contractNamedBy(model, reference)),
    );
  const dropped = own.filter((reference) => lostBy(reference).length > 0);
  const kept = written
    .filter((reference) => !dropped.includes(reference))
    .flatMap((reference) => contractNamedBy(model, reference) ?? []);
  const known = kept.flatMap((contract) => ancestryOf(model, contract)).map(({ name }) => name);
  const remains = dropped
    .flatMap((reference) => remainsOf(context, reference, lostBy(reference)))
    .filter((text) => text !== "object" && !known.includes(text));
  const implied = own.filter((reference) => gained.some((removal) => isImplied(context, removal, reference)));
  const added = unique([...remains, ...gained.map((removal) => spellCapability(context, removal, written, type))]);
  if (added.length + dropped.length === 0) return;
  if (!ts.isTypeAliasDeclaration(type)) return changeHeritage(edit, type, [...dropped, ...implied], added);
  const parts = aliasParts(type).filter((part) => !dropped.some((reference) => reference === part));
  edit.replace(type.type, [...added, ...parts.map((part) => part.getText())].join(" & ") || "object");
}

/** Removes `override` where the base member is gone, and adds it where the base member is no longer abstract. */
function updateOverrides(
  { edit, draft, start, keepsOptional }: WriteContext,
  node: ts.ClassLikeDeclaration,
  move: Move,
): void {
  const contract = contractOf(start, node);
  const direct = contract && superclassOf(start, contract);
  const bases = direct ? [direct] : contract ? ancestryOf(start, contract).slice(1) : [];
  const superclasses = bases.map(({ declaration }) => declaration).filter(ts.isClassLike);
  for (const name of move.names) {
    const above = superclasses.flatMap((base) => declarationsIn(start, base, name));
    if (above.length === 0 || above.some((member) => !move.deleted.has(member))) continue;
    for (const member of ownDeclarations(node, name).filter((own) => !move.deleted.has(own))) {
      if (!keepsOptional) removeModifier(edit, relocate(draft, member), ts.SyntaxKind.OverrideKeyword);
      else if (start.program.getCompilerOptions().noImplicitOverride) addOverrideKeyword(edit, relocate(draft, member));
    }
  }
}

function makeOptional(edit: Edit, member: ts.Declaration): void {
  edit.insert(member.getSourceFile(), ts.getNameOfDeclaration(member)?.end ?? member.end, "?");
  const keyword = modifierOf(member, ts.SyntaxKind.AbstractKeyword);
  // Without `declare`, a class's property is a field, which would be emitted.
  if (keyword && ts.isPropertyDeclaration(member)) edit.replace(keyword, "declare");
  else removeModifier(edit, member, ts.SyntaxKind.AbstractKeyword);
}
