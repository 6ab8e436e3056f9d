import * as vscode from "vscode";
import type { FilePosition, RefactorResponse } from "../../protocol";
import { digestOf } from "../../protocol/digest";
import { positionOf, relativeName } from "../basics/documents";
import { plainMessage } from "../basics/messages";
import { setting } from "../basics/settings";

/** By default an edit is previewed if it reaches past one file: into others, or into what callers and users see. */
export function wantsPreview({ files, summary }: RefactorResponse): boolean {
  const preview = setting<"multipleFiles" | "always" | "never">("preview");
  const { checksAdded = 0, errorsChanged = [], exportsChanged = [] } = summary ?? {};
  const reachesFar = files.length > 1 || checksAdded + errorsChanged.length + exportsChanged.length > 0;
  return preview === "always" || (preview !== "never" && reachesFar);
}

/** Applies an edit as one undo, unless a buffer differs from the text that it was made for. Resolves to whether it did. */
export async function applyEdit({ files }: RefactorResponse, previewTitle?: string): Promise<boolean> {
  const edit = new vscode.WorkspaceEdit();
  const parts = await Promise.all(
    files.map(async (part) => {
      const uri = vscode.Uri.file(part.file);
      return { ...part, uri, document: part.created ? undefined : await vscode.workspace.openTextDocument(uri) };
    }),
  );
  for (const { file, uri, document, digest, changes } of parts) {
    if (!document) addNewFile(edit, uri, changes.map(({ text }) => text).join(""));
    else if (digestOf(document.getText()) === digest) {
      for (const { start, end, text } of changes)
        edit.replace(uri, new vscode.Range(positionOf(start), positionOf(end)), text);
    } else {
      // The engine reads sources from their buffers, and a tsconfig from the disk.
      const cause =
        file.endsWith(".json") && document.isDirty ? "has unsaved changes" : "changed while the edit was being checked";
      void vscode.window.showWarningMessage(
        plainMessage(`${relativeName(file)} ${cause}. Nothing was changed; try again.`),
      );
      return false;
    }
  }
  const existing = parts.find(({ document }) => document);
  if (existing && previewTitle !== undefined) {
    // Only a change that needs confirmation opens the Refactor Preview, and such a change starts out unticked.
    // So one that does nothing opens it, which the preview leaves out, and the real ones are ticked.
    edit.createFile(existing.uri, { ignoreIfExists: true }, { needsConfirmation: true, label: previewTitle });
  }
  return vscode.workspace.applyEdit(edit, { isRefactoring: true });
}

/** The preview shows only what is inserted. The file starts as its last line end, so that it keeps that kind of line end. */
function addNewFile(edit: vscode.WorkspaceEdit, uri: vscode.Uri, text: string): void {
  const lineEnd = /\r?\n$/.exec(text)?.[0] ?? "";
  edit.createFile(uri, { contents: Buffer.from(lineEnd) });
  edit.insert(uri, new vscode.Position(0, 0), text.slice(0, text.length - lineEnd.length));
}

/** An applied edit's report, with each place on the line that it has moved to. */
export function afterEdit(response: RefactorResponse): RefactorResponse {
  const moved = <T extends FilePosition>(place: T): T => {
    const changes = response.files.find(({ file }) => file === place.file)?.changes ?? [];
    const growth = changes
      .filter(({ end }) => end.line < place.line || (end.line === place.line && end.offset <= place.offset))
      .map(({ start, end, text }) => text.split("\n").length - 1 - (end.line - start.line));
    return { ...place, line: growth.reduce((sum, lines) => sum + lines, place.line) };
  };
  const refused = response.refused.map(({ reason, at, target, path }) => ({
    reason,
    at: moved(at),
    target: target && moved(target),
    path: path.map(moved),
  }));
  return { ...response, refused, checks: response.checks?.map(moved) };
}
