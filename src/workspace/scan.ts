import type ts from "typescript";
import { best, findingsIn, groupBy, reportOf, type Finding, type Model } from "../engine";
import type { ReportedFinding } from "../protocol";
import { coveredElsewhere } from "./covered-files";
import { isStackOverflow, tooDeepForCompiler } from "./limits";
import { shown } from "../surroundings/paths";
import { unresolvedNote } from "./unresolved";
import type { Selection, Workspace } from "./workspace";

export interface Scan {
  /** With absolute paths, in order of file, line and column. */
  readonly findings: readonly ReportedFinding[];
  readonly files: number;
}

/** What one project has to say. It is plain data, so that a thread can send it. */
export interface ProjectScan {
  readonly findings: readonly ReportedFinding[];
  readonly scanned: readonly string[];
}

type OnProgress = (text: string, done: number) => void;

/** Each one costs a new checker. */
const mostOverflows = 5;

/** Scans projects one after the other, so that only one program is in memory. */
export function scan(workspace: Workspace, selections: readonly Selection[], onProgress: OnProgress): Scan {
  const projects = byProject(selections);
  return joinScans(
    projects.map((own, index) =>
      scanProject(workspace, own, projects, (text, done) => onProgress(text, (index + done) / projects.length)),
    ),
  );
}

export function byProject(selections: readonly Selection[]): Selection[][] {
  return [...groupBy(selections, ({ config }) => config.path).values()];
}

/** `selections` are all of one project, which is among `all`. */
export function scanProject(
  workspace: Workspace,
  selections: readonly Selection[],
  all: readonly (readonly Selection[])[],
  onProgress: OnProgress,
  onFinding?: (model: Model, finding: Finding) => void,
): ProjectScan {
  const { config } = selections.at(-1) as Selection;
  const [findings, scanned] = [[] as ReportedFinding[], [] as string[]];
  onProgress(`Reading ${shown(config.path)}`, 0);
  let { model } = workspace.load(config);
  workspace.programs.keepOnly(model.program);
  const unresolved = unresolvedNote(model);
  if (unresolved) workspace.note(`In ${shown(config.path)}, the compiler ${unresolved}`);
  const covered = coveredElsewhere(model, selections, all);
  const files = filesOf(model, selections).filter((file) => !covered.has(file));
  let overflows = 0;
  for (const [count, file] of files.entries()) {
    if (count % 50 === 0) onProgress(`Scanning ${shown(file.fileName)}`, count / files.length);
    try {
      for (const found of findingsIn(model, file)) {
        findings.push(reportOf(found));
        onFinding?.(model, found);
      }
      scanned.push(file.fileName);
    } catch (error) {
      if (!isStackOverflow(error)) throw error;
      const isLast = ++overflows === mostOverflows;
      const rest = isLast ? ` and the rest of ${shown(config.path)}` : "";
      workspace.note(`Skipped ${shown(file.fileName)}${rest}: ${tooDeepForCompiler}.`);
      if (isLast) break;
      // The checker was left in the middle of a question. The new program has the same files.
      ({ model } = workspace.load(config));
    }
  }
  return { findings, scanned };
}

/** A finding in a file that several projects hold is reported once. */
export function joinScans(scans: readonly ProjectScan[]): Scan {
  const places = groupBy(
    scans.flatMap(({ findings }) => findings),
    ({ file, line, column, rule, symbol }) => [file, line, column, rule, symbol].join(),
  );
  // The project that sees the most implementers has the most to say.
  const findings = [...places.values()].flatMap((same) => best(same, ({ related }) => related.length) ?? []);
  const byPlace = (a: ReportedFinding, b: ReportedFinding): number =>
    Number(a.file > b.file) - Number(a.file < b.file) ||
    a.line - b.line ||
    a.column - b.column ||
    Number(a.rule > b.rule) - Number(a.rule < b.rule);
  return { findings: findings.sort(byPlace), files: new Set(scans.flatMap(({ scanned }) => scanned)).size };
}

export function filesOf(model: Model, selections: readonly Selection[]): ts.SourceFile[] {
  return model.files.filter(({ fileName }) => selections.some((selection) => selection.includes(fileName)));
}
