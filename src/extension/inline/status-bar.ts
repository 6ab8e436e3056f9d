import * as vscode from "vscode";
import type { Summary } from "../../protocol";
import { hoverText } from "../../protocol/hover";
import type { Engine } from "../engine-client/engine";
import { plainLabel } from "../basics/messages";
import { QuietTimer } from "../basics/quiet-timer";

/** Longer than the gap between keystrokes, so that typing sends no requests. */
const quietMilliseconds = 300;
/** The status bar is shared with other items, and does not wrap. */
const longestPhrase = 60;

/** Shows the capabilities under the cursor. */
export function registerStatusBar(engine: Engine): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("capabilities.status", vscode.StatusBarAlignment.Left, -10);
  item.name = "Capabilities";
  item.command = "capabilities.showMatrix";
  const timer = new QuietTimer(quietMilliseconds, async (token) => {
    const editor = vscode.window.activeTextEditor;
    const cursor = editor && { document: editor.document, position: editor.selection.active };
    // Without the token: work that is cut short costs the engine all that it has learnt of the program.
    const summary = cursor && (await engine.ask("at", cursor, {}));
    if (token.isCancellationRequested) return;
    if (summary) show(item, summary);
    else item.hide();
  });
  timer.trigger();
  return vscode.Disposable.from(
    item,
    timer,
    vscode.window.onDidChangeActiveTextEditor(timer.trigger),
    vscode.window.onDidChangeTextEditorSelection(timer.trigger),
    // New diagnostics mean that the project has loaded, or that another file has changed the answer.
    vscode.languages.onDidChangeDiagnostics(timer.trigger),
    engine.onDidChange(timer.trigger),
  );
}

function show(item: vscode.StatusBarItem, summary: Summary): void {
  const { text } = summary;
  // Each phrase is cut on its own, so that what a class has never hides what it lacks.
  const phrases = text
    .split(" · ")
    .map((one) => (one.length > longestPhrase ? `${one.slice(0, longestPhrase)}…` : one));
  item.text = `$(symbol-interface) ${plainLabel(phrases.join(" · "))}`;
  item.accessibilityInformation = { label: `Capabilities. ${text}. Show the capability matrix`, role: "button" };
  item.tooltip = new vscode.MarkdownString(`${hoverText(summary, "markdown")}\n\nClick for the capability matrix.`);
  item.show();
}
