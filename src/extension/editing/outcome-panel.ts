import * as vscode from "vscode";
import type { FilePosition } from "../../protocol";
import { reveal } from "../basics/documents";
import { outcomePage, type Outcome } from "./outcome-page";
import { columnBeside, webviewOptions } from "../basics/webview";

/** The page beside the source that tells an outcome. The Refactor Preview has no room for words, and a toast little. */
export class OutcomePanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;

  /** Takes the place of the page on show. The result closes this one. */
  show(outcome: Outcome): vscode.Disposable {
    const source = vscode.window.activeTextEditor?.viewColumn ?? vscode.ViewColumn.One;
    const where = { viewColumn: columnBeside(source), preserveFocus: true };
    const panel = vscode.window.createWebviewPanel("capabilities.outcome", outcome.title, where, webviewOptions);
    panel.webview.html = outcomePage(outcome);
    panel.webview.onDidReceiveMessage(async ({ at }: { at?: string }) => {
      if (at !== undefined) return reveal(JSON.parse(at) as FilePosition, source);
      panel.dispose();
      await outcome.action?.run();
    });
    this.panel?.dispose();
    this.panel = panel;
    return panel;
  }

  dispose(): void {
    this.panel?.dispose();
  }
}
