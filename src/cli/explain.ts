import { Command } from "commander";
import { explain, matrixAt, supportTableAt } from "../engine";
import { InputError } from "../workspace/errors";
import { Workspace } from "../workspace/workspace";
import { formatOption } from "./flags";
import { table } from "./matrix-table";
import { resolveTarget, targetHelp } from "./target";
import { note, print, printJson } from "./terminal";

const pipedWidth = 120;

interface ExplainFlags {
  readonly format: "text" | "json" | "markdown";
}

export function explainCommand(setExitCode: (code: number) => void): Command {
  return new Command("explain")
    .description("show a contract's capabilities, and who supports what")
    .argument("<target>", targetHelp)
    .addOption(formatOption(["text", "json", "markdown"]))
    .action((target: string, flags: ExplainFlags) => setExitCode(runExplain(target, flags)));
}

function runExplain(target: string, { format }: ExplainFlags): number {
  const { project, node } = resolveTarget(new Workspace(note), target);
  const explanation = explain(project.model, node);
  const matrix = matrixAt(project.model, node);
  if (!explanation || !matrix) throw new InputError(`${target} is not a contract, nor an implementer or client of one`);
  if (format === "json") printJson({ version: 1, ...explanation });
  else if (format === "markdown") print(supportTableAt(project.model, node) ?? "");
  else print(table(matrix, (process.stdout.isTTY && process.stdout.columns) || pipedWidth));
  return 0;
}
