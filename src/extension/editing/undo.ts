import * as vscode from "vscode";
import { documentAt } from "../basics/documents";
import { hasText, type FileChange } from "./file-changes";

/** Each file's text before an edit, and when the file had last been written then. */
const earlier: { readonly change: FileChange; readonly written: number | undefined }[] = [];

/** Has an undo of these changes reach the disk, if they have. */
export async function saveWhenUndone(changes: readonly FileChange[]): Promise<void> {
  for (const change of changes) earlier.push({ change, written: await writtenAt(change.uri) });
}

export function registerUndoSaves(): vscode.Disposable {
  return vscode.workspace.onDidChangeTextDocument(async ({ document, reason }) => {
    if (reason !== vscode.TextDocumentChangeReason.Undo) return;
    const undone = earlier.findLast(
      ({ change }) => change.uri.toString() === document.uri.toString() && hasText(document, change.before),
    );
    if (undone && undone.written !== (await writtenAt(document.uri))) await document.save();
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

function writtenAt(uri: vscode.Uri): Thenable<number | undefined> {
  return vscode.workspace.fs.stat(uri).then(
    ({ mtime }) => mtime,
    () => undefined,
  );
}
