import * as vscode from "vscode";
import { digestOf } from "../digest";
import { commandOf, requests, type RefactorResponse } from "../protocol";
import { plainMessage } from "./messages";
import { ask, positionOf } from "./tsserver";

/** One command for each refactoring that package.json lists. Each takes a document and position, else the cursor. */
export function registerRefactorCommands(context: vscode.ExtensionContext): vscode.Disposable[] {
  const { contributes } = context.extension.packageJSON as {
    contributes: { commands: { command: string; refactoring?: string }[] };
  };
  return contributes.commands.flatMap(({ refactoring: id }) =>
    id
      ? [
          vscode.commands.registerCommand(commandOf(id), (uri?: vscode.Uri, position?: vscode.Position) =>
            refactor(id, uri, position),
          ),
        ]
      : [],
  );
}

/** Resolves to whether an edit was made. */
async function refactor(id: string, uri?: vscode.Uri, given?: vscode.Position): Promise<boolean> {
  const editor = vscode.window.activeTextEditor;
  const document = uri ? await vscode.workspace.openTextDocument(uri) : editor?.document;
  const position = given ?? editor?.selection.start;
  const progress = { location: vscode.ProgressLocation.Window, title: "Capabilities: checking the edit" };
  const response =
    document &&
    position &&
    (await vscode.window.withProgress(progress, () =>
      ask<RefactorResponse>(requests.refactor, document, position, { id }),
    ));
  if (!response) {
    void vscode.window.showWarningMessage(
      "Capabilities needs a saved TypeScript file, and VS Code's TypeScript server in version 5.4 to 6.",
    );
    return false;
  }
  const applied = response.files.length > 0 && (await apply(response));
  if (applied && response.notes.length > 0)
    void vscode.window.showInformationMessage(plainMessage(response.notes.join(" ")));
  if (response.refused.length > 0) void showRefusals(response, applied);
  return applied;
}

async function apply({ files }: RefactorResponse): Promise<boolean> {
  const documents = await Promise.all(
    files.map(({ file }) => vscode.workspace.openTextDocument(vscode.Uri.file(file))),
  );
  const edit = new vscode.WorkspaceEdit();
  for (const [index, { digest, changes }] of files.entries()) {
    const document = documents[index] as vscode.TextDocument;
    if (digestOf(document.getText()) !== digest) {
      const name = vscode.workspace.asRelativePath(document.uri);
      void vscode.window.showWarningMessage(
        plainMessage(`${name} changed while the edit was being checked. Nothing was changed; try again.`),
      );
      return false;
    }
    for (const { start, end, text } of changes)
      edit.replace(document.uri, new vscode.Range(positionOf(start), positionOf(end)), text);
  }
  return vscode.workspace.applyEdit(edit, { isRefactoring: true });
}

async function showRefusals({ refused }: RefactorResponse, applied: boolean): Promise<void> {
  const items = refused.map(({ reason, at }) => ({
    label: `${vscode.workspace.asRelativePath(at.file)}:${at.line}`,
    detail: reason,
    at,
  }));
  const [first] = items;
  if (!first) return;
  const more = items.length > 1 ? ` (and ${items.length - 1} more)` : "";
  const message = plainMessage(`${applied ? "Done, except for this: " : ""}${first.detail}.${more}`);
  if (!(await vscode.window.showWarningMessage(message, "Show"))) return;
  const chosen = items.length > 1 ? await vscode.window.showQuickPick(items, { title: "Left as it was" }) : first;
  if (!chosen) return;
  const position = positionOf(chosen.at);
  await vscode.window.showTextDocument(vscode.Uri.file(chosen.at.file), {
    selection: new vscode.Range(position, position),
  });
}
