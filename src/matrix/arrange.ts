// Orders a matrix so that the problem comes first, for the panel, the report and the terminal alike.
import type { Matrix, MatrixCell, MatrixGroup, MatrixRow, Named } from "../protocol";

/** Implementers that do the same about every member. Their cells lead to the first. */
export type Column = readonly [Named, ...Named[]];

export interface ArrangedGroup extends MatrixGroup {
  /** The rows of a large core that say nothing new, which are left out of `members`. */
  readonly folded: readonly MatrixRow[];
}

/** Each row has one cell for each column. */
export interface Arranged {
  readonly columns: readonly Column[];
  readonly groups: readonly ArrangedGroup[];
}

const weights: Record<MatrixCell["level"], number> = {
  stub: 1e6,
  absent: 1e3,
  conditional: 1e3,
  noop: 1,
  implemented: 0,
  abstract: 0,
};
/** More rows that everyone supports would push the capabilities out of sight. */
const mostUnfolded = 6;

export function arranged({ implementers, groups }: Matrix): Arranged {
  const rows = groups.flatMap(({ members }) => members);
  const all = implementers.map((implementer, index) => {
    const cells = rows.flatMap((row) => row.cells[index] ?? []);
    return { implementer, index, cells, weight: weightOf(cells) };
  });
  // An abstract class only hands members on, unless a stub is its own.
  const telling = all.filter(
    ({ implementer, cells }) => !implementer.abstract || cells.some(({ level, origin }) => level === "stub" && !origin),
  );
  const alike = new Map<string, { column: [Named, ...Named[]]; indexes: number[] }>();
  for (const { implementer, index, cells } of (telling.length > 0 ? telling : all).toSorted(
    (a, b) => b.weight - a.weight,
  )) {
    const key = cells.map(({ level, answer }) => answer ?? level).join();
    const known = alike.get(key);
    known?.column.push(implementer);
    known?.indexes.push(index);
    if (!known) alike.set(key, { column: [implementer], indexes: [index] });
  }

  const merged = (row: MatrixRow): MatrixRow => ({
    ...row,
    cells: [...alike.values()].flatMap(({ indexes }) => {
      const [first, ...others] = indexes.flatMap((index) => row.cells[index] ?? []);
      return first
        ? { ...first, origin: others.every(({ origin }) => origin === first.origin) ? first.origin : null }
        : [];
    }),
  });
  const arrangedGroups = groups.map((group): ArrangedGroup => {
    const members = group.members.map(merged);
    const quiet = group.name === null ? members.filter(isQuiet) : [];
    const folded = quiet.length > mostUnfolded ? quiet : [];
    return { ...group, members: members.filter((row) => !folded.includes(row)), folded };
  });
  const rank = ({ name, members }: MatrixGroup): number =>
    name === null ? 2 : Number(members.every(({ cells }) => weightOf(cells) === 0));
  return {
    columns: [...alike.values()].map(({ column }) => column),
    groups: arrangedGroups.sort((a, b) => rank(a) - rank(b)),
  };
}

function weightOf(cells: readonly MatrixCell[]): number {
  return cells.reduce((sum, { level, answer }) => sum + (answer ? 0 : weights[level]), 0);
}

/** In the core, a member that does nothing is ordinary. */
function isQuiet({ cells }: MatrixRow): boolean {
  return cells.every(({ level, answer }) => !answer && weights[level] <= weights.noop);
}
