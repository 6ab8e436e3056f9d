import * as vscode from "vscode";
import type { FilePosition, Position, ReportedPlace } from "../../protocol";

/** The documents that the engine can read. */
export const sourceFiles = ["typescript", "typescriptreact", "javascript", "javascriptreact"].map((language) => ({
  language,
  scheme: "file",
}));

export const sourceName = /\.[cm]?[jt]sx?$/;

export function isSource(document: vscode.TextDocument): boolean {
  return vscode.languages.match(sourceFiles, document) > 0;
}

export function hasUnsavedSource(): boolean {
  return vscode.workspace.textDocuments.some((document) => document.isDirty && isSource(document));
}

export interface Cursor {
  readonly document: vscode.TextDocument;
  readonly position: vscode.Position;
}

/** For a request that is about a whole document. */
export function topOf(document: vscode.TextDocument): Cursor {
  return { document, position: new vscode.Position(0, 0) };
}

/** The workspace's folders that the engine can read. */
export function foldersOnDisk(): vscode.Uri[] {
  return (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri).filter(({ scheme }) => scheme === "file");
}

/** What a command acts on: the document and position that it was given, else the cursor. */
export async function cursorOf(uri?: vscode.Uri, position?: vscode.Position): Promise<Cursor | undefined> {
  const editor = vscode.window.activeTextEditor;
  if (uri && position) return { document: await vscode.workspace.openTextDocument(uri), position };
  return editor && { document: editor.document, position: editor.selection.start };
}

export function positionOf({ line, offset }: Position): vscode.Position {
  return new vscode.Position(line - 1, offset - 1);
}

export function rangeOf({ line, column, endLine, endColumn }: ReportedPlace): vscode.Range {
  return new vscode.Range(line - 1, column - 1, endLine - 1, endColumn - 1);
}

/** Undefined where the file is not on disk, though a tab may still hold it. */
export async function documentAt(uri: vscode.Uri): Promise<vscode.TextDocument | undefined> {
  return vscode.workspace.fs
    .stat(uri)
    .then(() => vscode.workspace.openTextDocument(uri))
    .then(undefined, () => undefined);
}

/** The arguments that point a command at a place. */
export function argumentsFor(at: FilePosition): [vscode.Uri, vscode.Position] {
  return [vscode.Uri.file(at.file), positionOf(at)];
}

export async function reveal(at: FilePosition, viewColumn?: vscode.ViewColumn): Promise<void> {
  const [uri, position] = argumentsFor(at);
  await vscode.window.showTextDocument(uri, { selection: new vscode.Range(position, position), viewColumn });
}

/** A file's path as the editor shows it. */
export function relativeName(file: string): string {
  return vscode.workspace.asRelativePath(vscode.Uri.file(file));
}
