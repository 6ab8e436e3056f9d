import ts from "typescript";
import { unique } from "../../basics/collections";
import { cached, type Model } from "../program/model";
import { acrossFiles } from "../program/project-tables";
import { aliasesOf } from "../program/references";
import { leavesOf, leavesOfNew, shapeKey, typeParameterNamed, type Shape, type Slot } from "../program/shapes";
import { initializerOf } from "../program/symbols";
import { indexOf } from "../syntax/file-index";
import { displayName } from "../syntax/names";
import { descendants } from "../syntax/nodes";
import { contractNamedBy, membersOf, type Contract } from "./contracts";

/** A parameter, variable, field or result that is declared as a contract, or as an intersection of contracts. */
export interface Client {
  readonly slot: Slot;
  readonly name: string;
  /** The part of the annotation that names the contract: the `Stream` of `Stream[] | undefined`. */
  readonly type: ts.TypeNode;
  readonly shape: Shape;
  readonly parts: readonly { readonly reference: ts.TypeReferenceNode; readonly contract: Contract }[];
}

export function annotationOf(slot: ts.Node): ts.TypeNode | undefined {
  const holdsValue =
    ts.isParameter(slot) ||
    ts.isVariableDeclaration(slot) ||
    ts.isPropertyDeclaration(slot) ||
    ts.isPropertySignature(slot) ||
    ts.isFunctionLike(slot);
  return holdsValue ? slot.type : undefined;
}

export const clientsIn = cached((model, slot: Slot): Client[] => {
  const annotation = annotationOf(slot);
  const made = initializerOf(slot);
  const all = annotation
    ? leavesOf(model, annotation)
    : made && ts.isNewExpression(made)
      ? leavesOfNew(model, made)
      : [];
  const leaves = all.filter(({ node }) => !isPrimitive(node));
  return leaves.flatMap(({ node: written, shape }) => {
    const node = constraintStandingFor(model, slot, written) ?? written;
    // In a union of object types, members tell the alternatives apart, so each is needed as it stands.
    if (leaves.some((other) => other.node !== written && shapeKey(other.shape) === shapeKey(shape))) return [];
    const parts = (ts.isIntersectionTypeNode(node) ? node.types : [node]).map((reference) => {
      const contract = ts.isTypeReferenceNode(reference) && contractNamedBy(model, reference);
      return contract ? { reference, contract } : undefined;
    });
    return parts.every((part) => part !== undefined)
      ? [{ slot, name: displayName(slot), type: node, shape, parts }]
      : [];
  });
});

/** The `Stream` of `<T extends Stream>(stream: T)`, where `T` says no more than "the same again" in the result. */
function constraintStandingFor(model: Model, slot: Slot, type: ts.TypeNode): ts.TypeNode | undefined {
  const generic = ts.isParameter(slot) ? typeParameterNamed(model, type) : undefined;
  if (!generic?.constraint || !ts.isParameter(slot) || generic.parent !== slot.parent) return undefined;
  const results = slot.parent.type ? leavesOf(model, slot.parent.type).map((leaf) => leaf.node) : [];
  const mentions = descendants(slot.parent, ts.isTypeReferenceNode).filter((r) => r.getText() === generic.name.text);
  return mentions.every((mention) => mention === type || results.includes(mention)) ? generic.constraint : undefined;
}

/** Whether a client's type is the constraint of a type parameter. */
export function isGeneric(client: Client): boolean {
  return ts.isTypeParameterDeclaration(client.type.parent);
}

function isPrimitive(type: ts.TypeNode): boolean {
  return ts.isLiteralTypeNode(type) || ts.isToken(type);
}

export function clientIn(model: Model, slot: Slot, shape: Shape): Client | undefined {
  return clientsIn(model, slot).find((client) => shapeKey(client.shape) === shapeKey(shape));
}

/** The client whose annotation holds a type reference. */
export function clientWith(model: Model, reference: ts.TypeReferenceNode): Client | undefined {
  const container = ts.findAncestor(reference.parent, (node) => !ts.isTypeNode(node) || ts.isFunctionTypeNode(node));
  const signature =
    container && ts.isTypeParameterDeclaration(container) && ts.isFunctionLike(container.parent) && container.parent;
  const slots = signature
    ? signature.parameters
    : container
      ? [(ts.isNewExpression(container) ? container.parent : container) as Slot]
      : [];
  return slots
    .flatMap((slot) => clientsIn(model, slot))
    .find(({ parts }) => parts.some((part) => part.reference === reference));
}

const typeReferencesNamed = acrossFiles((file) => indexOf(file).typeReferences);

/** Every written mention of a contract as a type. */
export const typeReferencesTo = cached((model, contract: Contract): ts.TypeReferenceNode[] => {
  const names = aliasesOf(model, contract.name, contract.declaration);
  for (const name of names) model.note(name);
  return names
    .flatMap((name) => typeReferencesNamed(model, name))
    .filter((reference) => contractNamedBy(model, reference) === contract);
});

export const clientsOf = cached((model, contract: Contract): Client[] =>
  unique(typeReferencesTo(model, contract).flatMap((reference) => clientWith(model, reference) ?? [])),
);

/** The names of the members that a client asks for. */
export const membersAskedBy = cached(
  (model, client: Client): ReadonlySet<string> =>
    new Set(client.parts.flatMap(({ contract }) => [...membersOf(model, contract).keys()])),
);
