import * as vscode from "vscode";
import type { ScanResult } from "../../protocol";
import { counted } from "../../protocol/outcome";
import { onDiskChange, type DiskChange } from "../basics/disk-changes";
import { foldersOnDisk } from "../basics/documents";
import type { Findings } from "./findings";
import { plainMessage } from "../basics/messages";
import { QuietTimer } from "../basics/quiet-timer";
import { runScan, scanRequest, type ScanEnd } from "./scan-process";

/** A checkout or a save of many files comes as a run of events. */
const quietMilliseconds = 2000;
/** A scan that takes longer is not repeated unasked, since each save would keep the machine busy. */
const longestRepeatMilliseconds = 30_000;
const sourceOrConfig = /(\.[cm]?tsx?|\/(package|[jt]sconfig[^/]*)\.json)$/;

/** "Scan Workspace". Its findings follow the disk: they are scanned again after a change, and marked until then. */
export class WorkspaceScan implements vscode.Disposable {
  private readonly disposables: vscode.Disposable[];
  private readonly timer = new QuietTimer(quietMilliseconds, () => this.repeat());
  private running: vscode.CancellationTokenSource | undefined;
  /** The changes since the running scan began, which it may or may not have seen. */
  private meanwhile: DiskChange[] | undefined;
  /** The files that the last scan read, and the folders above them. */
  private read = new Set<string>();
  private repeats = false;

  constructor(
    private readonly server: string,
    private readonly findings: Findings,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.disposables = [
      this.timer,
      vscode.commands.registerCommand("capabilities.scanWorkspace", () => this.scanForUser()),
      vscode.commands.registerCommand("capabilities.clearScan", () => {
        this.running?.cancel();
        findings.setScan(undefined);
      }),
      onDiskChange((change) => this.follow(change)),
      vscode.workspace.onWillRenameFiles(({ files }) => {
        // The watcher may report the old name as deleted before the rename is told.
        for (const { oldUri, newUri } of files) findings.move(oldUri, newUri);
        this.outdate();
      }),
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.outdate()),
      vscode.workspace.onDidChangeConfiguration(
        (event) => event.affectsConfiguration("capabilities") && this.outdate(),
      ),
    ];
  }

  /** Resolves to the number of findings; undefined if the scan was cancelled or failed. */
  private async scanForUser(): Promise<number | undefined> {
    if (foldersOnDisk().length === 0) return void vscode.window.showInformationMessage("Open a folder to scan it.");
    const { result, notes } = await this.scan(vscode.ProgressLocation.Notification);
    if (notes.length > 0) void this.tellTrouble(notes);
    if (!result) return undefined;
    const listed = result.findings.filter(({ severity }) => severity !== "hint").length;
    void vscode.window.showInformationMessage(
      `Capabilities: ${counted(listed, "problem")} and ${counted(result.findings.length - listed, "hint")} in ${counted(result.files, "file")}.`,
    );
    if (result.findings.length + result.outside.length > 0)
      await vscode.commands.executeCommand("capabilities.findings.focus");
    return result.findings.length;
  }

  /** Without a button, a notification shows only its first line. */
  private async tellTrouble([first, ...others]: readonly string[]): Promise<void> {
    const more = others.length > 0 ? ` The log has ${others.length} more.` : "";
    if (await vscode.window.showWarningMessage(plainMessage(`Capabilities: ${first}${more}`), "Show Log"))
      this.log.show();
  }

  private async repeat(): Promise<void> {
    if (this.findings.state !== "updating" || this.running) return;
    await this.scan({ viewId: "capabilities.findings" });
  }

  private async scan(location: vscode.ProgressOptions["location"]): Promise<ScanEnd> {
    this.running?.cancel();
    const source = (this.running = new vscode.CancellationTokenSource());
    const meanwhile: DiskChange[] = (this.meanwhile = []);
    const [request, start] = [scanRequest(), Date.now()];
    const end = await vscode.window.withProgress(
      { location, title: "Capabilities", cancellable: true },
      (progress, token) => {
        token.onCancellationRequested(() => source.cancel());
        return source.token.isCancellationRequested
          ? Promise.resolve({ notes: [] })
          : runScan(this.server, request, this.log, progress, source.token);
      },
    );
    if (this.running !== source) return { notes: [] };
    this.running = this.meanwhile = undefined;
    for (const note of end.notes) this.log.warn(note);
    if (end.result) this.keep(end.result, end.notes, Date.now() - start);
    else if (this.findings.state === "updating") this.findings.outdate("stale");
    for (const change of meanwhile) void this.follow(change);
    if (JSON.stringify(request) !== JSON.stringify(scanRequest())) this.outdate();
    return end;
  }

  private keep(result: ScanResult, notes: readonly string[], milliseconds: number): void {
    this.repeats = milliseconds < longestRepeatMilliseconds;
    this.read = new Set();
    for (const file of [...result.read, ...result.outside])
      for (let key = vscode.Uri.file(file).toString(); !this.read.has(key); key = key.replace(/\/[^/]*$/, ""))
        this.read.add(key);
    this.findings.setScan({ ...result, notes });
  }

  private async follow(change: DiskChange): Promise<void> {
    const { kind, uri } = change;
    this.meanwhile?.push(change);
    if (this.findings.state === "none") return;
    const mayCount = !/\/(node_modules|\.[^/]+)(\/|$)/.test(`/${vscode.workspace.asRelativePath(uri, false)}`);
    const isNew = mayCount && (sourceOrConfig.test(uri.path) || (kind === "created" && (await isFolder(uri))));
    if (!isNew && !this.read.has(uri.toString())) return;
    if (kind === "deleted") this.findings.move(uri, undefined);
    this.outdate(uri);
  }

  private outdate(changed?: vscode.Uri): void {
    if (this.findings.state === "none") return;
    this.findings.outdate(this.repeats ? "updating" : "stale", changed);
    this.timer.trigger();
  }

  dispose(): void {
    this.running?.cancel();
    for (const disposable of this.disposables) disposable.dispose();
  }
}

async function isFolder(uri: vscode.Uri): Promise<boolean> {
  const found = await vscode.workspace.fs.stat(uri).then(undefined, () => undefined);
  return found !== undefined && (found.type & vscode.FileType.Directory) !== 0;
}
