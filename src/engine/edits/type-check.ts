import ts from "typescript";
import { append, closure } from "../collections";
import { cached, cachedOnce, type Model } from "../model/model";
import { indexOf } from "../syntax/file-index";
import type { Draft } from "./draft";
import { fileNamedBy } from "./modules";
import { rebuild } from "./project";

export interface NewError {
  readonly fileName: string;
  /** In the project's text, not the draft's. */
  readonly position: number;
  readonly message: string;
}

/** The first error that a draft has and its project had not, in the project or in one that shares its files. */
export function newErrorIn(draft: Draft): NewError | undefined {
  const own = compare(draft, draft.project.model, draft.model);
  if (own) return own;
  for (const neighbour of draft.project.neighbours?.([...draft.texts.keys()]) ?? []) {
    const error = compare(draft, neighbour.model, rebuild(neighbour, draft.texts));
    if (error) return error;
  }
  return undefined;
}

function compare(draft: Draft, before: Model, after: Model): NewError | undefined {
  for (const file of affectedFiles(after, [...draft.texts.keys()])) {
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
        const index = old.findIndex((known) => known.code === error.code && same(known, error));
        if (index >= 0) old.splice(index, 1);
        return index < 0;
      });
    // An old error keeps its place but may name other types now, or keeps its words but moved with its member.
    const moved = unmatched(errors, (known, error) => known.start === positionOf(error));
    const [fresh] = unmatched(moved, (known, error) => messageOf(known) === messageOf(error));
    if (fresh)
      return { fileName: file.fileName, position: positionOf(fresh), message: `${messageOf(fresh)} (TS${fresh.code})` };
  }
  return undefined;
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

const importers = cachedOnce((model) => {
  const table = new Map<ts.SourceFile, ts.SourceFile[]>();
  for (const file of model.files) {
    for (const specifier of indexOf(file).specifiers) {
      const imported = fileNamedBy(model, specifier);
      if (imported) append(table, imported, file);
    }
  }
  return table;
});

/** The changed files and all that can see them, nearest first. */
function affectedFiles(model: Model, changed: readonly string[]): readonly ts.SourceFile[] {
  const files = changed.flatMap((fileName) => model.program.getSourceFile(fileName) ?? []);
  const affected = closure(files, (file) => importers(model).get(file) ?? []);
  return affected.some(isSeenWithoutImport) ? [...new Set([...affected, ...model.files])] : affected;
}

function isSeenWithoutImport(file: ts.SourceFile): boolean {
  const augments = (node: ts.Node): boolean =>
    ts.isModuleDeclaration(node) &&
    (ts.isStringLiteral(node.name) || (node.flags & ts.NodeFlags.GlobalAugmentation) !== 0);
  return !ts.isExternalModule(file) || file.statements.some(augments);
}
