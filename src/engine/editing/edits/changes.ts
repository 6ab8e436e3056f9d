/** Replaces the text from `start` up to `end`. */
export interface Change {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export class Overlap extends Error {}

/** Puts changes in order. Overlapping deletions become one; any other overlap is a bug in the edit's builder. */
export function orderChanges(changes: readonly Change[]): Change[] {
  const ordered: Change[] = [];
  for (const change of [...changes].sort((a, b) => a.start - b.start || a.end - b.end)) {
    const last = ordered.at(-1);
    const isRepeat = last?.start === change.start && last.end === change.end && last.text === change.text;
    if (isRepeat) continue;
    if (!last || last.end <= change.start) ordered.push(change);
    else if (last.text === "" && (change.text === "" || change.end <= last.end)) {
      ordered[ordered.length - 1] = { ...last, end: Math.max(last.end, change.end) };
    } else throw new Overlap(`Two changes overlap at offset ${change.start}`);
  }
  return ordered;
}

export function applyChanges(text: string, ordered: readonly Change[]): string {
  let result = "";
  let done = 0;
  for (const change of ordered) {
    result += text.slice(done, change.start) + change.text;
    done = change.end;
  }
  return result + text.slice(done);
}

/** Where a position is after the changes. One inside replaced text goes to the start of what replaces it. */
export function positionAfter(position: number, ordered: readonly Change[]): number {
  let shift = 0;
  for (const { start, end, text } of ordered) {
    if (position < start) break;
    if (position < end) return start + shift;
    shift += text.length - (end - start);
  }
  return position + shift;
}

export function positionBefore(position: number, ordered: readonly Change[]): number {
  let shift = 0;
  for (const { start, end, text } of ordered) {
    if (position < start + shift) break;
    if (position < start + shift + text.length) return start;
    shift += text.length - (end - start);
  }
  return position - shift;
}

/** A position in the text that the project had before any edit. */
export interface Spot {
  readonly fileName: string;
  readonly position: number;
}
