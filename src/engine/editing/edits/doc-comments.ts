// Adds, replaces and removes one tag of a doc comment, and leaves the rest as it is written.
import ts from "typescript";
import { remembered } from "../../basics/memo";
import { docCommentOf, endOfText, tagsIn, type DocTag } from "../../reading/syntax/doc-comments";
import { walk } from "../../reading/syntax/nodes";
import type { Edit } from "./edit";
import { indentOf, isFirstOnLine, lineStart, startsLine } from "./lines";
import { styleOf } from "./style";

/** How a file writes its doc comments. */
const docStyleOf = remembered((file: ts.SourceFile) => {
  const comments = new Map<number, string>();
  walk(file, (node) => {
    const comment =
      ts.isStatement(node) || ts.isClassElement(node) || ts.isTypeElement(node) ? docCommentOf(node) : undefined;
    if (comment && comment.pos > 0)
      comments.set(comment.pos, file.text.slice(lineStart(file, comment.pos), comment.end));
    return !ts.isBlock(node);
  });
  const texts = [...comments.values()];
  const count = (pattern: RegExp): number => texts.filter((text) => pattern.test(text)).length;
  const lengths = texts.flatMap((text) => text.split(/\r?\n/)).map(({ length }) => length);
  // Links and code samples cannot be wrapped, so one line in twenty may exceed the width.
  const overflows = (width: number): boolean => lengths.filter((length) => length > width).length * 20 > lengths.length;
  return {
    width: [80, 100].find((width) => lengths.length > 0 && !overflows(width)) ?? 120,
    prefersOneLine:
      count(/^[^\n]*$/) >= count(/^[^\n]*\n[^\n]*\n[^\n]*$/) && (count(/^[^\n]*$/) > 0 || texts.length === 0),
    separatesTagsFromText: count(/^[^@]*\n[ \t]*\*\s*\n[ \t]*\* @/) > count(/^[^@]*[^\s*/][ \t]*\r?\n[ \t]*\* @/),
  };
});

/** The text between two lines of a comment. */
function lineBreakIn(file: ts.SourceFile, comment: ts.TextRange | undefined, indent: string): string {
  const own = comment && /\r?\n[ \t]*(\*[ \t]|(?=[^\s*]))/.exec(file.text.slice(comment.pos, comment.end))?.[0];
  return own ?? `${styleOf(file).newline}${indent} * `;
}

function wrap(file: ts.SourceFile, text: string, lineBreak: string): string {
  // Deeply indented comments still get 40 columns, so that they do not become one word a line.
  const room = Math.max(docStyleOf(file).width - lineBreak.replace(/[\r\n]/g, "").length, 40);
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < room) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines.join(lineBreak);
}

export function addDocTag(edit: Edit, member: ts.Node, tag: string): void {
  const file = member.getSourceFile();
  const { text } = file;
  const { newline } = styleOf(file);
  const comment = docCommentOf(member);
  const indent = giveOwnLine(edit, member);
  if (indent === undefined) {
    if (comment) edit.insert(file, endOfText(text, comment.end - 2), ` ${tag}`);
    else edit.insertBefore(member, `/** ${tag} */ `);
    return;
  }
  const lineBreak = lineBreakIn(file, comment, indent);
  const [wrapped, closing] = [wrap(file, tag, lineBreak), `${newline}${indent} */`];
  if (!comment) {
    const { prefersOneLine, width } = docStyleOf(file);
    const isShort = prefersOneLine && `${indent}/** ${tag} */`.length <= width;
    const block = isShort ? `/** ${tag} */` : `/**${lineBreak}${wrapped}${closing}`;
    return edit.insert(file, startWithDirectives(member), block + newline + indent);
  }

  const tags = tagsIn(file, comment);
  const end = endOfText(text, comment.end - 2);
  // By convention, tags without text, such as `@public`, come last.
  const modifiers = tags.slice(tags.findLastIndex((one) => one.end > one.textStart) + 1);
  const position = Math.max(modifiers[0] ? endOfText(text, modifiers[0].pos) : end, comment.pos + 3);
  const above = tags.findLast((one) => one.pos < position);
  const isFirst = position === comment.pos + 3;
  const isApart = above
    ? standsApart(text, above) && (tags[0] !== above || /\n/.test(text.slice(above.pos, above.end)))
    : !isFirst && docStyleOf(file).separatesTagsFromText;
  const added = (isApart ? lineBreak.trimEnd() || newline : "") + lineBreak + wrapped;
  if (/\n/.test(text.slice(comment.pos, comment.end))) return edit.insert(file, position, added);
  const [before, after] = [text.slice(comment.pos + 3, position), text.slice(position, Math.max(end, position))].map(
    (part) => (part.trim() === "" ? "" : lineBreak + part.trim()),
  );
  edit.replaceRange(file, comment.pos, comment.end, `/**${before}${added}${after}${closing}`);
}

function standsApart(text: string, { pos }: DocTag): boolean {
  return /\n[^\n]*\n/.test(text.slice(endOfText(text, pos), pos));
}

/** Replaces a tag as far as `end`. */
export function replaceDocTag(edit: Edit, member: ts.Node, { pos }: DocTag, end: number, tag: string): void {
  const file = member.getSourceFile();
  const comment = docCommentOf(member);
  const isOneLine = !comment || !/\n/.test(file.text.slice(comment.pos, comment.end));
  edit.replaceRange(file, pos, end, isOneLine ? tag : wrap(file, tag, lineBreakIn(file, comment, indentOf(member))));
}

/** Removes some tags of one comment, and the comment if nothing else is in it. */
export function removeDocTags(edit: Edit, member: ts.Node, tags: readonly DocTag[]): void {
  const file = member.getSourceFile();
  const { text } = file;
  const comment = docCommentOf(member);
  if (!comment || tags.length === 0) return;
  let rest = text.slice(comment.pos, comment.end);
  for (const { pos, end } of [...tags].reverse()) {
    const [from, to] = [endOfText(rest, pos - comment.pos), end - comment.pos];
    const isFirst = from <= 3;
    const following = /^([ \t]|\r?\n[ \t]*(\*(?!\/))?)*/.exec(rest.slice(to))?.[0] ?? "";
    const gaps = [rest.slice(from, pos - comment.pos), following];
    const isLast = rest.slice(to + following.length) === "*/";
    // The tag had whitespace on both sides. Keep only one of the two.
    const gap = isFirst ? gaps[0] : isLast ? following : gaps.sort((a, b) => b.length - a.length)[0];
    rest = `${rest.slice(0, from)}${gap}${rest.slice(to + following.length)}`;
  }
  const lines = rest
    .slice(3, -2)
    .split(/\r?\n/)
    .map((line) => line.replace(/^\s*\*?\s*/, "").trimEnd())
    .filter(Boolean);
  const oneLine = `/** ${lines.join("")} */`;
  const { prefersOneLine, width } = docStyleOf(file);
  const shrinks = lines.length === 1 && prefersOneLine && (indentOf(member) + oneLine).length <= width;
  const blanks = /^\s*/.exec(text.slice(comment.end, member.getStart()))?.[0] ?? "";
  if (lines.length === 0) edit.replaceRange(file, comment.pos, comment.end + blanks.length, "");
  else edit.replaceRange(file, comment.pos, comment.end, shrinks ? oneLine : rest);
}

/** A comment such as `// @ts-expect-error` applies to the next line, so a new comment has to go above it. */
function startWithDirectives(member: ts.Node): number {
  const { text } = member.getSourceFile();
  const isDirective = ({ pos, end }: ts.TextRange): boolean =>
    /^\/[/*]\s*(@|[\w-]+[ :-](ignore|disable)\b)/.test(text.slice(pos, end));
  const comments = ts.getLeadingCommentRanges(text, member.pos) ?? [];
  return comments[comments.findLastIndex((one) => !isDirective(one)) + 1]?.pos ?? member.getStart();
}

/**
 * The compiler attaches a doc comment only at the start of a line, so this gives each member a line of its own. Returns
 * the member's indentation, or undefined in a literal or parameter list, which is left as it is.
 */
function giveOwnLine(edit: Edit, member: ts.Node): string | undefined {
  const file = member.getSourceFile();
  const { parent } = member;
  const startOf = (node: ts.Node): number => Math.min(docCommentOf(node)?.pos ?? Infinity, node.getStart());
  if (startsLine(member) || isFirstOnLine(file, startOf(member))) return indentOf(member);
  if (!ts.isClassLike(parent) && !ts.isInterfaceDeclaration(parent) && !ts.isTypeLiteralNode(parent)) return undefined;

  const { newline, indent: step } = styleOf(file);
  const indent = indentOf(parent) + step;
  const breakBefore = (position: number, indentation: string): void => {
    if (isFirstOnLine(file, position)) return;
    edit.replaceRange(file, file.text.slice(0, position).trimEnd().length, position, newline + indentation);
  };
  for (const sibling of parent.members) {
    breakBefore(startOf(sibling), indent);
    if (startOf(sibling) < sibling.getStart()) breakBefore(sibling.getStart(), indent);
  }
  breakBefore(parent.end - 1, indentOf(parent));
  return indent;
}
