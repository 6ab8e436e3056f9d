import * as vscode from "vscode";
import { documentAt } from "../basics/documents";
import { hasText, wasSaved, type FileChange } from "./file-changes";

const earlier: FileChange[] = [];

/** Has an undo of these changes reach the disk, if they have. */
export function saveWhenUndone(changes: readonly FileChange[]): void {
  earlier.push(...changes);
}

export function registerUndoSaves(): vscode.Disposable {
  return vscode.workspace.onDidChangeTextDocument(async ({ document, reason }) => {
    if (reason !== vscode.TextDocumentChangeReason.Undo) return;
    const undone = earlier.findLast(
      ({ uri, before }) => uri.toString() === document.uri.toString() && hasText(document, before),
    );
    if (undone && (await wasSaved(undone))) await document.save();
  });
}

/** Takes back whatever has just been applied of an edit. An undo comes first, since it leaves no file looking changed. */
export async function takeBack(changes: readonly FileChange[]): Promise<void> {
  const changed = async (): Promise<[FileChange, vscode.TextDocument][]> => {
    const documents = await Promise.all(changes.map(({ uri }) => documentAt(uri)));
    return changes.flatMap((change, index): [FileChange, vscode.TextDocument][] => {
      const document = documents[index];
      return document && !hasText(document, change.before) ? [[change, document]] : [];
    });
  };
  const dirty = (await changed()).filter(([{ before }, document]) => before !== undefined && document.isDirty);
  const editors = vscode.window.visibleTextEditors;
  const shown = editors.find((editor) => dirty.some(([, document]) => document === editor.document));
  const document = shown?.document ?? dirty[0]?.[1];
  if (document) {
    await vscode.window.showTextDocument(document, (shown ?? editors[0])?.viewColumn);
    await vscode.commands.executeCommand("undo");
  }
  const rest = new vscode.WorkspaceEdit();
  for (const [{ uri, before }, { lineCount }] of await changed()) {
    if (before === undefined) rest.deleteFile(uri);
    else rest.replace(uri, new vscode.Range(0, 0, lineCount, 0), before);
  }
  await vscode.workspace.applyEdit(rest);
}
