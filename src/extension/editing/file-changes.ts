// An edit's part in one file, and what the editor makes of it.
import { access, constants } from "node:fs/promises";
import { dirname } from "node:path";
import * as vscode from "vscode";
import type { RefactorResponse } from "../../protocol";
import { digestOf } from "../../protocol/digest";
import { documentAt, positionOf } from "../basics/documents";

export interface FileChange {
  readonly uri: vscode.Uri;
  /** Undefined for a new file. */
  readonly before: string | undefined;
  readonly after: string;
  readonly edits: readonly vscode.TextEdit[];
  /** When the file had last been written, before the edit. */
  readonly written?: number;
}

/** What keeps a part from being applied, as the rest of a sentence that starts with its file. */
export async function obstacleTo({
  file,
  created,
  digest,
}: RefactorResponse["files"][number]): Promise<string | undefined> {
  const uri = vscode.Uri.file(file);
  const document = await documentAt(uri);
  if (created && document) return "exists already";
  if (created) return (await isLocked(dirname(file))) ? "cannot be made, since its folder is read-only" : undefined;
  if (!document) return "is gone";
  if (await isReadOnly(document)) return "is read-only";
  if (digestOf(document.getText()) === digest) return undefined;
  // The engine reads sources from their buffers, and a tsconfig from the disk.
  return file.endsWith(".json") && document.isDirty
    ? "has unsaved changes"
    : "changed while the edit was being checked";
}

export async function fileChangeOf({ file, created, changes }: RefactorResponse["files"][number]): Promise<FileChange> {
  const uri = vscode.Uri.file(file);
  if (created) return { uri, before: undefined, after: changes.map(({ text }) => text).join(""), edits: [] };
  const document = await vscode.workspace.openTextDocument(uri);
  const edits = changes.map(({ start, end, text }) =>
    vscode.TextEdit.replace(new vscode.Range(positionOf(start), positionOf(end)), text),
  );
  const before = document.getText();
  const after = edits.reduceRight(
    (text, { range, newText }) =>
      text.slice(0, document.offsetAt(range.start)) + newText + text.slice(document.offsetAt(range.end)),
    before,
  );
  return { uri, before, after, edits, written: (await vscode.workspace.fs.stat(uri)).mtime };
}

export function hasText(document: vscode.TextDocument | undefined, text: string | undefined): boolean {
  return document && text !== undefined ? digestOf(document.getText()) === digestOf(text) : document === text;
}

/** Whether a file has been saved since the edit was made. A new one starts as no more than a line end. */
export async function wasSaved({ uri, written }: FileChange): Promise<boolean> {
  const stat = await vscode.workspace.fs.stat(uri).then(undefined, () => undefined);
  return stat !== undefined && (written === undefined ? stat.size > "\r\n".length : stat.mtime !== written);
}

/** VS Code changes the buffer of a read-only file like any other, and then never saves it. */
async function isReadOnly(document: vscode.TextDocument): Promise<boolean> {
  const folder = vscode.workspace.getWorkspaceFolder(document.uri);
  const isListed = (setting: string): boolean =>
    Object.entries(vscode.workspace.getConfiguration("files", document).get<object>(setting) ?? {})
      .flatMap(([glob, isOn]) =>
        isOn === true ? [glob, ...(folder ? [new vscode.RelativePattern(folder, glob)] : [])] : [],
      )
      .some((pattern) => vscode.languages.match({ pattern }, document) > 0);
  if (isListed("readonlyInclude") && !isListed("readonlyExclude")) return true;
  return isLocked(document.uri.fsPath);
}

function isLocked(path: string): Promise<boolean> {
  return access(path, constants.W_OK).then(
    () => false,
    () => true,
  );
}
