import * as vscode from "vscode";
import {
  diagnosticSource,
  type OptionsResult,
  type ReportedFinding,
  type ReportedPlace,
  type ScanResult,
} from "../../protocol";
import { isAtOrBelow } from "../basics/disk-changes";
import { hasUnsavedSource, rangeOf } from "../basics/documents";
import { ruleLink } from "./rule-docs";

/** `updating` and `stale`: something has changed since the scan, and another one is on its way, or is not. */
type ScanState = "none" | "current" | "updating" | "stale";

interface Scan extends ScanResult {
  readonly notes: readonly string[];
}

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

  /** The files that have changed since their findings were made, whose places may be wrong. */
  private readonly outdated = new Set<string>();
  private off: OptionsResult["off"] = {};
  state: ScanState = "none";
  /** What the last scan could not cover. */
  gaps: Pick<Scan, "outside" | "notes"> = { outside: [], notes: [] };

  /** Everything that is known since a scan; undefined without one. */
  get all(): ReportedFinding[] | undefined {
    const keys = this.scanned && new Set([...this.scanned.keys(), ...this.live.keys()]);
    return keys && [...keys].flatMap((key) => this.findingsIn(key) ?? []);
  }

  get scannedFiles(): string[] {
    return [...(this.scanned?.values() ?? [])].flatMap(([first]) => first?.file ?? []);
  }

  isOutdated(file: string): boolean {
    const key = vscode.Uri.file(file).toString();
    return this.outdated.has(key) && !this.live.has(key);
  }

  setScan(scan: Scan | undefined): void {
    this.state = scan ? "current" : "none";
    this.gaps = { outside: scan?.outside ?? [], notes: scan?.notes ?? [] };
    this.outdated.clear();
    this.off = {};
    this.setScanned(scan?.findings);
  }

  /** A rule that has been turned off goes at once, however long the next scan takes. */
  setOff(off: OptionsResult["off"]): void {
    this.off = off;
    this.publish([...(this.scanned?.keys() ?? [])]);
  }

  setLive(uri: vscode.Uri, findings: readonly ReportedFinding[] | undefined): void {
    const key = uri.toString();
    // Where no scan is coming, these are the best for the disk. Unsaved text in any file can change them, though.
    if (findings && this.state === "stale" && !hasUnsavedSource()) {
      this.scanned?.set(key, findings);
      this.outdated.delete(key);
    }
    if (findings) this.live.set(key, findings);
    else this.live.delete(key);
    this.publish([key]);
  }

  /** Drops the live findings of every other file. */
  keepLive(uris: readonly vscode.Uri[]): void {
    const kept = new Set(uris.map((uri) => uri.toString()));
    const dropped = [...this.live.keys()].filter((key) => !kept.has(key));
    for (const key of dropped) this.live.delete(key);
    if (dropped.length > 0) this.publish(dropped);
  }

  outdate(state: "updating" | "stale", changed?: vscode.Uri): void {
    const keys = changed && !this.outdated.has(changed.toString()) ? [changed.toString()] : [];
    if (state === this.state && keys.length === 0) return;
    this.state = state;
    for (const key of keys) this.outdated.add(key);
    this.publish(keys);
  }

  /** Follows a file or folder to its new place. With none, it is gone, and its findings go with it. */
  move(from: vscode.Uri, to: vscode.Uri | undefined): void {
    const live = [...this.live.keys()].map((key) => vscode.Uri.parse(key));
    this.keepLive(live.filter(({ fsPath }) => !isAtOrBelow(from, fsPath)));
    const findings = [...(this.scanned?.values() ?? [])].flat();
    if (!findings.some(({ file }) => isAtOrBelow(from, file))) return;
    const moved = <T extends ReportedPlace>(place: T): T[] => {
      if (!isAtOrBelow(from, place.file)) return [place];
      return to ? [{ ...place, file: to.fsPath + vscode.Uri.file(place.file).fsPath.slice(from.fsPath.length) }] : [];
    };
    this.setScanned(
      findings.flatMap(moved).map((finding) => ({ ...finding, related: finding.related.flatMap(moved) })),
    );
  }

  private setScanned(findings: readonly ReportedFinding[] | undefined): void {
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

  private findingsIn(key: string): readonly ReportedFinding[] | undefined {
    return this.live.get(key) ?? this.scanned?.get(key)?.filter(({ file, rule }) => !this.off[file]?.includes(rule));
  }

  private publish(keys: readonly string[]): void {
    for (const key of new Set(keys)) {
      this.problems.set(
        vscode.Uri.parse(key),
        this.findingsIn(key)?.map((finding) => diagnosticOf(finding, this.isOutdated(finding.file))),
      );
    }
    this.changed.fire();
  }

  dispose(): void {
    this.problems.dispose();
    this.changed.dispose();
  }
}

function diagnosticOf(finding: ReportedFinding, isOutdated: boolean): vscode.Diagnostic {
  const { Error, Warning, Information, Hint } = vscode.DiagnosticSeverity;
  const severity = { error: Error, warning: Warning, info: Information, hint: Hint }[finding.severity];
  const message = isOutdated ? `${finding.message} (The file has changed since the scan.)` : finding.message;
  const diagnostic = new vscode.Diagnostic(rangeOf(finding), message, severity);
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
