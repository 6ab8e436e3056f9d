import * as vscode from "vscode";
import { requests, type Summary } from "../protocol";
import { plainLabel } from "./messages";
import { ask } from "./tsserver";

/** Longer than the gap between keystrokes, so that typing sends no requests. */
const quietMilliseconds = 300;
const longestText = 90;

/** Shows the capabilities under the cursor. */
export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("capabilities.status", vscode.StatusBarAlignment.Left, -10);
  private readonly listeners: vscode.Disposable[];
  private timer: NodeJS.Timeout | undefined;
  private requested = 0;

  constructor() {
    this.item.name = "Capabilities";
    this.item.command = {
      command: "editor.action.codeAction",
      title: "Show refactorings",
      arguments: [{ kind: "refactor.rewrite.capabilities", apply: "never" }],
    };
    const schedule = (): void => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => void this.update(), quietMilliseconds);
    };
    this.listeners = [
      vscode.window.onDidChangeActiveTextEditor(schedule),
      vscode.window.onDidChangeTextEditorSelection(schedule),
      // New diagnostics mean that the project has loaded, or that another file has changed the answer.
      vscode.languages.onDidChangeDiagnostics(schedule),
    ];
    schedule();
  }

  private async update(): Promise<void> {
    const request = ++this.requested;
    const editor = vscode.window.activeTextEditor;
    const summary = editor && (await ask<Summary>(requests.summary, editor.document, editor.selection.active));
    if (request !== this.requested) return;
    if (!summary) return this.item.hide();
    const text = summary.text.length > longestText ? `${summary.text.slice(0, longestText)}…` : summary.text;
    this.item.text = `$(symbol-interface) ${plainLabel(text)}`;
    this.item.accessibilityInformation = { label: `Capabilities. ${summary.text}` };
    this.item.tooltip = tooltipOf(summary);
    this.item.show();
  }

  dispose(): void {
    clearTimeout(this.timer);
    for (const disposable of [this.item, ...this.listeners]) disposable.dispose();
  }
}

function tooltipOf({ contract, capabilities }: Summary): vscode.MarkdownString {
  const tooltip = new vscode.MarkdownString().appendText(`Capabilities of ${contract}`).appendMarkdown("\n");
  for (const { name, members, flag, state } of capabilities) {
    tooltip.appendMarkdown("\n- **").appendText(name).appendMarkdown("**");
    tooltip.appendText(
      `${state === "offered" ? "" : ` (${state})`}: ${members.join(", ")}${flag ? `; flag ${flag}` : ""}`,
    );
  }
  return tooltip;
}
