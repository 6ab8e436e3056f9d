// An edit was checked as a whole, against one state of the workspace. So it is applied whole and to that state, or not at all.
import { isDeepStrictEqual } from "node:util";
import * as vscode from "vscode";
import type { RefactorResponse } from "../../protocol";
import { documentAt, relativeName } from "../basics/documents";
import { listed, plainMessage } from "../basics/messages";
import type { BuiltEdit } from "./build-edit";
import { fileChangeOf, hasText, obstacleTo, wasSaved, type FileChange } from "./file-changes";
import { saveWhenUndone, takeBack } from "./undo";

/** Resolves to whether all of the edit was applied, as one undo. If not, nothing has changed. */
export async function applyEdit(
  built: BuiltEdit,
  previewTitle?: string,
  wasPreviewed = previewTitle !== undefined,
): Promise<boolean> {
  const { files } = built.response;
  if (!(await stillHolds(built))) return false;
  for (const part of files) {
    const obstacle = await obstacleTo(part);
    if (obstacle) return warn(`${relativeName(part.file)} ${obstacle}. Nothing was changed.`);
  }
  const changes = await Promise.all(files.map(fileChangeOf));
  // A new file goes from the disk at once when the edit is undone, and a tsconfig counts only there.
  const needsDisk = files.some(({ file, created }) => created || file.endsWith(".json"));
  if (needsDisk) saveWhenUndone(changes);
  // Not as a refactoring, which VS Code would save before it can be seen whether all of it was applied.
  if (!(await vscode.workspace.applyEdit(workspaceEditOf(changes, previewTitle))))
    return previewTitle === undefined && warn("VS Code did not apply the edit.");

  const documents = await Promise.all(changes.map(({ uri }) => documentAt(uri)));
  const namesOf = (isMeant: (change: FileChange, document?: vscode.TextDocument) => boolean): string =>
    listed(
      changes.flatMap((change, index) => (isMeant(change, documents[index]) ? relativeName(change.uri.fsPath) : [])),
    );
  const unticked = namesOf(({ after }, document) => !hasText(document, after));
  // A file can be made read-only for one session. That shows only now, as a change that is neither saved nor waiting to be.
  const clean = changes.filter((_, index) => documents[index]?.isDirty === false);
  const saved = await Promise.all(clean.map(wasSaved));
  const locked = namesOf((change) => saved[clean.indexOf(change)] === false);
  const isOvertaken = previewTitle !== undefined && built.changedFile() !== undefined;
  if (unticked || locked || isOvertaken) await takeBack(changes);
  if (unticked)
    return warn(`The edit compiles only as a whole, and it was left out in ${unticked}. Nothing was changed.`);
  if (locked) return warn(`${locked} cannot be written. Nothing was changed.`);
  if (isOvertaken) return applyEdit(built, undefined, true);

  // The scan reads the disk, so an edit that was previewed is saved like one of several files.
  const isLarge = files.length > 1 || wasPreviewed;
  const autoSaves = isLarge && vscode.workspace.getConfiguration("files").get<boolean>("refactoring.autoSave");
  if (autoSaves || files.some(({ file }) => file.endsWith(".json"))) {
    await Promise.allSettled(documents.map(async (document) => document?.save()));
    const unsaved = namesOf((_, document) => document?.isDirty === true);
    if (unsaved) warn(`The edit was applied, but ${unsaved} could not be saved. Save again, or undo the edit.`);
  }
  return true;
}

/** After a change to another file, the edit holds if building it again gives the same. */
async function stillHolds(built: BuiltEdit): Promise<boolean> {
  const changed = built.changedFile();
  if (changed === undefined) return true;
  const again = await built.buildAgain();
  if (!again) return false;
  const gist = ({ files, summary }: RefactorResponse): unknown => [files, summary];
  return (
    isDeepStrictEqual(gist(again), gist(built.response)) ||
    warn(`${relativeName(changed)} has changed, and the edit no longer fits. Nothing was changed.`)
  );
}

function workspaceEditOf(changes: readonly FileChange[], previewTitle: string | undefined): vscode.WorkspaceEdit {
  const edit = new vscode.WorkspaceEdit();
  // New files come first: if one cannot be made, VS Code stops there.
  const isNew = ({ before }: FileChange): boolean => before === undefined;
  for (const { uri, before, after, edits } of [...changes.filter(isNew), ...changes.filter((one) => !isNew(one))]) {
    if (before === undefined) {
      // The preview shows only what is inserted. The file starts as its last line end, so that it keeps that kind of line end.
      const lineEnd = /\r?\n$/.exec(after)?.[0] ?? "";
      edit.createFile(uri, { contents: Buffer.from(lineEnd) });
      edit.insert(uri, new vscode.Position(0, 0), after.slice(0, after.length - lineEnd.length));
    } else for (const { range, newText } of edits) edit.replace(uri, range, newText);
  }
  const existing = changes.find(({ before }) => before !== undefined);
  if (existing && previewTitle !== undefined) {
    // Only a change that needs confirmation opens the Refactor Preview, and such a change starts out unticked.
    // So one that does nothing opens it, which the preview leaves out, and the real ones are ticked.
    edit.createFile(existing.uri, { ignoreIfExists: true }, { needsConfirmation: true, label: previewTitle });
  }
  return edit;
}

/** Without a button, a notification shows only its first line. */
function warn(text: string): false {
  void vscode.window.showWarningMessage(plainMessage(text), "OK");
  return false;
}
