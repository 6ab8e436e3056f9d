import * as vscode from "vscode";
import { commandOf, type FilePosition, type Matrix } from "../protocol";
import { argumentsFor, isSource, reveal } from "./documents";
import type { Engine } from "./engine";
import { currentMatrix, matrixAt } from "./matrix-at";
import { contentOf, pageFrame, type PageMessage } from "./matrix-page";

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
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly engine: Engine) {
    const schedule = (): void => {
      clearTimeout(this.timer);
      if (this.panel?.visible) this.timer = setTimeout(() => void this.refresh(), quietMilliseconds);
    };
    this.disposables = [
      vscode.commands.registerCommand("capabilities.showMatrix", (uri?: vscode.Uri, position?: vscode.Position) =>
        this.show(uri, position),
      ),
      engine.onDidChange(schedule),
      vscode.workspace.onDidChangeTextDocument(({ document }) => isSource(document) && schedule()),
      // New diagnostics follow changes on disk.
      vscode.languages.onDidChangeDiagnostics(schedule),
    ];
  }

  private async show(uri?: vscode.Uri, position?: vscode.Position): Promise<void> {
    const matrix = await matrixAt(this.engine, uri, position);
    if (!matrix) return;
    this.sourceColumn = vscode.window.activeTextEditor?.viewColumn ?? this.sourceColumn;
    [this.matrix, this.isGone] = [matrix, false];
    // Never over the source, which the cells lead to.
    this.panel?.reveal(this.panel.viewColumn === this.sourceColumn ? vscode.ViewColumn.Beside : undefined);
    this.panel ??= this.createPanel();
    this.render();
  }

  private createPanel(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel("capabilities.matrix", "Capabilities", vscode.ViewColumn.Beside, {
      enableScripts: true,
      enableFindWidget: true,
      localResourceRoots: [],
    });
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
    const current = matrix && (await currentMatrix(this.engine, matrix));
    if (!matrix || this.matrix?.symbol !== matrix.symbol || this.matrix.at.file !== matrix.at.file) return;
    [this.matrix, this.isGone] = [current ?? matrix, !current];
    this.render();
  }

  private render(): void {
    if (!this.panel || !this.matrix) return;
    this.panel.title = `Capabilities of ${this.matrix.contract}`;
    void this.panel.webview.postMessage(contentOf(this.matrix, this.isGone));
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.panel?.dispose();
    for (const disposable of this.disposables) disposable.dispose();
  }
}
