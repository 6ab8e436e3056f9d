import ts from "typescript";
import {
  changesOf,
  errorFixesAt,
  findingsAt,
  fixesAt,
  findingsIn,
  refactor,
  rules,
  silence,
  silencesOf,
  type Finding,
  type Project,
  type Severity,
} from "../engine";
import { formatted } from "../formatting";
import { diagnosticSource, fixableErrorCodes } from "../protocol";
import type { Host } from "./host";
import { textChangesOf } from "./refactors";

export const fixableCodes = rules.map(({ code }) => code);

/** VS Code shows the category `Message` as an error, so `info` goes out as a suggestion, like `hint`. */
function categoryOf(severity: Severity): ts.DiagnosticCategory {
  if (severity === "error") return ts.DiagnosticCategory.Error;
  return severity === "warning" ? ts.DiagnosticCategory.Warning : ts.DiagnosticCategory.Suggestion;
}

export function diagnostics(host: Host, fileName: string): ts.Diagnostic[] {
  const found = host.fileOf(fileName);
  return (found ? findingsIn(found.model, found.file) : []).map((finding) => {
    const at = (
      { node, message }: { node: ts.Node; message: string },
      category: ts.DiagnosticCategory,
    ): ts.DiagnosticRelatedInformation => ({
      file: node.getSourceFile(),
      start: node.getStart(),
      length: node.getWidth(),
      code: finding.rule.code,
      messageText: message,
      category,
    });
    const relatedInformation = finding.related.map((item) => at(item, ts.DiagnosticCategory.Message));
    return { ...at(finding, categoryOf(finding.severity)), source: diagnosticSource, relatedInformation };
  });
}

export function codeFixes(
  host: Host,
  fileName: string,
  position: number,
  codes: readonly number[],
): ts.CodeFixAction[] {
  const hasAny = (known: readonly number[]): boolean => codes.some((code) => known.includes(code));
  const found = hasAny([...fixableCodes, ...fixableErrorCodes]) && host.fileOf(fileName);
  if (!found) return [];
  const ofFindings = hasAny(fixableCodes) ? fixesAt(found.model, found.file, position) : [];
  const ofErrors = hasAny(fixableErrorCodes) ? errorFixesAt(found.model, found.file, position) : [];
  const project = host.projectOf(found.model);
  const fixes = [...ofFindings.filter(({ rule }) => codes.includes(rule.code)), ...ofErrors].map(
    ({ refactoring, places, title }) => {
      const outcome = refactor(project, refactoring, places);
      const changes = textChangesOf({ ...outcome, files: formatted(outcome.files) });
      return { fixName: refactoring.id, description: title, changes };
    },
  );
  const findings = hasAny(fixableCodes) ? findingsAt(found.model, found.file, position) : [];
  const silences = findings
    .filter(({ rule }) => codes.includes(rule.code))
    .flatMap((finding) => silencingFixes(project, finding));
  return [...fixes.filter(({ changes }) => changes.length > 0), ...silences];
}

function silencingFixes(project: Project, finding: Finding): ts.CodeFixAction[] {
  return silencesOf(project.model, finding).flatMap(({ reach, title }) => {
    const edit = silence(project, finding, reach);
    if (!edit) return [];
    const textChanges = changesOf(edit).map(({ start, end, text }) => ({
      span: ts.createTextSpanFromBounds(start, end),
      newText: text,
    }));
    return { fixName: `silence-${reach}`, description: title, changes: [{ fileName: edit.fileName, textChanges }] };
  });
}

interface CodeFixRegistry {
  registerCodeFix?(registration: { errorCodes: number[]; getCodeActions(): undefined }): void;
}

let isRegistered = false;

/** Editors ask which codes have fixes without naming a project, so no plugin is asked. Only this internal list is. */
export function registerFixableCodes(): void {
  if (isRegistered) return;
  isRegistered = true;
  (ts as { codefix?: CodeFixRegistry }).codefix?.registerCodeFix?.({
    errorCodes: fixableCodes,
    getCodeActions: () => undefined,
  });
}
