import type ts from "typescript";
import { endWithComments, startWithComments } from "./comments";
import type { Edit } from "./edit";
import { followsBlankLine, indentOf } from "./lines";
import { styleOf } from "./style";

/** Takes out a statement with its comments and the gap that it leaves, or puts another in its place. */
export function removeStatement(edit: Edit, statement: ts.Node, instead = ""): void {
  const file = statement.getSourceFile();
  const [start, end] = [startWithComments(statement), endWithComments(statement)];
  if (instead) return edit.replaceRange(file, start, end, instead);
  const gapAbove = file.text.slice(0, start).trimEnd().length;
  const gapBelow = /^\s*/.exec(file.text.slice(end))?.[0].length ?? 0;
  const isLast = ["", "}"].includes(file.text.charAt(end + gapBelow));
  if (gapAbove === 0 || (followsBlankLine(file.text, start) && !isLast))
    edit.replaceRange(file, start, end + gapBelow, "");
  else edit.replaceRange(file, gapAbove, end, "");
}

/** Formats comments as lines of their own, to insert above a declaration. */
export function commentLines(comments: readonly string[], above: ts.Node): string {
  const { newline } = styleOf(above.getSourceFile());
  const indent = indentOf(above);
  return comments.map((text) => text.replace(/\r?\n[ \t]*\*/g, `${newline}${indent} *`) + newline + indent).join("");
}
