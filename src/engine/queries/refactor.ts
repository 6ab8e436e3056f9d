import { diffLines } from "diff";
import ts from "typescript";
import type { Choices, EditSummary, RefactorResponse } from "../../protocol";
import { unique } from "../basics/collections";
import type { Project } from "../editing/drafts/project";
import type { Change, Spot } from "../editing/edits/changes";
import type { Place, Refactoring } from "../editing/refactoring-steps/refactoring";
import { Undecided } from "../editing/refactoring-steps/refusals";
import { Run, type Refused, type Target } from "../editing/refactoring-steps/run";
import { exactModelOf, type Model } from "../reading/program/model";
import { indexOf } from "../reading/syntax/file-index";
import { qualifiedName } from "../reading/syntax/names";
import { endsDocumented, isGone, summaryOf, unfinishedAfter } from "./edit-summary";

/** One file's part of an edit. */
export interface FileEdit {
  readonly fileName: string;
  readonly before: string;
  readonly after: string;
  /** The file does not exist yet. */
  readonly created?: boolean;
}

export interface Outcome {
  /** Type-checked as a whole. Empty where nothing was applied. */
  readonly files: readonly FileEdit[];
  readonly applied: readonly Target[];
  readonly refused: readonly Refused[];
  readonly notes: readonly string[];
  readonly summary: EditSummary;
  /** The stubs that the summary counts as left, as `file#Class.member`. */
  readonly left: readonly string[];
  /** The uses that got a run-time check. */
  readonly checks: readonly Spot[];
  /** What the users of a published package lose. */
  readonly breaks: readonly string[];
  /** How many of the stubs that are left have a note. It takes a look at the new program, so it is done on demand. */
  readonly countDocumented: () => number;
  readonly unfinished?: RefactorResponse["unfinished"];
}

export function refactor(
  given: Project,
  refactoring: Refactoring,
  places: readonly Place[],
  choices: Choices = {},
  onStep?: (text: string) => void,
): Outcome {
  const project = { ...given, model: exactModelOf(given.model) };
  const run = new Run(project, refactoring.changes, onStep);
  // A split of the user's own needs no evidence, so the lack of any is no reason to refuse it.
  const isChosen = refactoring.takesCapabilities && (choices.capabilities ?? choices.plan);
  const judged = places.map((place): Place =>
    isChosen || place.refusal instanceof Undecided ? { node: place.node } : place,
  );
  for (const { node, refusal } of judged) if (refusal) run.refuse(node, refusal);
  refactoring.perform(
    run,
    judged.flatMap(({ node, refusal }) => (refusal ? [] : [node])),
    choices,
  );
  const files = [...run.draft.texts]
    .map(([fileName, after]) => ({
      fileName,
      after,
      before: project.model.program.getSourceFile(fileName)?.text ?? "",
      ...(project.model.program.getSourceFile(fileName) ? {} : { created: true }),
    }))
    .filter(({ before, after }) => before !== after)
    .sort((a, b) => (a.fileName < b.fileName ? -1 : 1));
  const wanted = places.flatMap(({ node }) => refactoring.stubsAt?.(project.model, node) ?? []);
  const left = unique(wanted).filter((stub) => !isGone(run.draft, stub));
  const { notes, checks } = run.draft.remarks;
  return {
    files,
    applied: run.applied,
    refused: run.refused,
    notes: unique([...notes, ...run.notes]),
    summary: summaryOf(run.draft, left),
    left: left.map(({ declaration }) => `${declaration.getSourceFile().fileName}#${qualifiedName(declaration)}`),
    checks,
    breaks: unique(run.breaks),
    countDocumented: () => left.filter((stub) => endsDocumented(run.draft, stub)).length,
    unfinished: refactoring.followsPlan ? undefined : unfinishedAfter(project.model, run.draft, wanted),
  };
}

/** Where the first capability that a split has named stands in the new text, so that an editor can offer to rename it. */
export function firstNewName(
  model: Model,
  refactoring: Refactoring,
  places: readonly Place[],
  { files }: Outcome,
): Spot | undefined {
  const node = places[0]?.node;
  const names = node && refactoring.newNamesAt?.(model, node);
  const edit = files.find(({ fileName }) => fileName === node?.getSourceFile().fileName);
  if (!names || !edit) return undefined;
  const file = ts.createSourceFile(edit.fileName, edit.after, ts.ScriptTarget.Latest, true);
  const name = indexOf(file).types.find((type) => type.name && names.includes(type.name.text))?.name;
  return name && { fileName: edit.fileName, position: name.getStart() };
}

/** Every place in some files where a refactoring is worth doing. */
export function placesIn(model: Model, refactoring: Refactoring, files: readonly ts.SourceFile[]): Place[] {
  return files
    .filter(
      (file) => model.canEdit(file) && !model.isExcluded(file) && (refactoring.reachesTests ?? !model.isInTest(file)),
    )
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
  return blocks.map((block) => trimmed(block, before));
}

/** Leaves out the words that stay at either end, so that a preview shows what differs. */
function trimmed({ start, end, text }: Change, before: string): Change {
  const wordsIn = (part: string): string[] => part.match(/[\p{ID_Continue}$]+|\r\n|[^]/gu) ?? [];
  const [old, fresh] = [wordsIn(before.slice(start, end)), wordsIn(text)];
  while (old.length > 0 && old.at(-1) === fresh.at(-1)) {
    end -= old.pop()?.length ?? 0;
    fresh.pop();
  }
  const differs = old.findIndex((word, index) => word !== fresh[index]);
  const kept = differs < 0 ? old.length : differs;
  return { start: start + old.slice(0, kept).join("").length, end, text: fresh.slice(kept).join("") };
}
