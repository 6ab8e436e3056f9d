import { diffArrays } from "diff";

/** The lines from `start` up to `end` of one text, and the lines that another text has in their place. */
export interface Hunk {
  readonly start: number;
  readonly end: number;
  readonly lines: readonly string[];
}

/** Each keeps its line end. */
export function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** Undefined where more than `limit` lines go or come. */
export function hunksBetween(from: string, to: string, limit = Infinity): Hunk[] | undefined {
  const parts = diffArrays(linesOf(from), linesOf(to), { maxEditLength: limit });
  if (!parts) return undefined;
  const hunks: Hunk[] = [];
  let line = 0;
  for (const { added, removed, value } of parts) {
    const end = added ? line : line + value.length;
    if (added || removed) {
      const open = hunks.at(-1)?.end === line ? hunks.pop() : undefined;
      hunks.push({ start: open?.start ?? line, end, lines: [...(open?.lines ?? []), ...(added ? value : [])] });
    }
    line = end;
  }
  return hunks;
}

/** A block that is indented anew keeps its blank lines, and must still change as a whole or not at all. */
export function joinedOverBlankLines(hunks: readonly Hunk[], lines: readonly string[]): Hunk[] {
  const joined: Hunk[] = [];
  const indentOf = (line = ""): number => line.length - line.trimStart().length;
  for (const hunk of hunks) {
    const last = joined.at(-1);
    const between = lines.slice(last?.end, hunk.start);
    const shifts = indentOf(lines[hunk.start]) !== indentOf(hunk.lines[0]);
    if (last && shifts && between.every((line) => line.trim() === ""))
      joined[joined.length - 1] = { ...last, end: hunk.end, lines: [...last.lines, ...between, ...hunk.lines] };
    else joined.push(hunk);
  }
  return joined;
}

export function withHunks(text: string, hunks: readonly Hunk[]): string {
  const lines = linesOf(text);
  for (const hunk of hunks.toReversed()) lines.splice(hunk.start, hunk.end - hunk.start, ...hunk.lines);
  return lines.join("");
}

/** Whether two hunks of one text share a line. One that only inserts counts as touching both its neighbours. */
export function overlap(a: Hunk, b: Hunk): boolean {
  return a.start === a.end || b.start === b.end
    ? a.start <= b.end && b.start <= a.end
    : a.start < b.end && b.start < a.end;
}

/** Where a hunk of the old text lies after an edit. `undoing` leads from the new text back to the old. */
export function movedBy(undoing: readonly Hunk[], hunk: Hunk): Hunk {
  let shift = 0;
  for (const { start, end, lines } of undoing)
    if (start - shift + lines.length <= hunk.start) shift += end - start - lines.length;
  return { ...hunk, start: hunk.start + shift, end: hunk.end + shift };
}
