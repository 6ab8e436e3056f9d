import ts from "typescript";
import { cached, type Model } from "../../reading/program/model";
import { changedNames, hasSameCode } from "../../reading/syntax/changed-names";
import type { Path } from "../../reading/syntax/name-links";
import { extentIn, newCodeIn, type Extent } from "./check-extent";
import { declarationFaultsIn } from "./declarations";
import { dependentsOf } from "./dependents";
import type { Draft } from "./draft";
import { checkingModel, rebuild } from "./project";

export interface NewError {
  readonly fileName: string;
  /** In the project's text, not the draft's. */
  readonly position: number;
  /** The compiler's first sentence, and its code. */
  readonly message: string;
  /** All that the compiler says. */
  readonly details: string;
}

/** For each changed file, the names whose types may differ. */
type Changes = ReadonlyMap<string, readonly Path[]>;

/** The drafts that were found to bring no error. A later one is checked only where it differs from them. */
const sound = new WeakSet<Draft>();

/**
 * The errors that a draft has and its project had not. They come from the first project that has any, and may be only
 * its first few. `isWanted` limits the check to some files.
 */
export function* newErrorsIn(draft: Draft, isWanted?: (fileName: string) => boolean): Generator<NewError> {
  const { project } = draft;
  const changes = changesBetween(
    draft.latest((one) => sound.has(one)),
    draft,
  );
  if (changes.size === 0) return;
  const neighbours = project.neighbours?.([...changes.keys()]) ?? [];
  const projects = project.isJoint ? neighbours : [project, ...neighbours];
  for (const one of projects) {
    const after = one === project ? draft.model : rebuild(one, draft.texts, draft.model);
    let isSound = true;
    const extent = extentIn(one, projects, (fileName) => draft.texts.has(fileName));
    const extentOf = (file: ts.SourceFile): Extent => (isWanted?.(file.fileName) === false ? "nothing" : extent(file));
    const files = filesToCheck(changes, one.model, after);
    for (const error of errorsAdded(draft, files, checkingModel(one), after, extentOf)) {
      if (!error.file) continue;
      const { fileName } = error.file;
      const position = draft.originalPosition(fileName, error.start ?? 0);
      const details = ts.flattenDiagnosticMessageText(error.messageText, " ").replace(/\s+/g, " ");
      isSound = false;
      yield { fileName, position, message: `${messageOf(error)} (TS${error.code})`, details };
    }
    if (!isSound) return;
    const wanted = files.filter(({ fileName }) => isWanted?.(fileName) !== false);
    const faults = declarationFaultsIn(one, after, new Set(changes.keys()), wanted);
    yield* faults.map(({ fileName, message }) => ({ fileName, position: 0, message, details: message }));
    if (faults.length > 0) return;
  }
  if (!isWanted) sound.add(draft);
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

function filesToCheck(changes: Changes, before: Model, after: Model): readonly ts.SourceFile[] {
  const held = [...changes].flatMap(([fileName, names]) => {
    const file = after.program.getSourceFile(fileName);
    return file ? [[file, names] as const] : [];
  });
  // A dependency that is no longer imported takes its globals with it.
  const keepsFiles = before.program.getSourceFiles().every(({ fileName }) => after.program.getSourceFile(fileName));
  return keepsFiles ? dependentsOf(after, new Map(held)).files : after.files;
}

function* errorsAdded(
  draft: Draft,
  files: readonly ts.SourceFile[],
  before: Model,
  after: Model,
  extentOf: (file: ts.SourceFile) => Extent,
): Generator<ts.Diagnostic> {
  let last = files.length;
  for (const [count, file] of files.entries()) {
    if (count > last) return;
    const extent = extentOf(file);
    if (extent === "nothing") continue;
    after.checkCancelled();
    const original = before.program.getSourceFile(file.fileName);
    const errors =
      extent === "new code" && original ? errorsAt(after, file, newCodeIn(file, original)) : errorsIn(after, file);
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
    const added = unmatched(moved, (known, error) => messageOf(known) === messageOf(error));
    // The edit has failed. More errors may save another round, which is worth as much work again.
    if (added.length > 0) last = Math.min(last, 2 * count + 8);
    yield* added;
  }
}

/** The compiler has a code for one missing member, for several and for many. */
function kindOf({ code }: ts.Diagnostic): number {
  return code === 2739 || code === 2740 ? 2741 : code;
}

function messageOf({ messageText }: ts.Diagnostic): string {
  return typeof messageText === "string" ? messageText : messageText.messageText;
}

/**
 * "Not under rootDir" and "not listed in the project". A project gets them for each file of a sibling that is read from
 * its sources, and so for each new import there. They count only in its own files.
 */
const aboutFolders = new Set([6059, 6307]);

const errorsIn = cached(({ program }, file: ts.SourceFile): ts.Diagnostic[] => {
  const { declaration, composite } = program.getCompilerOptions();
  return errorsWith(program, file, [
    ...program.getSemanticDiagnostics(file),
    ...(declaration || composite ? program.getDeclarationDiagnostics(file) : []),
  ]);
});

/** The argument with which tsserver checks a part of a file. Compilers before 5.6 pass over it, and check it all. */
interface ChecksParts {
  getSemanticDiagnostics(file: ts.SourceFile, token: undefined, nodes: readonly ts.Node[]): readonly ts.Diagnostic[];
}

function errorsAt({ program }: Model, file: ts.SourceFile, nodes: readonly ts.Node[]): ts.Diagnostic[] {
  return errorsWith(program, file, (program as ChecksParts).getSemanticDiagnostics(file, undefined, nodes));
}

/** A file's syntax errors, and the errors among some more of its diagnostics. */
function errorsWith(program: ts.Program, file: ts.SourceFile, more: readonly ts.Diagnostic[]): ts.Diagnostic[] {
  const all = [...program.getSyntacticDiagnostics(file), ...more];
  const counts = (code: number): boolean =>
    !aboutFolders.has(code) || program.getRootFileNames().includes(file.fileName);
  return all.filter(({ category, code }) => category === ts.DiagnosticCategory.Error && counts(code));
}
