import * as vscode from "vscode";
import { diagnosticSource, type ReportedFinding } from "../protocol";
import { rangeOf } from "./documents";
import { ruleLink } from "./rule-docs";

/**
 * The one owner of the findings on show, so that none shows twice. A file has its live findings while it has a tab, and
 * otherwise those of the last scan.
 */
export class Findings implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly problems = vscode.languages.createDiagnosticCollection(diagnosticSource);
  private readonly live = new Map<string, readonly ReportedFinding[]>();
  private scanned: Map<string, readonly ReportedFinding[]> | undefined;

  /** Everything that is known since a scan; undefined without one. */
  get all(): ReportedFinding[] | undefined {
    return this.scanned && [...new Map([...this.scanned, ...this.live]).values()].flat();
  }

  setScan(findings: readonly ReportedFinding[] | undefined): void {
    const before = [...(this.scanned?.keys() ?? [])];
    const byFile = new Map<string, ReportedFinding[]>();
    for (const finding of findings ?? []) {
      const key = vscode.Uri.file(finding.file).toString();
      if (!byFile.has(key)) byFile.set(key, []);
      byFile.get(key)?.push(finding);
    }
    this.scanned = findings && byFile;
    this.publish([...before, ...byFile.keys()]);
  }

  setLive(document: vscode.TextDocument, findings: readonly ReportedFinding[]): void {
    const key = document.uri.toString();
    if (!document.isDirty) this.scanned?.set(key, findings);
    this.live.set(key, findings);
    this.publish([key]);
  }

  /** Drops the live findings of every other file. */
  keepLive(uris: readonly vscode.Uri[]): void {
    const kept = new Set(uris.map((uri) => uri.toString()));
    const dropped = [...this.live.keys()].filter((key) => !kept.has(key));
    for (const key of dropped) this.live.delete(key);
    if (dropped.length > 0) this.publish(dropped);
  }

  /** A scanned finding's place is wrong once its file has changed on disk. */
  forgetScanned(uri: vscode.Uri): void {
    if (this.scanned?.delete(uri.toString())) this.publish([uri.toString()]);
  }

  private publish(keys: readonly string[]): void {
    for (const key of new Set(keys))
      this.problems.set(vscode.Uri.parse(key), (this.live.get(key) ?? this.scanned?.get(key))?.map(diagnosticOf));
    this.changed.fire();
  }

  dispose(): void {
    this.problems.dispose();
    this.changed.dispose();
  }
}

function diagnosticOf(finding: ReportedFinding): vscode.Diagnostic {
  const { Error, Warning, Information, Hint } = vscode.DiagnosticSeverity;
  const severity = { error: Error, warning: Warning, info: Information, hint: Hint }[finding.severity];
  const diagnostic = new vscode.Diagnostic(rangeOf(finding), finding.message, severity);
  diagnostic.source = diagnosticSource;
  diagnostic.code = { value: finding.rule, target: ruleLink(finding.rule) };
  diagnostic.relatedInformation = finding.related.map(
    (item) =>
      new vscode.DiagnosticRelatedInformation(
        new vscode.Location(vscode.Uri.file(item.file), rangeOf(item)),
        item.message,
      ),
  );
  return diagnostic;
}
