import type ts from "typescript";
import { findingsIn, reportOf, type Finding, type Model } from "../engine";
import type { ReportedFinding } from "../protocol";
import { isStackOverflow, tooDeepForCompiler } from "./limits";
import { shown } from "./paths";
import { unresolvedNote } from "./unresolved";
import type { Selection, Workspace } from "./workspace";

export interface Scan {
  /** With absolute paths, in order of file, line and column. */
  readonly findings: readonly ReportedFinding[];
  readonly files: number;
}

/** Each one costs a new checker. */
const mostOverflows = 5;

/** Scans projects one after the other, so that only one program is in memory. A file that several hold is reported once. */
export function scan(
  workspace: Workspace,
  selections: readonly Selection[],
  onProgress?: (text: string, done: number) => void,
  onFinding?: (model: Model, finding: Finding) => void,
): Scan {
  const findings = new Map<string, ReportedFinding>();
  const scanned = new Set<string>();
  const add = (model: Model, found: Finding): void => {
    const finding = reportOf(found);
    const key = [finding.file, finding.line, finding.column, finding.rule, finding.symbol].join();
    // The project that sees the most implementers has the most to say.
    if ((findings.get(key)?.related.length ?? -1) >= finding.related.length) return;
    findings.set(key, finding);
    onFinding?.(model, found);
  };
  const configs = [...new Map(selections.map(({ config }) => [config.path, config])).values()];
  for (const [index, config] of configs.entries()) {
    onProgress?.(`Reading ${shown(config.path)}`, index / configs.length);
    let { model } = workspace.load(config);
    workspace.programs.keepOnly(model.program);
    const unresolved = unresolvedNote(model);
    if (unresolved) workspace.note(`In ${shown(config.path)}, the compiler ${unresolved}`);
    const files = filesOf(
      model,
      selections.filter((selection) => selection.config.path === config.path),
    );
    let overflows = 0;
    for (const [count, file] of files.entries()) {
      if (count % 50 === 0)
        onProgress?.(`Scanning ${shown(file.fileName)}`, (index + count / files.length) / configs.length);
      try {
        for (const found of findingsIn(model, file)) add(model, found);
        scanned.add(file.fileName);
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
  }
  const byPlace = (a: ReportedFinding, b: ReportedFinding): number =>
    Number(a.file > b.file) - Number(a.file < b.file) ||
    a.line - b.line ||
    a.column - b.column ||
    Number(a.rule > b.rule) - Number(a.rule < b.rule);
  return { findings: [...findings.values()].sort(byPlace), files: scanned.size };
}

export function filesOf(model: Model, selections: readonly Selection[]): ts.SourceFile[] {
  return model.files.filter(({ fileName }) => selections.some((selection) => selection.includes(fileName)));
}
