import { Command, Option } from "commander";
import { list, plural, severities, type Severity } from "../engine";
import type { ReportedFinding } from "../protocol";
import { mergedNotes } from "../workspace/merged-notes";
import { shown } from "../surroundings/paths";
import { newFindings, readBaseline, writeBaseline } from "./baseline";
import { formatOption } from "./flags";
import { htmlReport } from "./report-html";
import { sarifReport } from "./report-sarif";
import { textReport } from "./report-text";
import { scanPaths } from "./scan-threads";
import { note, print, printJson } from "./terminal";

const formats = ["text", "json", "sarif", "html"] as const;

interface ScanFlags {
  readonly format: (typeof formats)[number];
  readonly failOn: Severity | "never";
  readonly baseline?: string;
  readonly writeBaseline?: string;
}

export function scanCommand(setExitCode: (code: number) => void): Command {
  return new Command("scan")
    .description("report findings")
    .argument("[path...]", "folders, source files or tsconfigs", ["."])
    .addOption(formatOption(formats))
    .addOption(
      new Option("--fail-on <severity>", "exit 1 on a finding at or above this")
        .choices([...severities, "never"])
        .default("warning"),
    )
    .option("--baseline <file>", "report only the findings that are not in this baseline")
    .addOption(new Option("--write-baseline <file>", "record today's findings, and exit 0").conflicts("baseline"))
    .action(async (paths: string[], flags: ScanFlags) => setExitCode(await runScan(paths, flags)));
}

async function runScan(paths: readonly string[], flags: ScanFlags): Promise<number> {
  const { format, failOn, baseline } = flags;
  const known = baseline === undefined ? undefined : readBaseline(baseline);
  const result = await scanPaths(paths, format === "html");
  const { notes, matrices } = result;
  const caveats = [...mergedNotes(notes)];
  const outside = result.outside.map(shown);
  if (outside.length > 0)
    caveats.push(`Left out ${plural(outside.length, "file")} that no tsconfig includes: ${list(outside, 3)}.`);

  const fresh = baseline !== undefined && known ? newFindings(baseline, known, result.findings) : result.findings;
  if (known)
    caveats.push(`Left out ${plural(result.findings.length - fresh.length, "finding")} that the baseline holds.`);
  for (const text of caveats) note(text);
  if (flags.writeBaseline !== undefined) {
    writeBaseline(flags.writeBaseline, fresh);
    note(`Recorded ${plural(fresh.length, "finding")} in ${flags.writeBaseline}.`);
  }

  const findings = fresh.map(withShownPaths);
  if (format === "json") printJson({ version: 1, findings });
  else if (format === "sarif") printJson(sarifReport(findings));
  else if (format === "html") print(htmlReport(findings, result.files, matrices, caveats));
  else if (flags.writeBaseline === undefined) print(textReport(findings, result.files));
  const fails = ({ severity }: ReportedFinding): boolean =>
    failOn !== "never" && severities.indexOf(severity) >= severities.indexOf(failOn);
  return Number(flags.writeBaseline === undefined && findings.some(fails));
}

function withShownPaths(finding: ReportedFinding): ReportedFinding {
  return {
    ...finding,
    file: shown(finding.file),
    related: finding.related.map((item) => ({ ...item, file: shown(item.file) })),
  };
}
