import * as vscode from "vscode";
import { isSource } from "./documents";
import { QuietTimer } from "./quiet-timer";

/** tsserver has watchers of its own, which may hear of a change on disk later than the editor does. */
const lagMilliseconds = 2500;

export interface DiskChange {
  readonly kind: "created" | "changed" | "deleted";
  readonly uri: vscode.Uri;
}

/** Tells of files and folders alike. A folder that moves gives one event where it goes and one where it comes. */
export function onDiskChange(listener: (change: DiskChange) => unknown): vscode.Disposable {
  const watcher = vscode.workspace.createFileSystemWatcher("**/*");
  const tell = (kind: DiskChange["kind"]) => (uri: vscode.Uri) => {
    // A path with another ending, or with none, counts when it comes or goes, since it may be a folder.
    const matters = kind !== "changed" || /\.([cm]?[jt]sx?|json)$/.test(uri.path);
    if (matters && !/\/\.git(\/|$)/.test(uri.path)) listener({ kind, uri });
  };
  return vscode.Disposable.from(
    watcher,
    watcher.onDidCreate(tell("created")),
    watcher.onDidChange(tell("changed")),
    watcher.onDidDelete(tell("deleted")),
  );
}

export function onSourceEdit(listener: (document: vscode.TextDocument) => unknown): vscode.Disposable {
  return vscode.workspace.onDidChangeTextDocument(
    ({ document, contentChanges }) => contentChanges.length > 0 && isSource(document) && listener(document),
  );
}

/** Tells when the engine may see other sources, in a buffer or on disk. */
export function onSourceChange(listener: () => void): vscode.Disposable {
  const later = new QuietTimer(lagMilliseconds, listener);
  return vscode.Disposable.from(
    later,
    onSourceEdit(listener),
    onDiskChange(() => (listener(), later.trigger())),
  );
}

/** Whether a file is another, or lies in it. */
export function isAtOrBelow(top: vscode.Uri, file: string): boolean {
  return `${vscode.Uri.file(file).toString()}/`.startsWith(`${top.toString()}/`);
}
