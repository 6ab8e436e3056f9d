import type { MatrixCell, MatrixRow } from "../protocol";

export type Level = MatrixCell["level"];

/** Each level has a sign and a word, so that none is told by colour alone. */
export const levels: Record<Level, { sign: string; word: string; meaning: string }> = {
  implemented: { sign: "✓", word: "yes", meaning: "implemented" },
  stub: { sign: "✗", word: "throws", meaning: "always throws" },
  conditional: { sign: "◐", word: "depends", meaning: "throws unless a flag, mode or argument allows it" },
  noop: { sign: "○", word: "no-op", meaning: "does nothing" },
  absent: { sign: "–", word: "absent", meaning: "optional, and left out" },
  abstract: { sign: "·", word: "abstract", meaning: "left to subclasses" },
};

/** Those that a legend has to explain. */
export function levelsIn(rows: readonly MatrixRow[]): Level[] {
  const shown = new Set(rows.flatMap(({ cells }) => cells.flatMap(({ answer, level }) => (answer ? [] : [level]))));
  return (Object.keys(levels) as Level[]).filter((level) => shown.has(level));
}
