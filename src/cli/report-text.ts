import { readFileSync } from "node:fs";
import { plural, severities } from "../engine";
import { worstFirst, type ReportedFinding } from "../protocol";
import { decode } from "../workspace/encoding";
import { colors, printable } from "./terminal";

const paint = { error: colors.red, warning: colors.yellow, info: colors.blue, hint: colors.dim };
const mostRelated = 4;
const widestFrame = 160;

export function textReport(findings: readonly ReportedFinding[], files: number): string {
  if (findings.length === 0) return `No findings in ${plural(files, "file")}.`;
  const sources = new Map<string, string[]>();
  const blocks = findings.map((finding) => {
    const lines = sources.get(finding.file) ?? decode(readFileSync(finding.file)).split(/\r\n|[\r\n\u2028\u2029]/);
    sources.set(finding.file, lines);
    return describe(finding, lines[finding.line - 1] ?? "");
  });
  return [...blocks, summary(findings, files)].join("\n\n");
}

function describe(finding: ReportedFinding, source: string): string {
  const { file, line, column, severity, rule, message, related } = finding;
  const lines = [
    `${colors.bold(printable(`${file}:${line}:${column}`))} ${paint[severity](severity)} ${printable(message)} ${colors.dim(rule)}`,
  ];
  lines.push(...frame(finding, source));
  // A hint is an offer, not a charge, so it needs no evidence until it is asked for in JSON or the editor.
  const evidence = severity === "hint" ? [] : related;
  for (const item of evidence.slice(0, mostRelated))
    lines.push(colors.dim(printable(`  ${item.file}:${item.line}:${item.column} ${item.message}`)));
  if (evidence.length > mostRelated) lines.push(colors.dim(`  and ${evidence.length - mostRelated} more`));
  return lines.join("\n");
}

function frame({ line, column, endLine, endColumn, severity }: ReportedFinding, source: string): string[] {
  const from = column > widestFrame ? column - 20 : 0;
  const show = (start: number, end: number): string =>
    printable(source.slice(start, Math.min(end, from + widestFrame)).replaceAll("\t", "  "));
  const marked = show(column - 1, endLine === line ? endColumn - 1 : source.length);
  const gutter = `  ${line} | `;
  return [
    colors.dim(gutter) + show(from, source.length),
    " ".repeat(gutter.length + show(from, column - 1).length) + paint[severity]("~".repeat(Math.max(marked.length, 1))),
  ];
}

function summary(findings: readonly ReportedFinding[], files: number): string {
  const counts = [...severities].reverse().flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count > 0 ? [paint[severity](plural(count, severity, severity === "info" ? "info" : undefined))] : [];
  });
  const worst = findings
    .filter(({ rule, fixes }) => rule === "oversized-interface" && fixes.length > 0)
    .sort(worstFirst);
  const commands = worst
    .slice(0, 5)
    .map(({ file, symbol }) => `  ts-capabilities refactor migrate ${shellWord(printable(`${file}#${symbol}`))}`);
  const advice =
    commands.length > 0
      ? [`To see the fix for the worst ${commands.length === 1 ? "contract" : "contracts"}:`, ...commands]
      : [];
  return [`${counts.join(", ")} in ${plural(files, "file")}.`, ...advice].join("\n");
}

function shellWord(text: string): string {
  return /^[\w./#@-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
