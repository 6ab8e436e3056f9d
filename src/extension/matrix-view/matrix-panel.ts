import * as vscode from "vscode";
import { commandOf, type FilePosition, type Matrix } from "../../protocol";
import { argumentsFor, isSource, relativeName, reveal } from "../basics/documents";
import type { Engine } from "../engine-client/engine";
import { currentMatrix, matrixAt } from "./matrix-at";
import { contentOf, goneNotice, pageFrame, type PageMessage } from "./matrix-page";
import { QuietTimer } from "../basics/quiet-timer";
import { columnBeside, webviewOptions } from "../basics/webview";

const quietMilliseconds = 600;
const actions = {
  split: commandOf("split-interface"),
  choose: "capabilities.chooseSplit",
  migrate: commandOf("migrate"),
};

/** The panel with the capability matrix. There is one, and it follows edits. */
export class MatrixPanel implements vscode.Disposable {
  private readonly disposables: vscode.Disposable[];
  private panel: vscode.WebviewPanel | undefined;
  private matrix: Matrix | undefined;
  private isGone = false;
  private sourceColumn = vscode.ViewColumn.One;

  constructor(private readonly engine: Engine) {
    const timer = new QuietTimer(quietMilliseconds, () => this.panel?.visible && this.refresh());
    this.disposables = [
      timer,
      vscode.commands.registerCommand("capabilities.showMatrix", (uri?: vscode.Uri, position?: vscode.Position) =>
        this.show(uri, position),
      ),
      engine.onDidChange(timer.trigger),
      vscode.workspace.onDidChangeTextDocument(({ document }) => isSource(document) && timer.trigger()),
      // New diagnostics follow changes on disk.
      vscode.languages.onDidChangeDiagnostics(timer.trigger),
    ];
  }

  private async show(uri?: vscode.Uri, position?: vscode.Position): Promise<void> {
    const matrix = await matrixAt(this.engine, uri, position);
    if (!matrix) return;
    this.sourceColumn = vscode.window.activeTextEditor?.viewColumn ?? this.sourceColumn;
    [this.matrix, this.isGone] = [matrix, false];
    this.panel?.reveal(this.panel.viewColumn === this.sourceColumn ? columnBeside(this.sourceColumn) : undefined);
    this.panel ??= this.createPanel();
    this.render();
  }

  private createPanel(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel(
      "capabilities.matrix",
      "Capabilities",
      columnBeside(this.sourceColumn),
      webviewOptions,
    );
    panel.webview.html = pageFrame();
    panel.webview.onDidReceiveMessage((message: PageMessage) => this.receive(message));
    panel.onDidDispose(() => (this.panel = undefined));
    return panel;
  }

  private async receive(message: PageMessage): Promise<void> {
    if (message.kind === "reveal") return reveal(JSON.parse(message.at) as FilePosition, this.sourceColumn);
    // A page loads anew whenever its tab comes back into view.
    if (message.kind === "ready") this.render();
    await this.refresh();
    if (message.kind === "ready" || !this.matrix || this.isGone) return;
    await reveal(this.matrix.at, this.sourceColumn);
    await vscode.commands.executeCommand(actions[message.action], ...argumentsFor(this.matrix.at));
  }

  private async refresh(): Promise<void> {
    const { matrix } = this;
    void this.panel?.webview.postMessage({ updating: true });
    const current = matrix && (await currentMatrix(this.engine, matrix));
    if (!matrix || this.matrix?.symbol !== matrix.symbol || this.matrix.at.file !== matrix.at.file) return;
    [this.matrix, this.isGone] = [current ?? matrix, !current];
    this.render();
  }

  private render(): void {
    if (!this.panel || !this.matrix) return;
    this.panel.title = `Capabilities of ${this.matrix.contract}`;
    const file = relativeName(this.matrix.at.file);
    void this.panel.webview.postMessage(this.isGone ? goneNotice(this.matrix) : contentOf(this.matrix, file));
  }

  dispose(): void {
    this.panel?.dispose();
    for (const disposable of this.disposables) disposable.dispose();
  }
}
