import type ts from "typescript";
import { once } from "../../basics/memo";
import type { Model } from "../../reading/program/model";
import { changedNames, hasSameCode } from "../../reading/syntax/changed-names";
import type { Path } from "../../reading/syntax/name-links";
import { extentIn, newCodeIn, type Extent } from "./check-extent";
import { errorsAt, errorsIn } from "./compile-errors";
import { declarationFaultsIn } from "./declarations";
import { dependentsOf } from "./dependents";
import type { Draft } from "./draft";
import { withoutOldErrors, type Original } from "./old-errors";
import { rebuild } from "./project";

export interface NewError {
  readonly fileName: string;
  /** In the project's text, not the draft's. */
  readonly position: number;
  /** The compiler's first sentence, and its code. */
  readonly message: string;
  readonly details: string;
  readonly suspect: Suspect;
}

/** Where an edit has failed. To look only there tells cheaply whether a part of the edit fails in the same way. */
export interface Suspect {
  /** The project, as it was before the edit. */
  readonly program: ts.Program;
  /** Without one, the fault is in the project's declarations. */
  readonly fileName?: string;
}

/** For each changed file, the names whose types may differ. */
type Changes = ReadonlyMap<string, readonly Path[]>;

/** The drafts that were found to bring no error. A later one is checked only where it differs from them. */
const sound = new WeakSet<Draft>();

/** The errors that a draft has and its project had not. They come from the first project that has any, and may be only its first few. */
export function* newErrorsIn(draft: Draft, suspects?: readonly Suspect[]): Generator<NewError> {
  if (suspects?.length === 0) return;
  const { project } = draft;
  const changes = changesBetween(
    draft.latest((one) => sound.has(one)),
    draft,
  );
  if (changes.size === 0) return;
  const neighbours = project.neighbours?.([...changes.keys()]) ?? [];
  const projects = project.isJoint ? neighbours : [project, ...neighbours];
  const stripped = new Set<string>();
  for (const one of projects) {
    const { program } = one.model;
    const wanted = suspects?.filter((suspect) => suspect.program === program).map(({ fileName }) => fileName);
    if (wanted?.length === 0) continue;
    const after = one === project ? draft.model : rebuild(one, draft.texts, draft.model);
    // A checker keeps every type that it has worked out. A neighbour's is made for this check, and let go after it.
    const before = once(() =>
      one === project && !program.getCompilerOptions().noCheck ? project.model : rebuild(one, new Map()),
    );
    const extentOf = extentIn(one, projects, (fileName) => draft.texts.has(fileName));
    const affected = filesToCheck(changes, program, after);
    const files = affected.filter(({ fileName }) => wanted?.includes(fileName) ?? true);
    const errors = errorsAdded(draft, files, { program, before }, after, extentOf);
    const first = errors.next();
    if (!first.done) {
      yield first.value;
      return yield* errors;
    }
    if (wanted?.includes(undefined) === false) continue;
    const faults = declarationFaultsIn(one, before, after, {
      changed: new Set(changes.keys()),
      affected,
      stripped,
    });
    yield* faults.map(({ fileName, message }) => ({
      fileName,
      position: 0,
      message,
      details: message,
      suspect: { program },
    }));
    if (faults.length > 0) return;
  }
  if (!suspects) sound.add(draft);
}

function changesBetween(accepted: Draft, draft: Draft): Changes {
  const changes = new Map<string, readonly Path[]>();
  for (const fileName of draft.texts.keys()) {
    const [before, after] = [accepted, draft].map(({ model }) => model.program.getSourceFile(fileName));
    // Only files that have changed as well can import a new one.
    if (after && !before) changes.set(fileName, []);
    else if (after && before && before !== after && !hasSameCode(before, after))
      changes.set(fileName, changedNames(before, after));
  }
  return changes;
}

function filesToCheck(changes: Changes, before: ts.Program, after: Model): readonly ts.SourceFile[] {
  const held = [...changes].flatMap(([fileName, names]) => {
    const file = after.program.getSourceFile(fileName);
    return file ? [[file, names] as const] : [];
  });
  // A dependency that is no longer imported takes its globals with it.
  const keepsFiles = before.getSourceFiles().every(({ fileName }) => after.program.getSourceFile(fileName));
  return keepsFiles ? dependentsOf(after, new Map(held)).files : after.files;
}

function* errorsAdded(
  draft: Draft,
  files: readonly ts.SourceFile[],
  project: Original,
  after: Model,
  extentOf: (file: ts.SourceFile) => Extent,
): Generator<NewError, void> {
  const { program } = project;
  let last = files.length;
  for (const [count, file] of files.entries()) {
    if (count > last) return;
    const extent = extentOf(file);
    if (extent === "nothing") continue;
    after.checkCancelled();
    const { fileName } = file;
    const original = program.getSourceFile(fileName);
    const errors =
      extent === "new code" && original ? errorsAt(after, file, newCodeIn(file, original)) : errorsIn(after, file);
    const placed = errors.map((error) => ({ ...error, start: draft.originalPosition(fileName, error.start) }));
    const added = original ? withoutOldErrors(placed, project, original) : placed;
    // The edit has failed. More errors may save another round, which is worth as much work again.
    if (added.length > 0) last = Math.min(last, 2 * count + 8);
    for (const { start, message, code, details } of added)
      yield { fileName, position: start, message: `${message} (TS${code})`, details, suspect: { program, fileName } };
  }
}
