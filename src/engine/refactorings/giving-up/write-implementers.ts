import ts from "typescript";
import { unique } from "../../basics/collections";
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
  type Contract,
  type TypeReference,
} from "../../contracts/contracts";
import { classesImplementing, declarationsIn, ownDeclarations } from "../../contracts/implementers";
import { instanceOf, instancesAbove } from "../../edits/smallest-types";
import type { Draft } from "../../drafts/draft";
import type { Edit } from "../../edits/edit";
import { changeHeritage } from "../../edits/heritage";
import { addOverrideKeyword, removeModifier } from "../../edits/modifiers";
import { nameAt } from "../../edits/transplant";
import { angled } from "../../edits/type-parameters";
import type { Model } from "../../program/model";
import { deleteMembers } from "../../refactoring-steps/delete-members";
import { relocate } from "../../refactoring-steps/single-target";
import type { ContractDeclaration } from "../../syntax/file-index";
import { modifierOf } from "../../syntax/nodes";
import { heirsKeeping, membersHeldBy, stillPromises, type Part } from "./parts";
import type { Plan } from "./plan";
import { isImplied, spellPart } from "./write-types";

/** Deletes the stubs and what demanded them, and makes each type say which capabilities it has. */
export function writeImplementers(edit: Edit, draft: Draft, start: Model, { parts, keepsOptional }: Plan): void {
  const deleted = unique(parts.flatMap((part) => [...part.deleted]));
  const located = deleted.map((member) => relocate(draft, member));
  if (keepsOptional) for (const member of located) makeOptional(edit, member);
  else deleteMembers(edit, located);

  for (const part of parts) {
    for (const node of classesImplementing(start, part.root).filter((one) => start.canEdit(one)))
      settleOverrides(edit, draft, start, node, part, keepsOptional);
  }

  const gains = parts.flatMap((part) => gainersOf(start, part).map((type) => ({ type, part })));
  const cuts = parts.flatMap((part) => part.cuts);
  const ownerOf = (reference: ts.Node): ts.Node | undefined => ts.findAncestor(reference, isContractDeclaration);
  for (const type of unique([...gains.map((gain) => gain.type), ...cuts.flatMap((cut) => ownerOf(cut) ?? [])])) {
    redeclare(
      edit,
      draft,
      relocate(draft, type) as ContractDeclaration,
      gains.filter((gain) => gain.type === type).map(({ part }) => part),
      cuts.filter((cut) => ownerOf(cut) === type).map((cut) => relocate(draft, cut)),
    );
  }
}

/** The topmost classes and interfaces that have a whole capability, and would no longer say so. */
function gainersOf(model: Model, part: Part): ts.Node[] {
  const heirs = heirsKeeping(model, part);
  const hasAll = ({ declaration }: Contract): boolean =>
    ts.isClassLike(declaration) && membersHeldBy(model, part, declaration).length === part.members.length;
  const saysSo = (contract: Contract): boolean =>
    basesOf(model, contract).some(
      (base) =>
        (base === part.declared && !contract.declarations.flatMap(heritageOf).some((one) => part.cuts.includes(one))) ||
        (base !== part.declared &&
          part.members.every((name) => stillPromises(model, part, base, name)) &&
          ancestryOf(model, base).includes(part.root)),
    );
  const promised = (contract: Contract): boolean =>
    part.cuts.length === 0 || (part.declared !== undefined && ancestryOf(model, contract).includes(part.declared));
  const classes = subclassesOf(model, part.root).filter(
    (contract) => hasAll(contract) && promised(contract) && !saysSo(contract) && !model.isInTest(contract.declaration),
  );
  const extendsIt = (heir: Contract): boolean => basesOf(model, heir).some((base) => base === part.declared);
  return [...heirs.filter((heir) => !extendsIt(heir)), ...classes]
    .map(({ declaration }) => declaration)
    .filter((declaration) => model.canEdit(declaration));
}

function redeclare(
  edit: Edit,
  draft: Draft,
  type: ContractDeclaration,
  gained: readonly Part[],
  cuts: readonly TypeReference[],
): void {
  const written = heritageOf(type);
  const isSuperclass = ({ parent }: ts.Node): boolean =>
    ts.isClassLike(type) && ts.isHeritageClause(parent) && parent.token === ts.SyntaxKind.ExtendsKeyword;
  const implied = written.filter(
    (reference) => !isSuperclass(reference) && gained.some((part) => isImplied(edit, draft, part, reference)),
  );
  const added = [
    ...basesLeftBy(edit, cuts, written),
    ...gained.map((part) => spellPart(edit, draft, part, written, type)),
  ];
  if (!ts.isTypeAliasDeclaration(type)) return changeHeritage(edit, type, [...cuts, ...implied], added);
  const kept = aliasParts(type).filter((part) => !cuts.some((cut) => cut === part));
  edit.replace(type.type, [...added, ...kept.map((part) => part.getText())].join(" & ") || "object");
}

/** The bases that a type had only through the capabilities that it stops extending. */
function basesLeftBy(edit: Edit, cuts: readonly TypeReference[], written: readonly TypeReference[]): string[] {
  const { model } = edit;
  const kept = written
    .filter((reference) => !cuts.includes(reference))
    .flatMap((one) => contractNamedBy(model, one) ?? []);
  const known = new Set(kept.flatMap((contract) => ancestryOf(model, contract)));
  return cuts.flatMap((cut) => {
    const capability = contractNamedBy(model, cut);
    const above = capability ? instancesAbove(model, instanceOf(capability, cut)) : [];
    return above
      .filter(({ contract }) => capability && basesOf(model, capability).includes(contract) && !known.has(contract))
      .map(
        ({ contract, args }) => nameAt(edit, contract.declaration, cut, false, capability?.declaration) + angled(args),
      );
  });
}

/** A member whose base is gone overrides nothing. One whose base is no longer abstract may have to say that it does. */
function settleOverrides(
  edit: Edit,
  draft: Draft,
  start: Model,
  node: ts.ClassLikeDeclaration,
  part: Part,
  keepsOptional: boolean,
): void {
  const contract = contractOf(start, node);
  const bases = contract ? ancestryOf(start, contract).slice(1) : [];
  const direct = contract && superclassOf(start, contract)?.declaration;
  const superclasses = direct ? [direct] : bases.map(({ declaration }) => declaration);
  for (const name of part.members) {
    const above = superclasses.filter(ts.isClassLike).flatMap((base) => declarationsIn(start, base, name));
    if (above.length === 0 || above.some((member) => !part.deleted.has(member))) continue;
    for (const member of ownDeclarations(node, name).filter((own) => !part.deleted.has(own))) {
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
