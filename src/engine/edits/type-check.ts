import ts from "typescript";
import { cached, type Model } from "../program/model";
import { changedNames } from "../syntax/changed-names";
import type { Path } from "../syntax/surface";
import { dependentsOf } from "./dependents";
import { Draft } from "./draft";
import { checkingModel, rebuild } from "./project";

export interface NewError {
  readonly fileName: string;
  /** In the project's text, not the draft's. */
  readonly position: number;
  readonly message: string;
}

/** For each changed file, the names whose types may differ. */
type Changes = ReadonlyMap<string, readonly Path[]>;

/**
 * The first error that a draft has and its project had not, in the project or in one that shares its files.
 * `accepted` is an earlier draft that had none, so only the files that can tell the two apart are checked.
 */
export function newErrorIn(draft: Draft, accepted = Draft.of(draft.project)): NewError | undefined {
  const changes = changesBetween(accepted, draft);
  const firstIn = (before: Model, after: Model): NewError | undefined => {
    const [error] = errorsAdded(draft, changes, before, after);
    if (!error?.file) return undefined;
    const { fileName } = error.file;
    const position = draft.originalPosition(fileName, error.start ?? 0);
    return { fileName, position, message: `${messageOf(error)} (TS${error.code})` };
  };
  const own = firstIn(checkingModel(draft.project), draft.model);
  if (own) return own;
  for (const neighbour of draft.project.neighbours?.([...changes.keys()]) ?? []) {
    const error = firstIn(checkingModel(neighbour), rebuild(neighbour, draft.texts));
    if (error) return error;
  }
  return undefined;
}

/** All the errors that a draft's own program has and its project had not, at their places in the draft. */
export function newErrorsIn(draft: Draft, accepted = Draft.of(draft.project)): ts.Diagnostic[] {
  return [...errorsAdded(draft, changesBetween(accepted, draft), checkingModel(draft.project), draft.model)];
}

function changesBetween(accepted: Draft, draft: Draft): Changes {
  const changes = new Map<string, readonly Path[]>();
  for (const fileName of draft.texts.keys()) {
    const [before, after] = [accepted, draft].map(({ model }) => model.program.getSourceFile(fileName));
    // Only files that have changed as well can import a new one.
    if (after && before?.text !== after.text) changes.set(fileName, before ? changedNames(before, after) : []);
  }
  return changes;
}

function* errorsAdded(draft: Draft, changes: Changes, before: Model, after: Model): Generator<ts.Diagnostic> {
  const held = [...changes].flatMap(([fileName, names]) => {
    const file = after.program.getSourceFile(fileName);
    return file ? [[file, names] as const] : [];
  });
  // A dependency that is no longer imported takes its globals with it.
  const keepsFiles = before.program.getSourceFiles().every(({ fileName }) => after.program.getSourceFile(fileName));
  for (const file of keepsFiles ? dependentsOf(after, new Map(held)) : after.files) {
    after.checkCancelled();
    const errors = errorsIn(after, file);
    const original = before.program.getSourceFile(file.fileName);
    const old = errors.length > 0 && original ? [...errorsIn(before, original)] : [];
    const positionOf = (error: ts.Diagnostic): number => draft.originalPosition(file.fileName, error.start ?? 0);
    const unmatched = (
      list: readonly ts.Diagnostic[],
      same: (a: ts.Diagnostic, b: ts.Diagnostic) => boolean,
    ): ts.Diagnostic[] =>
      list.filter((error) => {
        const index = old.findIndex((known) => kindOf(known) === kindOf(error) && same(known, error));
        if (index >= 0) old.splice(index, 1);
        return index < 0;
      });
    // An old error keeps its place but may name other types now, or keeps its words but moved with its member.
    const moved = unmatched(errors, (known, error) => known.start === positionOf(error));
    yield* unmatched(moved, (known, error) => messageOf(known) === messageOf(error));
  }
}

/** The compiler has a code for one missing member, for several and for many. */
function kindOf({ code }: ts.Diagnostic): number {
  return code === 2739 || code === 2740 ? 2741 : code;
}

function messageOf({ messageText }: ts.Diagnostic): string {
  return typeof messageText === "string" ? messageText : messageText.messageText;
}

const errorsIn = cached(({ program }, file: ts.SourceFile): ts.Diagnostic[] => {
  const { declaration, composite } = program.getCompilerOptions();
  return [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
    ...(declaration || composite ? program.getDeclarationDiagnostics(file) : []),
  ].filter(({ category }) => category === ts.DiagnosticCategory.Error);
});
