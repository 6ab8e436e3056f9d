import type ts from "typescript";
import {
  changesOf,
  findingsAt,
  firstNewName,
  placesToOffer,
  refactor,
  refactorings,
  refactoringWithId,
  type Outcome,
} from "../engine";
import { formatted } from "../formatting";
import { codeActionKind, pluginName } from "../protocol";
import type { Host } from "./host";

export function applicableRefactors(
  host: Host,
  fileName: string,
  position: number,
  preferences: ts.UserPreferences | undefined,
  reason: ts.RefactorTriggerReason | undefined,
  wanted: string | undefined,
): ts.ApplicableRefactorInfo[] {
  // As the cursor passes, a finding has its quick fixes, and code with no finding should have no lightbulb.
  if (reason === "implicit" && wanted === undefined) return [];
  const cursor = host.cursorAt(fileName, position);
  if (!cursor?.model.owns(cursor.node)) return [];
  // typescript-language-server gives no reason for a passing cursor, and none for a client that cannot tell.
  if (!reason && wanted === undefined && findingsAt(cursor.model, cursor.node.getSourceFile(), position).length === 0)
    return [];
  return refactorings.flatMap((refactoring): ts.ApplicableRefactorInfo[] => {
    const { id, title } = refactoring;
    const kind = codeActionKind(id);
    const places =
      !wanted || kind.startsWith(wanted)
        ? placesToOffer(cursor.model, refactoring, cursor.node, reason === "invoked")
        : [];
    const place = places.find(({ refusal }) => !refusal) ?? places[0];
    if (!place || (place.refusal && !preferences?.provideRefactorNotApplicableReason)) return [];
    const description = place.title ?? title;
    return [
      {
        name: `${pluginName}.${id}`,
        description,
        actions: [{ name: id, description, kind, notApplicableReason: place.refusal?.message }],
      },
    ];
  });
}

export function editsForRefactor(
  host: Host,
  fileName: string,
  position: number,
  id: string,
): ts.RefactorEditInfo | undefined {
  const cursor = host.cursorAt(fileName, position);
  const refactoring = refactoringWithId(id);
  if (!cursor || !refactoring) return undefined;
  const places = refactoring.at(cursor.model, cursor.node, true);
  const built = refactor(host.projectOf(cursor.model), refactoring, places);
  const outcome = { ...built, files: formatted(built.files) };
  const rename = firstNewName(cursor.model, refactoring, places, outcome);
  return {
    edits: textChangesOf(outcome),
    renameFilename: rename?.fileName,
    renameLocation: rename?.position,
    notApplicableReason: outcome.files.length === 0 ? outcome.refused[0]?.reason : undefined,
  };
}

export function textChangesOf({ files }: Outcome): ts.FileTextChanges[] {
  return files.map((edit) => ({
    fileName: edit.fileName,
    isNewFile: edit.created,
    textChanges: changesOf(edit).map(({ start, end, text }) => ({
      span: { start, length: end - start },
      newText: text,
    })),
  }));
}
