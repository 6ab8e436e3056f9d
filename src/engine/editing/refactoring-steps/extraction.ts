import ts from "typescript";
import { memberNodesOf } from "../../analysis/support/clues";
import { groupBy } from "../../basics/collections";
import type { Member, TypeReference } from "../../reading/contracts/contracts";
import { Refusal } from "../../reading/program/refusal";
import type { ContractDeclaration } from "../../reading/syntax/file-index";
import { descendants } from "../../reading/syntax/nodes";
import { followsBlankLine } from "../edits/comments";
import type { Edit } from "../edits/edit";
import { changeHeritage } from "../edits/heritage";
import { rangesIn, removeElements, type Body } from "../edits/members";
import { Layout, type Line } from "./layout";
import { signatureLinesOf } from "./signatures";

/** A new base for a contract, made of some of its members. */
export interface Extraction {
  readonly declaringType: ContractDeclaration;
  readonly name: string;
  readonly members: readonly Member[];
  /** Properties that the base states as `readonly`, and that stay where they are. */
  readonly frozen?: readonly Member[];
  /** The contract's bases that go under the new one. */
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

/** Whether a member's type picks `this` apart, as in `this["size"]`, which needs the other members beside it. */
export function dependsOnThis(member: ts.Node): boolean {
  return descendants(member, ts.isThisTypeNode).some(
    ({ parent }) =>
      (ts.isIndexedAccessTypeNode(parent) || ts.isTypeOperatorNode(parent)) && !ts.findAncestor(parent, ts.isBlock),
  );
}

/** An interface's or alias's members move, with their comments. A class keeps its members, and implements the base. */
export function extractBase(edit: Edit, { declaringType, name, members, frozen = [], bases = [] }: Extraction): void {
  const file = declaringType.getSourceFile();
  const moved = ts.isClassLike(declaringType) ? [] : members.flatMap(({ declarations }) => declarations);
  const stated = (member: Member): Line[] =>
    signatureLinesOf(edit, { ...member, optional: false }).map((line) => ({
      ...line,
      text: member.optional ? withQuestionMark(line) : line.text,
    }));
  const lines = [
    ...(ts.isClassLike(declaringType) ? members.flatMap(stated) : moved.map(lineOf)),
    ...frozen.flatMap(stated).map((line) => ({ ...line, text: `readonly ${line.text}` })),
  ].sort((a, b) => a.source.pos - b.source.pos);
  const layout = new Layout(edit, declaringType);
  const { text } = layout.declare(
    name,
    bases.map((base) => ({ text: base.getText(), sources: [base] })),
    lines,
  );
  layout.writeAbove();
  if (ts.isTypeAliasDeclaration(declaringType)) edit.insert(file, declaringType.type.getStart(), `${text} & `);
  else changeHeritage(edit, declaringType, bases, [text]);
  for (const [body, nodes] of groupBy(moved, ({ parent }) => parent))
    removeElements(edit, body as Body, new Set(nodes));
}

function lineOf(source: ts.Node): Line {
  const { text } = source.getSourceFile();
  const { start, end } = rangesIn(source.parent as Body).get(source) ?? { start: source.getStart(), end: source.end };
  return { source, text: text.slice(start, end), blankAbove: followsBlankLine(text, start) };
}

function withQuestionMark({ text, source }: Line): string {
  const name = ts.getNameOfDeclaration(source as ts.Declaration)?.getText() ?? "";
  const end = text.indexOf(name, text.startsWith("readonly ") ? "readonly ".length : 0) + name.length;
  return `${text.slice(0, end)}?${text.slice(end)}`;
}
