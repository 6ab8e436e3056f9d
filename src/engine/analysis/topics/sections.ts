import ts from "typescript";
import { remembered } from "../../basics/memo";
import type { Contract, Member } from "../../reading/contracts/contracts";
import { memberName } from "../../reading/syntax/names";
import { writtenMembersOf } from "../support/clues";

/** The title of the section comment that each of a contract's own members stands under. */
export const headingsOf = remembered((contract: Contract): ReadonlyMap<string, string> => {
  const members = writtenMembersOf(contract).filter((member) => !ts.isParameter(member));
  const titles = members.map(titleAbove);
  const headings = new Map<string, string>();
  const count = titles.filter(Boolean).length;
  // A comment on most members describes each of them, and a single one may be a remark.
  if (count < 2 || count > members.length * 0.6) return headings;
  let current: string | undefined;
  for (const [index, member] of members.entries()) {
    current = titles[index] ?? (members[index - 1]?.parent === member.parent ? current : undefined);
    if (current) headings.set(memberName(member) ?? "", current);
  }
  return headings;
});

/** A comment of more words is a sentence about the member below it. */
const longestTitle = 5;

function titleAbove(member: ts.Node): string | undefined {
  const { text } = member.getSourceFile();
  const comments = ts.getLeadingCommentRanges(text, member.pos) ?? [];
  const titles = comments.flatMap(({ pos, end }, index) => {
    const comment = text.slice(pos, end);
    const isLast = index === comments.length - 1;
    const documentsMember = comment.startsWith("/**") && isLast && !/^\s*\n\s*\n/.test(text.slice(end, end + 80));
    const title = comment
      .replace(/#region|MARK:|\(.*\)/g, "")
      .replace(/^[^\p{L}@]+|[^\p{L}.]+$/gu, "")
      .replace(/\s*(:| [-–—] ).*/s, "");
    const isRemark = /[.;={@\n]|^(todo|fixme|note|endregion|eslint|prettier|capabilities-)/i.test(title);
    return title && !documentsMember && !isRemark && title.split(/\s+/).length <= longestTitle ? [title] : [];
  });
  return titles[0];
}

/** Whether no blank line separates two members, in a body that has some. */
export function inOneParagraph(a: Member, b: Member): boolean {
  const [first, second] = [a, b]
    .flatMap((member): ts.Node[] => member.declarations.slice(0, 1))
    .sort((x, y) => x.pos - y.pos);
  if (!first || second?.parent !== first.parent) return false;
  const blankLine = /\n\s*\n/;
  return (
    blankLine.test(first.parent.getText()) &&
    !blankLine.test(first.getSourceFile().text.slice(first.end, second.getStart()))
  );
}
