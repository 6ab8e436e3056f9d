import * as vscode from "vscode";
import type { RefactorResponse } from "../protocol";
import { digestOf } from "../protocol/digest";
import { positionOf } from "./documents";
import { plainMessage } from "./messages";
import { setting } from "./settings";

/** Applies an edit as one undo, unless a buffer differs from the text that it was made for. Resolves to whether it did. */
export async function applyEdit(title: string, { files }: RefactorResponse): Promise<boolean> {
  const parts = await Promise.all(
    files.map(async (part) => ({
      ...part,
      document: await vscode.workspace.openTextDocument(vscode.Uri.file(part.file)),
    })),
  );
  const edit = new vscode.WorkspaceEdit();
  for (const { document, digest, changes } of parts) {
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
  const preview = setting<"multipleFiles" | "always" | "never">("preview");
  const [first] = parts;
  if (first && (preview === "always" || (preview !== "never" && parts.length > 1))) {
    // Only a change that needs confirmation opens the Refactor Preview, and such a change starts out unticked.
    // So one that does nothing opens it, which the preview leaves out, and the real ones are ticked.
    edit.createFile(first.document.uri, { ignoreIfExists: true }, { needsConfirmation: true, label: title });
  }
  return vscode.workspace.applyEdit(edit, { isRefactoring: true });
}
