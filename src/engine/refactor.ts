import { diffLines } from "diff";
import type ts from "typescript";
import type { Change } from "./edits/changes";
import type { Project } from "./edits/project";
import type { Model } from "./model/model";
import type { Place, Refactoring } from "./refactorings/refactoring";
import { Run, type Refused, type Target } from "./refactorings/run";
import type { Choices } from "../protocol";

/** One file's part of an edit. */
export interface FileEdit {
  readonly fileName: string;
  readonly before: string;
  readonly after: string;
}

export interface Outcome {
  /** Type-checked as a whole. Empty where nothing was applied. */
  readonly files: readonly FileEdit[];
  readonly applied: readonly Target[];
  readonly refused: readonly Refused[];
  readonly notes: readonly string[];
}

export function refactor(
  project: Project,
  refactoring: Refactoring,
  places: readonly Place[],
  choices: Choices = {},
): Outcome {
  const run = new Run(project);
  for (const { node, refusal } of places) if (refusal) run.refuse(node, refusal);
  refactoring.perform(
    run,
    places.flatMap(({ node, refusal }) => (refusal ? [] : [node])),
    choices,
  );
  const files = [...run.draft.texts]
    .map(([fileName, after]) => ({
      fileName,
      after,
      before: project.model.program.getSourceFile(fileName)?.text ?? "",
    }))
    .filter(({ before, after }) => before !== after)
    .sort((a, b) => (a.fileName < b.fileName ? -1 : 1));
  return { files, applied: run.applied, refused: run.refused, notes: run.draft.notes };
}

/** Every place in some files where a refactoring is worth doing. */
export function placesIn(model: Model, refactoring: Refactoring, files: readonly ts.SourceFile[]): Place[] {
  return files
    .filter((file) => model.canEdit(file) && !model.isExcluded(file) && !model.isInTest(file))
    .flatMap((file) => refactoring.everywhere(model, file));
}

/** An edit as small changes, so that an editor keeps its cursors, folds and marks. */
export function changesOf({ before, after }: FileEdit): Change[] {
  const blocks: Change[] = [];
  let position = 0;
  for (const { added, removed, value } of diffLines(before, after)) {
    const end = added ? position : position + value.length;
    const last = blocks.at(-1);
    const text = added ? value : "";
    if ((added || removed) && last?.end === position)
      blocks[blocks.length - 1] = { start: last.start, end, text: last.text + text };
    else if (added || removed) blocks.push({ start: position, end, text });
    position = end;
  }
  return blocks;
}
