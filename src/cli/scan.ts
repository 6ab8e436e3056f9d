import { Command, Option } from "commander";
import { severities, type Severity } from "../engine";
import type { ReportedFinding } from "../protocol";
import { shown } from "../workspace/paths";
import { scan } from "../workspace/scan";
import { Workspace } from "../workspace/workspace";
import { textReport } from "./report-text";
import { note, print, printJson, progress } from "./terminal";

interface ScanFlags {
  readonly format: "text" | "json";
  readonly failOn: Severity | "never";
}

export function scanCommand(setExitCode: (code: number) => void): Command {
  return new Command("scan")
    .description("report findings")
    .argument("[path...]", "folders, source files or tsconfigs", ["."])
    .addOption(new Option("--format <format>", "output format").choices(["text", "json"]).default("text"))
    .addOption(
      new Option("--fail-on <severity>", "exit 1 on a finding at or above this")
        .choices([...severities, "never"])
        .default("warning"),
    )
    .action((paths: string[], flags: ScanFlags) => setExitCode(runScan(paths, flags)));
}

function runScan(paths: readonly string[], { format, failOn }: ScanFlags): number {
  const workspace = new Workspace(note);
  const result = scan(
    workspace,
    paths.flatMap((path) => workspace.select(path)),
    progress,
  );
  const findings = result.findings.map((finding): ReportedFinding => ({
    ...finding,
    file: shown(finding.file),
    related: finding.related.map((item) => ({ ...item, file: shown(item.file) })),
  }));
  if (format === "json") printJson({ version: 1, findings });
  else print(textReport(findings, result.files));
  return Number(
    failOn !== "never" && findings.some(({ severity }) => severities.indexOf(severity) >= severities.indexOf(failOn)),
  );
}
