// Lines are counted as editors count them. The compiler also ends one at U+2028 and U+2029, which would misplace an edit.
import type ts from "typescript";
import type { ContractPlace, Excerpt, FilePosition, Position } from "../../protocol";
import { remembered } from "../basics/memo";
import type { Contract } from "../reading/contracts/contracts";
import { nameNode, qualifiedName } from "../reading/syntax/names";

/** A source file, or a text that no program holds. */
export type Text = Pick<ts.SourceFile, "fileName" | "text">;

/** Longer than a written line, and short enough that a minified one cannot flood a message. */
const longestExcerpt = 200;

const lineStartsOf = remembered(({ text }: Text): number[] => [
  0,
  ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length),
]);

export function positionIn(file: Text, position: number): FilePosition {
  const starts = lineStartsOf(file);
  let [low, high] = [0, starts.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if ((starts[middle] ?? 0) <= position) low = middle;
    else high = middle;
  }
  return { file: file.fileName, line: low + 1, offset: position - (starts[low] ?? 0) + 1 };
}

/** Where a line starts, and where its text ends. Undefined past the last one. */
export function lineIn(file: Text, line: number): { start: number; end: number } | undefined {
  const [start, next] = [lineStartsOf(file)[line - 1], lineStartsOf(file)[line]];
  if (start === undefined) return undefined;
  return { start, end: start + file.text.slice(start, next).replace(/[\r\n]+$/, "").length };
}

/** The nearest place that the file has. */
export function offsetIn(file: Text, { line, offset }: Position): number {
  const { start = file.text.length, end = start } = lineIn(file, line) ?? {};
  return Math.min(start + Math.max(offset - 1, 0), end);
}

export function excerptIn(file: Text, position: number): Excerpt {
  const at = positionIn(file, position);
  const { start, end } = lineIn(file, at.line) ?? {};
  return { ...at, text: file.text.slice(start, end).trim().slice(0, longestExcerpt) };
}

export function positionOfName(declaration: ts.Node): FilePosition {
  return positionIn(declaration.getSourceFile(), nameNode(declaration).getStart());
}

export function contractPlaceOf({ name, declaration }: Contract): ContractPlace {
  return { contract: name, symbol: qualifiedName(declaration), at: positionOfName(declaration) };
}
