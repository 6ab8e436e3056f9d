import { explain, type Explanation } from "../engine";
import { InputError } from "../workspace/errors";
import { Workspace } from "../workspace/workspace";
import { resolveTarget } from "./target";
import { colors, note, print, printable, printJson } from "./terminal";

export interface ExplainFlags {
  readonly format: "text" | "json";
}

export function explainCommand(target: string, { format }: ExplainFlags): number {
  const { project, node } = resolveTarget(new Workspace(note), target);
  const explanation = explain(project.model, node);
  if (!explanation) throw new InputError(`${target} is not a contract, nor an implementer or client of one`);
  if (format === "json") printJson({ version: 1, ...explanation });
  else print(table(explanation));
  return 0;
}

/** Members down, implementers across, a block for each capability. */
function table({ contract, core, capabilities, implementers }: Explanation): string {
  const blocks = [
    ...capabilities.map(({ name, members, flag }) => ({ title: flag ? `${name} (${flag})` : name, members })),
    { title: "core", members: core },
  ].filter(({ members }) => members.length > 0);
  const labels = [contract, ...blocks.flatMap(({ members }) => members.map((member) => `  ${member}`))];
  const first = Math.max(...labels.map((label) => printable(label).length));
  const widths = implementers.map(({ name }) => Math.max(printable(name).length, "implemented".length));
  const row = (label: string, cells: readonly string[]): string => {
    const padded = cells.map((cell, index) =>
      printable(cell).padEnd(index === cells.length - 1 ? 0 : (widths[index] ?? 0)),
    );
    return [
      printable(label).padEnd(first),
      ...padded.map((cell) => (/^(stub|absent) *$/.test(cell) ? colors.yellow(cell) : cell)),
    ]
      .join("  ")
      .trimEnd();
  };
  const rows = blocks.flatMap(({ title, members }) => [
    colors.bold(printable(title)),
    ...members.map((member) =>
      row(
        `  ${member}`,
        implementers.map(({ support }) => support[member] ?? ""),
      ),
    ),
  ]);
  return [
    colors.bold(
      row(
        contract,
        implementers.map(({ name }) => name),
      ),
    ),
    ...rows,
  ].join("\n");
}
