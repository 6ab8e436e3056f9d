import * as vscode from "vscode";
import { commandOf, diagnosticSource, requests, type OfferedFix } from "../protocol";
import { ask, languages } from "./tsserver";

/** TypeScript's own quick fixes come with their edits. These are commands, so a lightbulb costs no type check. */
export function registerQuickFixes(): vscode.Disposable {
  return vscode.languages.registerCodeActionsProvider(
    languages,
    { provideCodeActions },
    { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
  );
}

async function provideCodeActions(
  document: vscode.TextDocument,
  _range: vscode.Range,
  context: vscode.CodeActionContext,
): Promise<vscode.CodeAction[]> {
  const actions = new Map<string, vscode.CodeAction>();
  for (const diagnostic of context.diagnostics.filter(({ source }) => source === diagnosticSource)) {
    const { start } = diagnostic.range;
    const fixes = (await ask<OfferedFix[]>(requests.fixes, document, start)) ?? [];
    for (const { id, title } of fixes.filter(({ code }) => code === diagnostic.code)) {
      const action = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
      action.diagnostics = [diagnostic];
      action.command = { command: commandOf(id), title, arguments: [document.uri, start] };
      if (!actions.has(title)) actions.set(title, action);
    }
  }
  return [...actions.values()];
}
