import { readFileSync } from "node:fs";
import { plural, severities } from "../engine";
import { ownerOfStub, type ReportedFinding } from "../protocol";
import { decode } from "../workspace/encoding";
import { colors, printable } from "./terminal";

const paint = { error: colors.red, warning: colors.yellow, info: colors.blue, hint: colors.dim };
/** Enough to judge a finding by, with several findings on one screen. JSON has them all. */
const mostRelated = 4;
const widestFrame = 160;

export function textReport(findings: readonly ReportedFinding[], files: number): string {
  if (findings.length === 0) return `No findings in ${plural(files, "file")}.`;
  const sources = new Map<string, string[]>();
  const blocks = entriesOf(findings).map(([first, ...others]) => {
    const lines = sources.get(first.file) ?? decode(readFileSync(first.file)).split(/\r\n?|\n/);
    sources.set(first.file, lines);
    return others.length > 0 ? describeStubs([first, ...others], lines) : describe(first, lines[first.line - 1] ?? "");
  });
  return [...blocks, summary(findings, files)].join("\n\n");
}

type Entry = [ReportedFinding, ...ReportedFinding[]];

/** Each finding alone, except that the stubs of one class and kind go together. */
function entriesOf(findings: readonly ReportedFinding[]): Entry[] {
  const entries: Entry[] = [];
  const open = new Map<string, Entry>();
  for (const finding of findings) {
    const key = JSON.stringify([finding.file, ownerOfStub(finding), finding.kind]);
    const entry = finding.rule === "throwing-stub" ? open.get(key) : undefined;
    // A member that comes again belongs to another object of the same name.
    if (entry?.every(({ symbol }) => symbol !== finding.symbol)) entry.push(finding);
    else {
      const own: Entry = [finding];
      entries.push(own);
      if (finding.rule === "throwing-stub") open.set(key, own);
    }
  }
  return entries;
}

const problems: Readonly<Record<string, string>> = {
  todo: "are not written yet",
  abstract: "throw unless a subclass overrides them",
  default: "throw in every subclass that does not override them",
};

function describeStubs(stubs: Entry, lines: readonly string[]): string {
  const [first] = stubs;
  const message = `${ownerOfStub(first)} has ${stubs.length} members that ${problems[first.kind ?? ""] ?? "always throw"}.`;
  const gutter = String(stubs.at(-1)?.line).length;
  const members = stubs.map(({ line, column }) => {
    const source = (lines[line - 1] ?? "").slice(column - 1, column - 1 + widestFrame);
    return colors.dim(`  ${String(line).padStart(gutter)} | `) + printable(source);
  });
  return [heading({ ...first, message }), ...members].join("\n");
}

function heading({ file, line, column, severity, rule, message }: ReportedFinding): string {
  return `${colors.bold(printable(`${file}:${line}:${column}`))} ${paint[severity](severity)} ${printable(message)} ${colors.dim(rule)}`;
}

function describe(finding: ReportedFinding, source: string): string {
  const { severity, related } = finding;
  const lines = [heading(finding)];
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
  const hasStubs = findings.some(({ rule }) => rule === "oversized-interface" || rule === "throwing-stub");
  const advice = hasStubs
    ? ["To see what can be fixed for free, and what the rest would cost:", "  ts-capabilities plan"]
    : [];
  return [`${counts.join(", ")} in ${plural(files, "file")}.`, ...advice].join("\n");
}
