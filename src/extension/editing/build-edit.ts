import * as vscode from "vscode";
import type { RefactorResponse, Takes } from "../../protocol";
import { onDiskChange, onSourceEdit } from "../basics/disk-changes";
import type { Cursor } from "../basics/documents";
import type { Engine } from "../engine-client/engine";
import { plainMessage } from "../basics/messages";
import { withProgress } from "../basics/progress";

/** Waits for a step of an edit. Null where the user has cancelled, or has been told of a failure. */
export async function slowly<T>(
  doing: string,
  work: (token: vscode.CancellationToken) => Promise<T>,
): Promise<T | null> {
  try {
    return await withProgress(`Capabilities: ${doing}`, work);
  } catch (error) {
    if (error instanceof vscode.CancellationError) return null;
    const cause = error instanceof Error ? error.message : String(error);
    void vscode.window.showWarningMessage(plainMessage(`Capabilities failed while ${doing}. ${cause}`));
    return null;
  }
}

export interface BuiltEdit {
  readonly response: RefactorResponse;
  /** A file outside the edit that has changed since the last build began. */
  changedFile(): string | undefined;
  buildAgain(): Promise<RefactorResponse | null>;
}

/** Builds an edit, and watches for changes that overtake it until `use` is done. Null where none was built. */
export async function withEdit<N extends "refactor" | "silence", T>(
  engine: Engine,
  name: N,
  cursor: Cursor,
  request: Takes<N>,
  use: (built: BuiltEdit) => Promise<T>,
): Promise<T | null> {
  const changed = new Set<string>();
  const watcher = vscode.Disposable.from(
    onDiskChange(({ uri }) => changed.add(uri.fsPath)),
    onSourceEdit(({ uri }) => changed.add(uri.fsPath)),
  );
  const build = (): Promise<RefactorResponse | null> =>
    slowly("checking the edit", async (token) => {
      changed.clear();
      const response = await engine.demand(name, cursor, request, token);
      if (!response) throw new Error("The file is in no project, or the engine met a fault.");
      return response;
    });
  try {
    const response = await build();
    const own = new Set(response?.files.map(({ file }) => vscode.Uri.file(file).fsPath));
    const changedFile = (): string | undefined => [...changed].find((file) => !own.has(file));
    return response && (await use({ response, changedFile, buildAgain: build }));
  } finally {
    watcher.dispose();
  }
}
