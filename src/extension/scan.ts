import { fork, type ChildProcess } from "node:child_process";
import * as vscode from "vscode";
import type { ScanMessage, ScanRequest } from "../protocol";
import { foldersOnDisk } from "./documents";
import type { Findings } from "./findings";
import { counted, plainMessage } from "./messages";
import { settingsFor } from "./settings";

type Result = Extract<ScanMessage, { kind: "result" }>;

/** "Scan Workspace": runs the engine in a process of its own, and puts the findings in the Capabilities view and the Problems panel. */
export class WorkspaceScan implements vscode.Disposable {
  private readonly disposables: vscode.Disposable[];
  private child: ChildProcess | undefined;

  constructor(
    private readonly server: string,
    private readonly findings: Findings,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.disposables = [
      vscode.commands.registerCommand("capabilities.scanWorkspace", () => this.scan()),
      vscode.commands.registerCommand("capabilities.clearScan", () => findings.setScan(undefined)),
    ];
  }

  /** Resolves to the number of findings; undefined if the scan was cancelled or failed. */
  private async scan(): Promise<number | undefined> {
    const folders = foldersOnDisk();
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

    this.findings.setScan(result.findings);
    const listed = result.findings.filter(({ severity }) => severity !== "hint").length;
    void vscode.window.showInformationMessage(
      `Capabilities: ${counted(listed, "problem")} and ${counted(result.findings.length - listed, "hint")} in ${counted(result.files, "file")}.`,
    );
    if (result.findings.length > 0) await vscode.commands.executeCommand("capabilities.findings.focus");
    return result.findings.length;
  }

  private run(
    request: ScanRequest,
    notes: string[],
    progress: vscode.Progress<{ message: string; increment: number }>,
    token: vscode.CancellationToken,
  ): Promise<Result | undefined> {
    this.child?.kill();
    const child = (this.child = fork(this.server, ["--scan"], {
      execArgv: [],
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    }));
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

  dispose(): void {
    this.child?.kill();
    for (const disposable of this.disposables) disposable.dispose();
  }
}
