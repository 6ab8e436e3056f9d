// Where code stands on its line.
import type ts from "typescript";

/** Bounds the text that a pattern scans beside a position, so that the cost does not grow with the file. */
export const lookaround = 200;

export function lineStart(file: ts.SourceFile, position: number): number {
  return position - file.getLineAndCharacterOfPosition(position).character;
}

/** The indentation of the line that a node starts on. */
export function indentOf(node: ts.Node): string {
  const file = node.getSourceFile();
  const start = node.getStart();
  return /^[ \t]*/.exec(file.text.slice(lineStart(file, start), start))?.[0] ?? "";
}

export function isFirstOnLine(file: ts.SourceFile, position: number): boolean {
  return file.text.slice(lineStart(file, position), position).trim() === "";
}

export function startsLine(node: ts.Node): boolean {
  return isFirstOnLine(node.getSourceFile(), node.getStart());
}

/** Whether a blank line stands right above a position. */
export function followsBlankLine(text: string, position: number): boolean {
  return /\n[ \t]*\r?\n[ \t]*$/.test(text.slice(Math.max(0, position - lookaround), position));
}

/** Gives the later lines of moved code the indentation of their new place. */
export function reindent(text: string, from: string, to: string): string {
  return hasMultilineTemplate(text) ? text : text.replace(new RegExp(`\\n${from}(?![\\r\\n])`, "g"), `\n${to}`);
}

/** Indentation inside a template literal is part of its value, so such code cannot be reindented. */
export function hasMultilineTemplate(code: string): boolean {
  return code.split("`").some((part, index) => index % 2 === 1 && part.includes("\n"));
}
