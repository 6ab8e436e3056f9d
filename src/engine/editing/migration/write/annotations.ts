// Rewrites the types of clients, literals and lookups for the capabilities that have moved.
import ts from "typescript";
import { Obstacle } from "../../../analysis/proofs/obstacle";
import { append, groupBy, unique } from "../../../basics/collections";
import { clientsOf, clientWith, typeReferencesTo } from "../../../reading/contracts/clients";
import {
  ancestryOf,
  contractNamedBy,
  heritageOf,
  membersOf,
  type Contract,
  type TypeReference,
} from "../../../reading/contracts/contracts";
import { ownDeclarations } from "../../../reading/contracts/implementers";
import { isField } from "../../../reading/program/references";
import { functionOf, isExported } from "../../../reading/program/symbols";
import { isPrivate } from "../../../reading/syntax/declarations";
import { qualifiedName } from "../../../reading/syntax/names";
import { contains, wrapped } from "../../../reading/syntax/nodes";
import { withCommentsOf } from "../../edits/comments";
import type { Edit } from "../../edits/edit";
import { instanceOf } from "../../edits/instances";
import { intersectionAt, SmallestTypes } from "../../edits/smallest-types";
import { nameAt, transplant, type TransplantOptions } from "../../edits/transplant";
import { angled } from "../../edits/type-parameters";
import { relocate } from "../../refactoring-steps/relocation";
import { looksIntoType } from "../keeps";
import { lookupsOf } from "../uses";
import { contractNow, interfaceOf, isInDeleted, type NamedRemoval, type WriteContext } from "./context";

/**
 * A removal's interface as written at a place. Its type arguments come from `written`, mentions of the contract or its
 * subtypes.
 */
export function spellCapability(
  context: WriteContext,
  removal: NamedRemoval,
  written: readonly TypeReference[],
  at: ts.Node,
): string {
  const { edit } = context;
  const [capability, contract] = [interfaceOf(context, removal), contractNow(context, removal.move.contract)];
  const name = nameAt(edit, capability.declaration, at, false, contract.declaration);
  if (!capability.declaration.typeParameters) return name;
  const given =
    typeArgumentsOf(edit, capability, written, at) ??
    (removal.move.declared ? undefined : typeArgumentsOf(edit, contract, written, at));
  if (!given) throw new Obstacle("types", `The type arguments of '${removal.name}' cannot be told here`, at);
  return name + angled(given);
}

/** The type arguments that some references pass up to the base `target`, as written at a place. */
function typeArgumentsOf(
  edit: Edit,
  target: Contract,
  references: readonly TypeReference[],
  at: ts.Node,
  values?: TransplantOptions["values"],
): string[] | undefined {
  const { model } = edit;
  for (const reference of references) {
    const contract = contractNamedBy(model, reference);
    if (!contract || !ancestryOf(model, contract).includes(target)) continue;
    const given = reference.typeArguments ?? [];
    if (contract === target) return given.map((argument) => transplant(edit, argument, at, { values }));
    const parameters = contract.declaration.typeParameters ?? [];
    // Asked only when needed, so that nothing is imported for an argument that is not passed on.
    const get = (name: string): string | undefined => {
      const index = parameters.findIndex((parameter) => parameter.name.text === name);
      const [argument, fallback] = [given[index], parameters[index]?.default];
      return argument
        ? transplant(edit, argument, at, { values })
        : fallback && transplant(edit, fallback, at, { values: { get } });
    };
    return typeArgumentsOf(edit, target, contract.declarations.flatMap(heritageOf), at, { get });
  }
  return undefined;
}

/** Whether a removal's interface extends the type that a mention names. */
export function isImplied(context: WriteContext, removal: NamedRemoval, reference: TypeReference): boolean {
  const named = contractNamedBy(context.edit.model, reference);
  return named !== undefined && ancestryOf(context.edit.model, interfaceOf(context, removal)).includes(named);
}

/** The types that replace a mention of the whole contract once it has `lost` some capabilities. */
export function remainsOf(context: WriteContext, reference: TypeReference, lost: readonly NamedRemoval[]): string[] {
  const { model, imports } = context.edit;
  const contract = contractNamedBy(model, reference) as Contract;
  const banned = new Set(lost.flatMap(({ move }) => move.names));
  const types = new SmallestTypes(model, imports, reference, [instanceOf(contract, reference)]);
  const kept = [...membersOf(model, contract).keys()].filter((name) => !banned.has(name));
  return types.covering(new Set(kept), banned).write();
}

/** The types whose intersection is `type` afterwards, with the capabilities that it has `gained`. */
export function typesFor(context: WriteContext, type: ts.TypeNode, gained: readonly NamedRemoval[]): string[] {
  const { model } = context.edit;
  const present = ts.isIntersectionTypeNode(type) ? [...type.types] : [type];
  const references = present.filter(ts.isTypeReferenceNode);
  const isWholeOf = ({ whole }: NamedRemoval, reference: ts.TypeReferenceNode): boolean =>
    whole !== undefined && contractNamedBy(model, reference) === contractNow(context, whole);
  const added = gained.filter((removal) => !references.some((reference) => isWholeOf(removal, reference)));
  const kept = present.flatMap((one) => {
    if (!ts.isTypeReferenceNode(one)) return [one.getText()];
    const lost = context.removals.filter((removal) => isWholeOf(removal, one) && !gained.includes(removal));
    return lost.length > 0
      ? remainsOf(context, one, lost)
      : added.some((removal) => isImplied(context, removal, one))
        ? []
        : [one.getText()];
  });
  return unique([...kept, ...added.map((removal) => spellCapability(context, removal, references, type))]);
}

export function writeAnnotations(context: WriteContext): void {
  const { edit, draft, start, removals } = context;
  const gains = new Map<ts.TypeNode, NamedRemoval[]>();
  // For each annotation, the literals given to it that keep a capability. It becomes a union that allows each.
  const allows = new Map<ts.TypeNode, { literal: ts.Node; removal: NamedRemoval }[]>();
  const bare = new Map<ts.ObjectLiteralExpression, NamedRemoval[]>();
  for (const removal of removals) {
    for (const { type } of removal.uses.clients) append(gains, type, removal);
    for (const type of removal.whole ? [] : lookupsOf(start, removal.move)) append(gains, type, removal);
    for (const { literal, ownType, client } of removal.literals) {
      if (ownType) append(gains, ownType, removal);
      else if (!client) append(bare, literal, removal);
      if (client) append(allows, client.type, { literal, removal });
    }
  }
  const mentions = unique(removals.flatMap(({ whole }) => whole ?? []))
    .flatMap((whole) => typeReferencesTo(start, whole))
    .filter((mention) => !looksIntoType(mention) && !ts.findAncestor(mention, ts.isTypePredicateNode))
    .map((mention) => clientWith(start, mention)?.type ?? mention);
  const deleted = (type: ts.Node): boolean =>
    isInDeleted(context, type) && !removals.some(({ whole }) => whole && contains(whole.declaration, type));

  for (const type of unique([...gains.keys(), ...allows.keys(), ...mentions]).filter((one) => !deleted(one))) {
    const located = draft.locate(type);
    if (!located || located.getText() !== type.getText()) continue;
    const gained = gains.get(type) ?? [];
    const parts = typesFor(context, located, gained);
    if (parts.join() === "object" && !ts.isParameter(type.parent))
      throw new Obstacle("types", `Nothing of ${type.getText()} would be left for this type`, type);
    const ofLiterals = [...groupBy(allows.get(type) ?? [], ({ literal }) => literal).values()].map((kept) =>
      typesFor(context, located, unique([...gained, ...kept.map(({ removal }) => removal)])),
    );
    const options = unique([parts, ...ofLiterals].map((types) => types.join(" & ")));
    const text = options.length > 1 ? unionAt(located, options) : intersectionAt(located, parts);
    if (text !== located.getText()) edit.replace(located, withCommentsOf(located, text));
  }
  for (const [literal, kept] of bare) keepContext(context, literal, kept);
  recordExports(context);
}

function unionAt({ parent }: ts.TypeNode, options: readonly string[]): string {
  const binds = ts.isArrayTypeNode(parent) || ts.isTypeOperatorNode(parent) || ts.isOptionalTypeNode(parent);
  const union = options.map((one) => (one.includes(" & ") ? `(${one})` : one)).join(" | ");
  return binds ? `(${union})` : union;
}

/** Adds `satisfies`, since a literal's methods got their parameter types from the contract. */
function keepContext(context: WriteContext, literal: ts.ObjectLiteralExpression, kept: readonly NamedRemoval[]): void {
  const members = kept.flatMap(({ move }) => move.names.flatMap((name) => ownDeclarations(literal, name)));
  if (!members.some((member) => functionOf(member)?.parameters.some(({ type }) => !type))) return;
  const located = relocate(context.draft, literal);
  const types = kept.map((removal) => spellCapability(context, removal, [], located));
  context.edit.insertAfter(wrapped(located), ` satisfies ${types.join(" & ")}`);
}

/** The exported functions that ask for more, and the exported values that offer less. */
function recordExports({ edit, start, removals }: WriteContext): void {
  for (const { uses, whole } of removals) {
    const changed = whole ? clientsOf(start, whole).filter((client) => !uses.clients.has(client)) : [...uses.clients];
    for (const { slot } of changed) {
      const member = ts.findAncestor(slot, ts.isClassElement);
      const isHidden =
        isPrivate(slot) && whole ? true : member && !ts.isConstructorDeclaration(member) && isPrivate(member);
      const isAffected = whole ? isField(slot) || !ts.isParameter(slot) : ts.isParameter(slot);
      if (isAffected && !isHidden && isExported(start, slot))
        edit.remarks.changedExports.push(qualifiedName(whole ? slot : slot.parent).replace(/\.constructor$/, ""));
    }
  }
}
