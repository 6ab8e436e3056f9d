import type { Matrix, MatrixGroup } from "../protocol";
import { colors, printable } from "./terminal";

const mostClients = 8;

/** Members down, implementers across, a block for each capability. */
export function table({ contract, groups, implementers }: Matrix): string {
  const from = (text: string, origin: string | null): string => printable(origin ? `${text} (from ${origin})` : text);
  const head = [contract, ...implementers.map(({ name }) => name)].map(printable);
  const blocks = groups.map((group) => ({
    group,
    rows: group.members.map(({ name, origin, cells }) => [
      from(`  ${name}`, origin),
      ...cells.map((cell) => from(cell.answer ?? cell.level, cell.origin)),
    ]),
  }));
  const all = [head, ...blocks.flatMap(({ rows }) => rows)];
  const widths = head.map((_, column) => Math.max(...all.map((cells) => cells[column]?.length ?? 0)));
  const line = (cells: readonly string[]): string =>
    cells
      .map((cell, column) => {
        const padded = column === cells.length - 1 ? cell : cell.padEnd(widths[column] ?? 0);
        return column > 0 && cells !== head && /^(stub|absent)/.test(cell) ? colors.yellow(padded) : padded;
      })
      .join("  ");
  const lines = blocks.flatMap(({ group, rows }) => [
    colors.bold(printable(`${group.name ?? "core"}${group.flag ? ` (${group.flag})` : ""}`)),
    ...rows.map(line),
    ...clientsLine(group),
  ]);
  return [colors.bold(line(head)), ...lines].join("\n");
}

function clientsLine({ clients }: MatrixGroup): string[] {
  const names = clients.slice(0, mostClients).map(({ name, checked }) => (checked ? `${name} (if checked)` : name));
  const more = clients.length > mostClients ? ` and ${clients.length - mostClients} more` : "";
  return names.length > 0 ? [colors.dim(printable(`  used by ${names.join(", ")}${more}`))] : [];
}
