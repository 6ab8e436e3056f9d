// What an edit takes from the code that imports the edited files.
import ts from "typescript";
import { unique } from "../../basics/collections";
import {
  ancestryOf,
  contractOf,
  contractsIn,
  membersOf,
  publicMembersOf,
  subtypesOf,
  type Contract,
  type Member,
} from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { isExported, requiredMembersOf } from "../../reading/program/symbols";
import { isMarkedAbstract } from "../../reading/syntax/declarations";
import { displayName, memberName } from "../../reading/syntax/names";
import { hasBody, walk } from "../../reading/syntax/nodes";
import type { Draft } from "./draft";

export interface Loss {
  /** The exported declaration, as it was. */
  readonly node: ts.Node;
  /** What code has to spell to be broken by it. */
  readonly word: string;
  /** JavaScript can be broken by it too. */
  readonly isValue?: boolean;
}

export function lossesOf(draft: Draft): Loss[] {
  const { model } = draft.project;
  const changed = [...draft.texts.keys()].flatMap((fileName) => model.program.getSourceFile(fileName) ?? []);
  const slots = changed.flatMap(outerDeclarationsIn).filter((node) => isExported(model, node));
  const ofTypes = typeLossesOf(draft, true);
  const lost = new Set(ofTypes.map(({ word }) => word));
  return [...ofTypes, ...slots.flatMap((node) => lossOf(draft, node, lost) ?? [])];
}

/** The members that exported classes and interfaces lose, and the types that can no longer be used as they were. */
export function typeLossesOf(draft: Draft, includesLocal = false): Loss[] {
  const { model } = draft.project;
  const lossesIn = (contract: Contract): Loss[] => {
    const node = contract.declaration;
    const located = draft.locate(node);
    const after = located && displayName(located) === contract.name ? contractOf(draft.model, located) : undefined;
    if (!after) return [{ node, word: contract.name }];

    const members = membersOf(draft.model, after);
    const isWeaker = ({ name, optional }: Member): boolean =>
      members.get(name)?.optional !== optional && members.get(name)?.optional !== false;
    const lost = publicMembersOf(model, contract).filter(isWeaker);
    const bases = ancestryOf(draft.model, after).map(({ name }) => name);
    const leavesBase = lost.length > 0 && ancestryOf(model, contract).some(({ name }) => !bases.includes(name));
    const asksMore = abstractCountOf(after) > abstractCountOf(contract);
    return [...lost.map(({ name }) => name), ...(leavesBase || asksMore ? [contract.name] : [])].map((word) => ({
      node,
      word,
    }));
  };

  const edited = [...draft.texts.keys()]
    .flatMap((fileName) => model.program.getSourceFile(fileName) ?? [])
    .flatMap((file) => contractsIn(model, file))
    .filter((contract) => model.owns(contract.declaration) && lossesIn(contract).length > 0);
  return unique([...edited, ...edited.flatMap((contract) => subtypesOf(model, contract))])
    .filter(({ declaration }) => includesLocal || isExported(model, declaration))
    .flatMap(lossesIn);
}

function abstractCountOf({ declaration }: Contract): number {
  const parts = ts.isClassLike(declaration) ? [declaration, ...declaration.members] : [];
  return parts.filter((part) => isMarkedAbstract(part)).length;
}

/** A file's functions, classes, variables, fields and parameters, outside all bodies. */
function outerDeclarationsIn(file: ts.SourceFile): ts.Declaration[] {
  const found: ts.Declaration[] = [];
  walk(file, (node) => {
    const isSlot =
      ts.isVariableDeclaration(node) ||
      ts.isPropertyDeclaration(node) ||
      (ts.isParameter(node) && hasBody(node.parent));
    if (isSlot || hasBody(node) || ts.isClassDeclaration(node)) found.push(node);
    return !ts.isBlock(node);
  });
  return found;
}

/** A declaration that is gone, a parameter that needs members which its old type lacks now, or a value that has another type. */
function lossOf(draft: Draft, node: ts.Declaration, lost: ReadonlySet<string>): Loss | undefined {
  const located = draft.locate(node);
  const after = located && memberName(located) === memberName(node) ? located : undefined;
  if (ts.isParameter(node)) {
    const needs = (model: Model, slot: ts.Node): Set<string> =>
      requiredMembersOf(model, model.checker.getTypeAtLocation(slot).getNonNullableType());
    const had = after && after.getText() !== node.getText() && needs(draft.project.model, node);
    const asksMore = had && [...needs(draft.model, after)].some((name) => !had.has(name) || lost.has(name));
    return asksMore
      ? { node, word: displayName(ts.isConstructorDeclaration(node.parent) ? node.parent.parent : node.parent) }
      : undefined;
  }
  const isValue = !after && (ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node));
  return memberName(node) !== undefined && (!after || writtenTypeOf(after) !== writtenTypeOf(node))
    ? { node, word: displayName(node), isValue }
    : undefined;
}

function writtenTypeOf(node: ts.Declaration): string | undefined {
  const { type, initializer } = node as ts.VariableDeclaration;
  return (type ?? (initializer as Partial<ts.SatisfiesExpression> | undefined)?.type)?.getText();
}
