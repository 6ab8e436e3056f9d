import { arranged, type Arranged, type ArrangedGroup, type Column } from "../matrix/arrange";
import { levels, levelsIn } from "../matrix/levels";
import type { Matrix, MatrixCell, MatrixRow } from "../protocol";
import { colors, printable } from "./terminal";

/** About two lines of a terminal. */
const mostClients = 8;

/** How much a table spells out. */
interface Spelling {
  head(column: Column, index: number): string;
  name(row: MatrixRow): string;
  cell(cell: MatrixCell): string;
}

const from = (text: string, origin: string | null): string => (origin ? `${text} (from ${origin})` : text);
const full: Spelling = {
  head: ([{ name }, ...others]) => (others.length > 0 ? `${name} +${others.length}` : name),
  name: ({ name, origin }) => from(name, origin),
  cell: ({ answer, level, origin }) => from(answer ?? level, origin),
};
const plain: Spelling = { ...full, name: ({ name }) => name, cell: ({ answer, level }) => answer ?? level };
const terse: Spelling = {
  ...plain,
  head: (_, index) => String(index + 1),
  cell: ({ answer, level }) => answer?.charAt(0) ?? levels[level].sign,
};

/** Members down, implementers across, a block for each capability. It spells out as much as fits the width. */
export function table(matrix: Matrix, width: number): string {
  const shape = arranged(matrix);
  const { columns, groups } = shape;
  const rows = groups.flatMap(({ members }) => members);
  const widthsIn = (spelling: Spelling): number[] => {
    const lines = [headOf(matrix, shape, spelling), ...rows.map((row) => textsOf(row, spelling))];
    return [matrix, ...columns].map((_, column) => Math.max(...lines.map((texts) => texts[column]?.length ?? 0)));
  };
  const spelling = [full, plain].find((one) => excessWidthOf(widthsIn(one)) <= width) ?? terse;
  const [names = 0, ...widths] = widthsIn(spelling);
  const nameWidth = spelling === terse ? Math.min(names, Math.floor(width / 2)) : names;

  const blocks = pagesOf(nameWidth, widths, width).map((page, index) => {
    const line = ([name = "", ...texts]: readonly string[], cells: readonly MatrixCell[] = []): string => {
      const padded = page.map((column) => {
        const text = (texts[column] ?? "").padEnd(column === page.at(-1) ? 0 : (widths[column] ?? 0));
        return ["stub", "absent"].includes(cells[column]?.level ?? "") ? colors.yellow(text) : text;
      });
      return [cut(name, nameWidth).padEnd(nameWidth), ...padded].join("  ").trimEnd();
    };
    const lines = groups.flatMap((group) => [
      colors.bold(cut(printable(`${group.name ?? "core"}${group.flag ? ` (${group.flag})` : ""}`), width)),
      ...group.members.map((row) => line(textsOf(row, spelling), row.cells)),
      ...(index === 0 ? remarksOn(group) : []).flatMap((remark) => wrapped(`  ${remark}`, width).map(colors.dim)),
    ]);
    return [colors.bold(line(headOf(matrix, shape, spelling))), ...lines].join("\n");
  });

  const key = columns.flatMap((column, index) => {
    const members = column.map(({ name }) => name).join(", ");
    return spelling === terse || column.length > 1 ? [`${spelling.head(column, index)}: ${members}`] : [];
  });
  if (spelling === terse) {
    const answers = rows.some(({ cells }) => cells.some(({ answer }) => answer)) ? ["t true, f false, v varies"] : [];
    key.push([...levelsIn(rows).map((level) => `${levels[level].sign} ${level}`), ...answers].join(", "));
  }
  return [...blocks, key.flatMap((entry) => wrapped(entry, width)).join("\n")].filter(Boolean).join("\n\n");
}

function headOf({ contract }: Matrix, { columns }: Arranged, spelling: Spelling): string[] {
  return [contract, ...columns.map((column, index) => spelling.head(column, index))].map(printable);
}

function textsOf(row: MatrixRow, spelling: Spelling): string[] {
  return [`  ${spelling.name(row)}`, ...row.cells.map((cell) => spelling.cell(cell))].map(printable);
}

function excessWidthOf(widths: readonly number[]): number {
  return widths.reduce((sum, one) => sum + one + 2, -2);
}

/** The columns of each table, where one cannot hold them all. */
function pagesOf(nameWidth: number, widths: readonly number[], width: number): number[][] {
  const pages: number[][] = [[]];
  for (const column of widths.keys()) {
    const page = pages.at(-1) ?? [];
    const fits = excessWidthOf([nameWidth, ...[...page, column].map((index) => widths[index] ?? 0)]) <= width;
    if (fits || page.length === 0) page.push(column);
    else pages.push([column]);
  }
  return pages;
}

function remarksOn({ clients, folded }: ArrangedGroup): string[] {
  const names = clients.slice(0, mostClients).map(({ name, checked }) => (checked ? `${name} (if checked)` : name));
  const more = clients.length > mostClients ? ` and ${clients.length - mostClients} more` : "";
  return [
    ...(folded.length > 0 ? [`all have ${folded.map(({ name }) => name).join(", ")}`] : []),
    ...(names.length > 0 ? [`used by ${names.join(", ")}${more}`] : []),
  ];
}

function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of printable(text).split(/(?<=\S) /)) {
    const last = lines.pop();
    if (last === undefined) lines.push(word);
    else lines.push(...(last.length + word.length < width ? [`${last} ${word}`] : [last, `    ${word}`]));
  }
  return lines.map((line) => cut(line, width));
}

function cut(text: string, width: number): string {
  return text.length > width ? `${text.slice(0, Math.max(width - 1, 0))}…` : text;
}
