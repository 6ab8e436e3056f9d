import ts from "typescript";
import { groupBy, unique } from "../../basics/collections";
import { quoted } from "../../basics/wording";
import { ancestryOf, contractNamedBy, contractOf, membersOf, type TypeReference } from "../../contracts/contracts";
import { ownDeclarations, type ImplementerNode } from "../../contracts/implementers";
import { startWithComments } from "../../edits/comments";
import { Covers, instanceBeside, instanceOf, instancesAbove, intersectionAt, type Instance } from "../../edits/covers";
import type { Edit } from "../../edits/edit";
import { changeHeritage } from "../../edits/heritage";
import { rangesIn } from "../../edits/members";
import { removeModifier } from "../../edits/modifiers";
import { indentOf } from "../../edits/style";
import { angled } from "../../edits/type-parameters";
import { Refusal } from "../../program/refusal";
import { isExported } from "../../program/symbols";
import { deleteMembers } from "../../refactoring-steps/delete-members";
import { displayName, memberName } from "../../syntax/names";
import { modifierOf } from "../../syntax/nodes";
import { outsideOwnType } from "./consequences";
import { familyOf, superclassesOf, type Removal } from "./losses";
import { lostBy, type Planned } from "./plan";

/** Deletes the members, and makes each implementer declare what it has left. */
export function writeRemovals(edit: Edit, removals: readonly Planned[]): void {
  const deleted = unique(removals.flatMap(({ deleted: stubs, noops }) => [...stubs, ...noops]));
  deleteMembers(edit, deleted);
  for (const node of unique(removals.flatMap(({ losers, winners }) => [...losers, ...winners]))) {
    const lost = new Set(removals.filter(({ losers }) => losers.includes(node)).flatMap(lostBy));
    redeclare(
      edit,
      node,
      lost,
      removals.filter(({ winners }) => winners.some((winner) => winner === node)),
    );
    const own = unique(deleted.filter(({ parent }) => parent === node).flatMap((member) => memberName(member) ?? []));
    const neverHad = removals.some(({ owner, standIns }) => standIns && owner === node);
    if (own.length > 0 && !neverHad && isExported(edit.model, node)) {
      edit.note(
        `The exported ${displayName(node)} no longer has ${quoted(own)}. Code outside the project that relies on that will not compile.`,
      );
    }
  }
  for (const removal of removals) {
    dropOverrideKeywords(edit, removal);
    moveComments(edit, removal);
  }
  const wanted = removals.flatMap((removal) => removal.strengthened.map((client) => ({ client, removal })));
  for (const [client, entries] of groupBy(wanted, (entry) => entry.client)) {
    const known = client.parts.flatMap(({ contract, reference }) =>
      instancesAbove(edit.model, instanceOf(contract, reference)),
    );
    const added = entries.map(({ removal }) => spellCapability(edit, removal, known, client.type));
    edit.replace(client.type, intersectionAt(client.type, unique([client.type.getText(), ...added])));
  }
}

function redeclare(edit: Edit, node: ImplementerNode, lost: ReadonlySet<string>, won: readonly Removal[]): void {
  const { model } = edit;
  const remainsOf = (reference: TypeReference): string[] | undefined => {
    const contract = contractNamedBy(model, reference);
    const names = contract ? [...membersOf(model, contract).values()] : [];
    if (!contract || !names.some(({ name, optional }) => lost.has(name) && !optional)) return undefined;
    const covers = new Covers(model, edit.imports, reference, [instanceOf(contract, reference)]);
    const kept = names.map(({ name }) => name).filter((name) => !lost.has(name));
    const named = kept.filter((name) => covers.hasNamedType(name, lost));
    const declared = ts.isClassLike(node) && named.length > 0 ? named : kept;
    return declared.length > 0 ? covers.cover(new Set(declared), lost).write() : [];
  };

  if (ts.isObjectLiteralExpression(node)) {
    const { type } = outsideOwnType(node) as Partial<ts.SatisfiesExpression>;
    const remains = type && ts.isTypeReferenceNode(type) && remainsOf(type);
    if (type && remains) edit.replace(type, remains.join(" & ") || "object");
    return;
  }
  const clause = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ImplementsKeyword);
  const changed = (clause?.types ?? [])
    .map((reference) => ({ reference, remains: remainsOf(reference) }))
    .filter(({ remains }) => remains);
  const contract = contractOf(model, node);
  const own =
    contract && instancesAbove(model, { contract, args: node.typeParameters?.map(({ name }) => name.text) ?? [] });
  const declaresIt = ({ capability }: Removal): boolean =>
    clause?.types.some((reference) => {
      const named = contractNamedBy(model, reference);
      return named && ancestryOf(model, named).some((base) => base === capability.declared);
    }) ?? false;
  const gained = won
    .filter((removal) => !declaresIt(removal) && model.canEdit(node))
    .map((removal) => spellCapability(edit, removal, own ?? [], node));
  const removed = changed.map(({ reference }) => reference);
  if (removed.length + gained.length > 0)
    changeHeritage(edit, node, removed, [...changed.flatMap(({ remains }) => remains ?? []), ...gained]);
}

function spellCapability(
  edit: Edit,
  { capability, breakdown }: Removal,
  known: readonly Instance[],
  at: ts.Node,
): string {
  const declared = capability.declared ?? breakdown.contract;
  const instance = known.find(({ contract }) => contract === declared) ?? instanceBeside(declared, known);
  const spelling = instance && edit.imports.spell(declared.declaration, at, false, breakdown.contract.declaration);
  if (!spelling) throw new Refusal(`${declared.name} cannot be named here`, at);
  return spelling.use() + angled(instance.args);
}

/** A member whose base is gone overrides nothing. */
function dropOverrideKeywords(edit: Edit, { root, members, deleted }: Removal): void {
  const { model } = edit;
  for (const node of familyOf(model, root)) {
    for (const name of members) {
      const stillInherits = superclassesOf(model, node)
        .slice(1)
        .some((base) => ownDeclarations(base, name).some((above) => !deleted.has(above)));
      for (const member of stillInherits ? [] : ownDeclarations(node, name).filter((own) => !deleted.has(own))) {
        removeModifier(edit, member, ts.SyntaxKind.OverrideKeyword);
      }
    }
  }
}

/** The comment on a base class's member documents the member, so it goes with it to the interface. */
function moveComments(edit: Edit, { root, deleted, capability, winners }: Removal): void {
  if (
    !capability.declared ||
    !ts.isClassLike(root) ||
    (winners.length === 0 && !modifierOf(root, ts.SyntaxKind.AbstractKeyword))
  )
    return;
  const ranges = rangesIn(root);
  for (const member of [...deleted].filter(({ parent }) => parent === root)) {
    const comment = root.getSourceFile().text.slice(ranges.get(member)?.start, member.getStart());
    const [twin] = membersOf(edit.model, capability.declared).get(memberName(member) ?? "")?.declarations ?? [];
    if (!comment || !twin || !edit.model.canEdit(twin) || startWithComments(twin) < twin.getStart()) continue;
    edit.insert(
      twin.getSourceFile(),
      twin.getStart(),
      comment.replaceAll(`\n${indentOf(member)}`, `\n${indentOf(twin)}`),
    );
  }
}
