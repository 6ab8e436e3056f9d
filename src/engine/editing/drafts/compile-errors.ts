// The compiler's errors in one file, as plain data that keeps no checker alive.
import ts from "typescript";
import { cached, type Model } from "../../reading/program/model";

export interface CompileError {
  readonly start: number;
  readonly code: number;
  /** The compiler's first sentence. */
  readonly message: string;
  /** All that the compiler says. */
  readonly details: string;
}

export function errorsIn(model: Model, file: ts.SourceFile): CompileError[] {
  const { program } = model;
  const { declaration, composite } = program.getCompilerOptions();
  return errorsWith(program, file, [
    ...program.getSemanticDiagnostics(file),
    ...(declaration || composite ? declarationsOf(model, file).diagnostics : []),
  ]);
}

/** The last argument makes the compiler write declarations whatever `noEmit` and `declaration` say. */
interface ForcesEmit {
  emit(
    file: ts.SourceFile,
    write: ts.WriteFileCallback,
    token: undefined,
    only: true,
    none: undefined,
    force: true,
  ): ts.EmitResult;
}

/** The text of a file's `.d.ts`, and the errors that writing it brings. */
export const declarationsOf = cached(({ program }, file: ts.SourceFile) => {
  let text = "";
  const write = (name: string, written: string): void => void (name.endsWith(".map") || (text = written));
  const { diagnostics } = (program as ForcesEmit).emit(file, write, undefined, true, undefined, true);
  return { text, diagnostics };
});

/** The argument with which tsserver checks a part of a file. Compilers before 5.6 pass over it, and check it all. */
interface ChecksParts {
  getSemanticDiagnostics(file: ts.SourceFile, token: undefined, nodes: readonly ts.Node[]): readonly ts.Diagnostic[];
}

export function errorsAt({ program }: Model, file: ts.SourceFile, nodes: readonly ts.Node[]): CompileError[] {
  return errorsWith(program, file, (program as ChecksParts).getSemanticDiagnostics(file, undefined, nodes));
}

/**
 * "Not under rootDir" and "not listed in the project". A project gets them for each file of a sibling that is read from
 * its sources, and so for each new import there. They count only in its own files.
 */
const aboutFolders = new Set([6059, 6307]);

/** A file's syntax errors, and the errors among some more of its diagnostics. */
function errorsWith(program: ts.Program, file: ts.SourceFile, more: readonly ts.Diagnostic[]): CompileError[] {
  const counts = (code: number): boolean =>
    !aboutFolders.has(code) || program.getRootFileNames().includes(file.fileName);
  return [...program.getSyntacticDiagnostics(file), ...more]
    .filter((one) => one.file && one.category === ts.DiagnosticCategory.Error && counts(one.code))
    .map(({ start = 0, code, messageText }) => ({
      start,
      code,
      message: typeof messageText === "string" ? messageText : messageText.messageText,
      details: ts.flattenDiagnosticMessageText(messageText, " ").replace(/\s+/g, " "),
    }));
}
