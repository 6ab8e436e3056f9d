import ts from "typescript";
import { memberNodesOf } from "../../analysis/support/clues";
import { groupBy } from "../../basics/collections";
import type { Member, TypeReference } from "../../reading/contracts/contracts";
import { Refusal } from "../../reading/program/refusal";
import type { ContractDeclaration } from "../../reading/syntax/file-index";
import { descendants } from "../../reading/syntax/nodes";
import type { Edit } from "../edits/edit";
import { changeHeritage } from "../edits/heritage";
import { removeElements, type Body } from "../edits/members";
import { movedLineOf, signatureLinesOf } from "./signatures";
import { TypeWriter, type MemberLine } from "./type-writer";

/** A new base for a contract, made of some of its members. */
export interface Extraction {
  readonly declaringType: ContractDeclaration;
  readonly name: string;
  readonly members: readonly Member[];
  /** Properties that the base declares as `readonly`, and that also stay in the contract. */
  readonly frozen?: readonly Member[];
  /** The contract's bases that the new base extends instead. */
  readonly bases?: readonly TypeReference[];
}

/** Refuses members that cannot leave their contract in one piece. */
export function checkMovable(declaringType: ContractDeclaration, members: readonly Member[]): void {
  const nodes: readonly ts.Node[] = memberNodesOf(declaringType);
  for (const member of ts.isClassLike(declaringType) ? [] : members) {
    const elsewhere = member.declarations.find((declaration) => !nodes.includes(declaration));
    if (elsewhere)
      throw new Refusal(`'${member.name}' is also declared here, and its overloads must stay together`, elsewhere);
  }
  const dependent = members.flatMap(({ declarations }) => declarations).find(dependsOnThis);
  if (dependent) throw new Refusal("This member's type is made from the other members, through 'this'", dependent);
  const hidden = members.find((member) => member.protected);
  if (hidden) throw new Refusal(`'${hidden.name}' is protected`, hidden.declarations[0] ?? declaringType);
}

/** Whether a member's type depends on other members through `this`, as in `this["size"]` or `keyof this`. */
export function dependsOnThis(member: ts.Node): boolean {
  return descendants(member, ts.isThisTypeNode).some(
    ({ parent }) =>
      (ts.isIndexedAccessTypeNode(parent) || ts.isTypeOperatorNode(parent)) && !ts.findAncestor(parent, ts.isBlock),
  );
}

/** An interface's or alias's members move, with their comments. A class keeps its members, and implements the base. */
export function extractBase(edit: Edit, { declaringType, name, members, frozen = [], bases = [] }: Extraction): void {
  const moved = ts.isClassLike(declaringType) ? [] : members.flatMap(({ declarations }) => declarations);
  const stated = (member: Member): MemberLine[] => signatureLinesOf(edit, member, true);
  const lines = [
    ...(ts.isClassLike(declaringType) ? members.flatMap(stated) : moved.map((source) => movedLineOf(source))),
    ...frozen.flatMap(stated).map((line) => ({ ...line, text: `readonly ${line.text}` })),
  ].sort((a, b) => a.source.pos - b.source.pos);
  const writer = new TypeWriter(edit, declaringType);
  const { text } = writer.declare(
    name,
    bases.map((base) => ({ text: base.getText(), sources: [base] })),
    lines,
  );
  writer.writeAbove();
  if (ts.isTypeAliasDeclaration(declaringType)) edit.insertBefore(declaringType.type, `${text} & `);
  else changeHeritage(edit, declaringType, bases, [text]);
  for (const [body, nodes] of groupBy(moved, ({ parent }) => parent))
    removeElements(edit, body as Body, new Set(nodes));
}
