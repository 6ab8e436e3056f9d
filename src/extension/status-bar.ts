import * as vscode from "vscode";
import { hoverText } from "../hover";
import type { Engine } from "./engine";
import { plainLabel } from "./messages";

/** Longer than the gap between keystrokes, so that typing sends no requests. */
const quietMilliseconds = 300;
const longestText = 90;

/** Shows the capabilities under the cursor. */
export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("capabilities.status", vscode.StatusBarAlignment.Left, -10);
  private readonly listeners: vscode.Disposable[];
  private timer: NodeJS.Timeout | undefined;
  private requested = 0;

  constructor(private readonly engine: Engine) {
    this.item.name = "Capabilities";
    this.item.command = "capabilities.showMatrix";
    const schedule = (): void => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => void this.update(), quietMilliseconds);
    };
    this.listeners = [
      vscode.window.onDidChangeActiveTextEditor(schedule),
      vscode.window.onDidChangeTextEditorSelection(schedule),
      // New diagnostics mean that the project has loaded, or that another file has changed the answer.
      vscode.languages.onDidChangeDiagnostics(schedule),
      engine.onDidChange(schedule),
    ];
    schedule();
  }

  private async update(): Promise<void> {
    const request = ++this.requested;
    const editor = vscode.window.activeTextEditor;
    const summary =
      editor && (await this.engine.ask("at", { document: editor.document, position: editor.selection.active }, {}));
    if (request !== this.requested) return;
    if (!summary) return this.item.hide();
    const text = summary.text.length > longestText ? `${summary.text.slice(0, longestText)}…` : summary.text;
    this.item.text = `$(symbol-interface) ${plainLabel(text)}`;
    this.item.accessibilityInformation = {
      label: `Capabilities. ${summary.text}. Show the capability matrix`,
      role: "button",
    };
    this.item.tooltip = new vscode.MarkdownString(
      `${hoverText(summary, "markdown")}\n\nClick for the capability matrix.`,
    );
    this.item.show();
  }

  dispose(): void {
    clearTimeout(this.timer);
    for (const disposable of [this.item, ...this.listeners]) disposable.dispose();
  }
}
