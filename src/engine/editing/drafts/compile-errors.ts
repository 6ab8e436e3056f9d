// The compiler's errors in one file, as plain data that keeps no checker alive.
import ts from "typescript";
import type { Model } from "../../reading/program/model";

export interface CompileError {
  readonly start: number;
  readonly code: number;
  /** The compiler's first sentence. */
  readonly message: string;
  /** All that the compiler says. */
  readonly details: string;
}

export function errorsIn({ program }: Model, file: ts.SourceFile): CompileError[] {
  const { declaration, composite } = program.getCompilerOptions();
  return errorsWith(program, file, [
    ...program.getSemanticDiagnostics(file),
    ...(declaration || composite ? program.getDeclarationDiagnostics(file) : []),
  ]);
}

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
