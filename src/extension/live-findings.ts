import * as vscode from "vscode";
import { isSource } from "./documents";
import type { Engine } from "./engine";
import type { Findings } from "./findings";

/** Longer than the gap between keystrokes, and than TypeScript's own wait, so that its errors come first. */
const quietMilliseconds = 500;
/** tsserver has watchers of its own, which may hear of a change on disk later than the editor does. */
const diskMilliseconds = 2500;

/** Keeps the findings of the files that have a tab up to date. A change to one file can change those of any other. */
export class LiveFindings implements vscode.Disposable {
  private readonly disposables: vscode.Disposable[];
  private timer: NodeJS.Timeout | undefined;
  private diskTimer: NodeJS.Timeout | undefined;
  private round = new vscode.CancellationTokenSource();

  constructor(
    private readonly engine: Engine,
    private readonly findings: Findings,
  ) {
    const schedule = (): void => this.schedule();
    const onDisk = (uri: vscode.Uri): void => {
      findings.forgetScanned(uri);
      clearTimeout(this.diskTimer);
      this.diskTimer = setTimeout(schedule, diskMilliseconds);
    };
    const watchers = ["**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}", "**/{tsconfig*,jsconfig*}.json"].map((glob) =>
      vscode.workspace.createFileSystemWatcher(glob),
    );
    this.disposables = [
      ...watchers.flatMap((watcher) => [
        watcher,
        watcher.onDidCreate(onDisk),
        watcher.onDidChange(onDisk),
        watcher.onDidDelete(onDisk),
      ]),
      engine.onDidChange(schedule),
      vscode.window.onDidChangeVisibleTextEditors(schedule),
      vscode.window.tabGroups.onDidChangeTabs(({ opened, closed }) => opened.length + closed.length > 0 && schedule()),
      vscode.workspace.onDidChangeTextDocument(
        ({ document, contentChanges }) => contentChanges.length > 0 && isSource(document) && schedule(),
      ),
    ];
    schedule();
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.round.cancel();
    this.round = new vscode.CancellationTokenSource();
    this.timer = setTimeout(() => void this.refresh(this.round.token), quietMilliseconds);
  }

  private async refresh(token: vscode.CancellationToken): Promise<void> {
    const inputs = vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.map(({ input }) => input));
    const withTab = new Set(
      inputs.flatMap((input) => (input instanceof vscode.TabInputText ? [input.uri.toString()] : [])),
    );
    const documents = [
      ...new Set([
        ...vscode.window.visibleTextEditors.map(({ document }) => document),
        ...vscode.workspace.textDocuments.filter(({ uri }) => withTab.has(uri.toString())),
      ]),
    ].filter(isSource);
    this.findings.keepLive(documents.map(({ uri }) => uri));
    for (const document of documents) {
      const response = await this.engine.ask("findings", { document, position: new vscode.Position(0, 0) }, {}, token);
      if (token.isCancellationRequested) return;
      this.findings.setLive(document, response?.findings ?? []);
    }
  }

  dispose(): void {
    clearTimeout(this.timer);
    clearTimeout(this.diskTimer);
    this.round.cancel();
    for (const disposable of this.disposables) disposable.dispose();
  }
}
