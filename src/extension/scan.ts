import { fork, type ChildProcess } from "node:child_process";
import * as vscode from "vscode";
import {
  diagnosticSource,
  type ReportedFinding,
  type ReportedPlace,
  type ScanMessage,
  type ScanRequest,
} from "../protocol";
import { plainMessage } from "./messages";
import { settingsFor } from "./settings";

type Result = Extract<ScanMessage, { kind: "result" }>;

/** "Scan Workspace": runs the engine in a process of its own, and puts the findings in the Problems panel. */
export class WorkspaceScan implements vscode.Disposable {
  private readonly problems = vscode.languages.createDiagnosticCollection(diagnosticSource);
  private readonly results = new Map<string, vscode.Diagnostic[]>();
  private readonly disposables: vscode.Disposable[];
  private child: ChildProcess | undefined;

  constructor(
    private readonly server: string,
    private readonly log: vscode.LogOutputChannel,
  ) {
    const forget = (uri: vscode.Uri): void => {
      if (this.results.delete(uri.toString())) this.problems.delete(uri);
    };
    const watcher = vscode.workspace.createFileSystemWatcher("**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}", true);
    this.disposables = [
      this.problems,
      watcher,
      vscode.commands.registerCommand("capabilities.scanWorkspace", () => this.scan()),
      vscode.commands.registerCommand("capabilities.clearScan", () => this.keep([])),
      vscode.window.tabGroups.onDidChangeTabs(() => this.publish()),
      // A finding's place is wrong once its file has changed.
      vscode.workspace.onDidChangeTextDocument(
        ({ document, contentChanges }) => contentChanges.length > 0 && forget(document.uri),
      ),
      watcher.onDidChange(forget),
      watcher.onDidDelete(forget),
    ];
  }

  /** Resolves to the number of findings; undefined if the scan was cancelled or failed. */
  private async scan(): Promise<number | undefined> {
    const folders = (vscode.workspace.workspaceFolders ?? [])
      .map(({ uri }) => uri)
      .filter(({ scheme }) => scheme === "file");
    if (folders.length === 0) return void vscode.window.showInformationMessage("Open a folder to scan it.");
    const request: ScanRequest = { folders: folders.map(({ fsPath }) => fsPath), settings: folders.map(settingsFor) };
    const options = { location: vscode.ProgressLocation.Notification, title: "Capabilities", cancellable: true };
    const notes: string[] = [];
    const result = await vscode.window.withProgress(options, (progress, token) =>
      this.run(request, notes, progress, token),
    );
    for (const note of notes) this.log.warn(note);
    if (notes.length > 0)
      void vscode.window.showWarningMessage(
        plainMessage(`Capabilities: ${notes[0]}${notes.length > 1 ? " The Output panel has more." : ""}`),
      );
    if (!result) return undefined;

    this.keep(result.findings);
    const listed = result.findings.filter(({ severity }) => severity !== "hint").length;
    const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? "" : "s"}`;
    void vscode.window.showInformationMessage(
      `Capabilities: ${count(listed, "problem")} and ${count(result.findings.length - listed, "hint")} in ${count(result.files, "file")}.`,
    );
    if (listed > 0) await vscode.commands.executeCommand("workbench.actions.view.problems");
    return result.findings.length;
  }

  private run(
    request: ScanRequest,
    notes: string[],
    progress: vscode.Progress<{ message: string; increment: number }>,
    token: vscode.CancellationToken,
  ): Promise<Result | undefined> {
    this.child?.kill();
    const child = (this.child = fork(this.server, { execArgv: [], stdio: ["ignore", "ignore", "pipe", "ipc"] }));
    token.onCancellationRequested(() => child.kill());
    child.stderr?.on("data", (text: Buffer) => this.log.error(text.toString()));
    let done = 0;
    let result: Result | undefined;
    child.on("message", (message: ScanMessage) => {
      if (message.kind === "result") result = message;
      else if (message.kind === "note") notes.push(message.text);
      else {
        progress.report({ message: plainMessage(message.text), increment: (message.done - done) * 100 });
        done = message.done;
      }
    });
    child.send(request);
    return new Promise((resolve) => {
      const end = (): void => {
        if (!result && !child.killed) notes.unshift("The scan stopped early. The Output panel says why.");
        resolve(result);
      };
      child.on("error", end).on("close", end);
    });
  }

  private keep(findings: readonly ReportedFinding[]): void {
    this.results.clear();
    for (const finding of findings) {
      const key = vscode.Uri.file(finding.file).toString();
      this.results.set(key, [...(this.results.get(key) ?? []), diagnosticOf(finding)]);
    }
    this.publish();
  }

  /** The plugin reports on the files that have a tab, so the scan shows only the others. */
  private publish(): void {
    const inputs = vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.map(({ input }) => input));
    const open = new Set(
      inputs.flatMap((input) => (input instanceof vscode.TabInputText ? [input.uri.toString()] : [])),
    );
    this.problems.clear();
    for (const [key, diagnostics] of this.results)
      if (!open.has(key)) this.problems.set(vscode.Uri.parse(key), diagnostics);
  }

  dispose(): void {
    this.child?.kill();
    for (const disposable of this.disposables) disposable.dispose();
  }
}

function diagnosticOf(finding: ReportedFinding): vscode.Diagnostic {
  const { Error, Warning, Information, Hint } = vscode.DiagnosticSeverity;
  const severity = { error: Error, warning: Warning, info: Information, hint: Hint }[finding.severity];
  const diagnostic = new vscode.Diagnostic(rangeOf(finding), finding.message, severity);
  diagnostic.source = diagnosticSource;
  diagnostic.code = finding.rule;
  diagnostic.relatedInformation = finding.related.map(
    (item) =>
      new vscode.DiagnosticRelatedInformation(
        new vscode.Location(vscode.Uri.file(item.file), rangeOf(item)),
        item.message,
      ),
  );
  return diagnostic;
}

function rangeOf({ line, column, endLine, endColumn }: ReportedPlace): vscode.Range {
  return new vscode.Range(line - 1, column - 1, endLine - 1, endColumn - 1);
}
