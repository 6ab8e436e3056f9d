import ts from "typescript";
import { groupBy, unique } from "../../basics/collections";
import { ancestryOf, contractNamedBy, membersOf, type TypeReference } from "../../contracts/contracts";
import { withCommentsOf } from "../../edits/comments";
import { instanceBeside, instanceOf, instancesAbove, intersectionAt } from "../../edits/smallest-types";
import type { Draft } from "../../drafts/draft";
import type { Edit } from "../../edits/edit";
import { quote } from "../../edits/style";
import { nameAt } from "../../edits/transplant";
import { angled } from "../../edits/type-parameters";
import type { Model } from "../../program/model";
import { spellingsInProject } from "../../program/references";
import { isExported } from "../../program/symbols";
import { relocate } from "../../refactoring-steps/single-target";
import type { ContractDeclaration } from "../../syntax/file-index";
import { qualifiedName } from "../../syntax/names";
import { isPrivate } from "../../syntax/nodes";
import { contractFor } from "../../uses/declarations-at";
import { stillPromises, type Part } from "./parts";
import type { StrongerSlot } from "./stronger-slots";
import { MemberStays } from "./uses";
import { interfaceOf } from "./write-helpers";

/** The members of a part that a type has to promise. */
export interface Share {
  readonly part: Part;
  readonly members: readonly string[];
}

/** A part's interface at a place, with the type arguments that `written`, a mention of its contract or an heir, gives. */
export function spellPart(
  edit: Edit,
  draft: Draft,
  part: Part,
  written: readonly TypeReference[],
  at: ts.Node,
): string {
  const { model } = edit;
  const root = contractFor(model, relocate(draft, part.root.declaration));
  const capability = contractFor(model, interfaceOf(draft, part) as ContractDeclaration);
  const known = written.flatMap((reference) => {
    const contract = contractNamedBy(model, reference);
    return contract ? instancesAbove(model, instanceOf(contract, reference)) : [];
  });
  const base = known.filter(({ contract }) => contract === root);
  const instance =
    known.find(({ contract }) => contract === capability) ??
    (part.declared ? instanceBeside(capability, known) : base[0]);
  if (!instance && capability.declaration.typeParameters)
    throw new MemberStays(part.departures, `The type arguments of ${part.name} cannot be told here`, at);
  return nameAt(edit, capability.declaration, at, false, root.declaration) + angled(instance?.args ?? []);
}

export function isWhole({ part, members }: Share): boolean {
  return members.length === part.members.length;
}

export function spellShare(
  edit: Edit,
  draft: Draft,
  share: Share,
  written: readonly TypeReference[],
  at: ts.Node,
): string {
  const name = spellPart(edit, draft, share.part, written, at);
  const keys = share.members.map((member) => quote(at.getSourceFile(), member)).join(" | ");
  return isWhole(share) ? name : `Pick<${name}, ${keys}>`;
}

/** The types whose intersection is `type` with some shares on top. A capability stands for its contract too. */
export function strongerTypes(edit: Edit, draft: Draft, type: ts.TypeNode, shares: readonly Share[]): string[] {
  const present = ts.isIntersectionTypeNode(type) ? [...type.types] : [type];
  const references = present.filter(ts.isTypeReferenceNode);
  const whole = shares.filter(isWhole);
  const added = shares.map((share) => spellShare(edit, draft, share, references, type));
  const kept = present.filter(
    (one) => !ts.isTypeReferenceNode(one) || !whole.some(({ part }) => isImplied(edit, draft, part, one)),
  );
  return unique([...kept.map((one) => one.getText()), ...added]);
}

/** Whether a part's interface extends the type that a mention names. */
export function isImplied({ model }: Edit, draft: Draft, part: Part, reference: TypeReference): boolean {
  const named = contractNamedBy(model, reference);
  const capability = contractFor(model, interfaceOf(draft, part) as ContractDeclaration);
  return named !== undefined && ancestryOf(model, capability).includes(named);
}

export function writeStrongerSlots(edit: Edit, draft: Draft, slots: readonly StrongerSlot[]): void {
  for (const [{ slot, type }, own] of groupBy(slots, ({ client }) => client)) {
    const located = relocate(draft, type);
    const shares = own.map(({ part }) => ({ part, members: part.members }));
    edit.replace(
      located,
      withCommentsOf(located, intersectionAt(located, strongerTypes(edit, draft, located, shares))),
    );
    const member = ts.findAncestor(slot, ts.isClassElement);
    const isHidden = member && !ts.isConstructorDeclaration(member) && isPrivate(member);
    if (ts.isParameter(slot) && !isHidden && isExported(edit.model, relocate(draft, slot)))
      edit.remarks.changedExports.push(qualifiedName(slot.parent).replace(/\.constructor$/, ""));
  }
}

/** `Store["put"]` and `Pick<Store, "put">` look in the capability from now on. */
export function writeTypeLookups(edit: Edit, draft: Draft, start: Model, parts: readonly Part[]): void {
  const lookups = parts.flatMap((part) =>
    part.members.flatMap((name) =>
      spellingsInProject(start, name).flatMap(({ parent }) => {
        const type = ts.isLiteralTypeNode(parent) ? typeLookedInto(parent) : undefined;
        const contract = type && start.canEdit(type) && contractNamedBy(start, type);
        const isHeir =
          contract && ancestryOf(start, contract).includes(part.root) && membersOf(start, contract).has(name);
        return isHeir && !stillPromises(start, part, contract, name) ? [{ type, part }] : [];
      }),
    ),
  );
  for (const [type, own] of groupBy(lookups, (lookup) => lookup.type)) {
    const located = relocate(draft, type);
    const shares = unique(own.map(({ part }) => part)).map((part) => ({ part, members: part.members }));
    edit.replace(located, intersectionAt(located, strongerTypes(edit, draft, located, shares)));
  }
}

function typeLookedInto(key: ts.TypeNode): ts.TypeReferenceNode | undefined {
  const { parent } = ts.isUnionTypeNode(key.parent) ? key.parent : key;
  const isPick = ts.isTypeReferenceNode(parent) && parent.typeName.getText() === "Pick";
  const type = ts.isIndexedAccessTypeNode(parent) ? parent.objectType : isPick ? parent.typeArguments?.[0] : undefined;
  return type && ts.isTypeReferenceNode(type) ? type : undefined;
}

/** `{@link Store.put}` becomes `{@link Writable.put}`. */
export function writeDocLinks(edit: Edit, parts: readonly Part[]): void {
  const targets = new Map(
    parts.flatMap(({ root, name, members, cuts }) =>
      cuts.length > 0 ? [] : members.map((member) => [`${root.name}.${member}`, name] as const),
    ),
  );
  for (const file of edit.model.files.filter((one) => one.text.includes("{@") && edit.model.canEdit(one))) {
    for (const match of file.text.matchAll(/(?<=\{@(?:link\w*|inheritDoc)\s+)([\w$]+)[.#]([\w$]+)/g)) {
      const [, type = "", member] = match;
      const name = targets.get(`${type}.${member}`);
      if (name) edit.replaceRange(file, match.index, match.index + type.length, name);
    }
  }
}
