import ts from "typescript";
import { lookaround } from "./lines";

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** Where a node ends, with its comma and the trailing comments on its line. */
export function endWithComments(node: ts.Node): number {
  const { text } = node.getSourceFile();
  const comma =
    ts.isObjectLiteralElement(node) && !ts.isClassLike(node.parent)
      ? /^\s*,/.exec(text.slice(node.end, node.parent.end))
      : null;
  const end = node.end + (comma?.[0].length ?? 0);
  const last = ts.getTrailingCommentRanges(text, end)?.at(-1);
  // In `a(); /* about b */ b();` the comment belongs to what follows.
  return last && /^[ \t]*([\r\n}]|$)/.test(text.slice(last.end, last.end + lookaround)) ? last.end : end;
}

/** A comment that opens or closes a region of code. It stays in place when that code moves or is deleted. */
const pairedComment =
  /^\/[/*]\s*(#\s?(end)?region\b|<\/?editor-fold|(eslint|tslint|oxlint)[-:](enable|disable)(?![-:])|biome-ignore-(start|end)|(c8|v8|istanbul) ignore (start|stop)|@formatter:o)/;

/**
 * A member with its leading and trailing comments. That excludes paired comments, and those on the line of the opening
 * brace. A comment with a blank line below it is a section heading, which is included only `withHeadings`.
 */
export function rangeWithComments(member: ts.Node, previous: ts.Node | undefined, withHeadings = false): Range {
  const { text } = member.getSourceFile();
  const from = previous ? endWithComments(previous) : afterBraceComments(member);
  const comments = [
    ...(ts.getTrailingCommentRanges(text, from) ?? []),
    ...(ts.getLeadingCommentRanges(text, from) ?? []),
  ];
  let start = member.getStart();
  for (const { pos, end } of comments.reverse()) {
    const comment = text.slice(pos, end);
    const isHeading = /\n\s*\n/.test(text.slice(end, start)) && !comment.startsWith("/**");
    if (pairedComment.test(comment) || (isHeading && !withHeadings)) break;
    start = Math.min(start, pos);
  }
  return { start, end: endWithComments(member) };
}

function afterBraceComments(first: ts.Node): number {
  const { text } = first.getSourceFile();
  const last = ts.getTrailingCommentRanges(text, first.pos)?.at(-1);
  return last && /[\r\n]/.test(text.slice(last.end, first.getStart())) ? last.end : first.pos;
}

/** Where a statement starts, with the comments that touch it. File headers and directives stay above. */
export function startWithComments(statement: ts.Node): number {
  const { text } = statement.getSourceFile();
  let start = statement.getStart();
  for (const comment of (ts.getLeadingCommentRanges(text, statement.pos) ?? []).reverse()) {
    const isApart = /(\r\n|\n)[ \t]*(\r\n|\n)/.test(text.slice(comment.end, start));
    const isForFile = /^\/\/\/\s*<|^\/\*!|@ts-nocheck|@jsx|@license|copyright|eslint-disable(?!-next)/i.test(
      text.slice(comment.pos, comment.end),
    );
    if (isApart || isForFile) break;
    start = comment.pos;
  }
  return start;
}

/** The comments inside a range of a file, in order. */
export function commentRangesIn(file: ts.SourceFile, { start, end }: Range): ts.CommentRange[] {
  const found = new Map<number, ts.CommentRange>();
  const visit = (node: ts.Node): void => {
    if (node.end < start || node.pos > end || ts.isJSDoc(node) || ts.isJsxText(node)) return;
    const ranges = [ts.getLeadingCommentRanges(file.text, node.pos), ts.getTrailingCommentRanges(file.text, node.pos)];
    for (const comment of ranges.flatMap((list) => list ?? []))
      if (start <= comment.pos && comment.end <= end) found.set(comment.pos, comment);
    node.getChildren(file).forEach(visit);
  };
  visit(file);
  return [...found.values()].sort((a, b) => a.pos - b.pos);
}

export function commentsIn(file: ts.SourceFile, range: Range): string[] {
  return commentRangesIn(file, range).map(({ pos, end }) => file.text.slice(pos, end));
}

/** The comments between a node's first and last token. */
export function commentsOf(node: ts.Node): string[] {
  return commentsIn(node.getSourceFile(), { start: node.getStart(), end: node.end });
}

/** Turns a line comment into a block comment, so that code can follow it on the same line. */
export function asInline(comment: string): string {
  return comment.startsWith("//") ? `/*${comment.slice(2).replaceAll("*/", "* /")} */ ` : `${comment} `;
}

/** Prefixes a node's replacement with the node's comments, except those that it contains already. */
export function withCommentsOf(node: ts.Node, text: string): string {
  const comments = commentsOf(node);
  return [...comments.filter((comment) => !text.includes(comment)).map(asInline), text].join("");
}

export function textWithoutComments(node: ts.Node): string {
  return commentsOf(node).length > 0 ? printOnOneLine(node, node.getSourceFile()) : node.getText();
}

/** Prints a parsed or synthesized node, without its comments. */
export function printOnOneLine(node: ts.Node, file: ts.SourceFile): string {
  const printer = ts.createPrinter({ removeComments: true });
  return printer.printNode(ts.EmitHint.Unspecified, node, file).replace(/\s*\n\s*/g, " ");
}
