import { readFileSync } from "node:fs";
import ts from "typescript";
import { parsingKeyOf, type Project, type SkippedFile } from "../engine";
import type { Config } from "./config";
import { decode } from "./encoding";
import { causeOf } from "./errors";
import { excessOf, hasLongHeritage, isTooDeep, longestHeritage } from "./limits";
import { normalize, shown } from "../surroundings/paths";

const libFolder = normalize(__dirname, "lib");

/** Only edits are checked by types, so a program for findings can be parsed with less care. */
export type Purpose = "edits" | "findings";

/** Makes programs. They share the files that they have parsed, of which libs and dependencies are most. */
export class Programs {
  /** Texts that stand in for what is on disk. */
  readonly overlay = new Map<string, string>();
  readonly skipped = new Map<string, SkippedFile>();
  private readonly shared = new Map<string, ts.SourceFile>();
  private readonly own = new Map<string, ts.SourceFile>();

  constructor(
    private readonly note: (text: string) => void,
    private readonly resolverFor: (config: Config) => NonNullable<Project["resolveImports"]>,
    private readonly purpose: Purpose,
  ) {}

  create(
    config: Config,
    rootNames = config.commandLine.fileNames,
    oldProgram?: ts.Program,
    resolveImports = this.resolverFor(config),
  ): ts.Program {
    const { options, projectReferences } = config.commandLine;
    const parsing = parsingKeyOf(options);
    const host: ts.CompilerHost & { useSourceOfProjectReferenceRedirect(): boolean } = {
      ...ts.createCompilerHost(options),
      getSourceFile: (fileName, settings) => this.parse(fileName, settings, options, parsing),
      fileExists: (fileName) => this.overlay.has(fileName) || ts.sys.fileExists(fileName),
      getDefaultLibLocation: () => libFolder,
      getDefaultLibFileName: () => `${libFolder}/${ts.getDefaultLibFileName(options)}`,
      // As in the editor, a referenced project is read from its sources, so it need not be built.
      useSourceOfProjectReferenceRedirect: () => true,
      jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    };
    Object.assign(host, resolveImports(host));
    return ts.createProgram({
      rootNames,
      options,
      projectReferences,
      host,
      oldProgram,
      configFileParsingDiagnostics: config.commandLine.errors,
    });
  }

  /** Frees the projects' own files, but for those of one program. */
  keepOnly(program: ts.Program): void {
    for (const [key, file] of this.own) if (program.getSourceFile(file.fileName) !== file) this.own.delete(key);
  }

  private parse(
    fileName: string,
    settings: ts.ScriptTarget | ts.CreateSourceFileOptions,
    options: ts.CompilerOptions,
    parsing: string,
  ): ts.SourceFile | undefined {
    const isShared = fileName.startsWith(libFolder) || fileName.includes("/node_modules/");
    const key = JSON.stringify([
      fileName,
      typeof settings === "object" ? [settings.languageVersion, settings.impliedNodeFormat] : settings,
      isShared ? options.moduleDetection : parsing,
    ]);
    const known = isShared ? this.shared.get(key) : undefined;
    if (known) return known;

    const text = this.overlay.get(fileName) ?? this.read(fileName);
    if (text === undefined) return undefined;
    const unchanged = this.own.get(key);
    if (unchanged?.text === text) return unchanged;
    const excess = isShared ? undefined : excessOf(text);
    const skip = (cause: string): undefined => this.skip({ fileName, text: text.replaceAll("\0", ""), cause });
    if (excess) return skip(excess);
    try {
      const file = ts.createSourceFile(
        fileName,
        text,
        isShared || this.purpose === "findings" ? withoutLinks(settings) : settings,
      );
      if (isShared) this.shared.set(key, file);
      else if (isTooDeep(file)) return skip("it has a chain of calls or conditions that is too long for the compiler");
      else if (hasLongHeritage(file)) return skip(`it has a chain of more than ${longestHeritage} subtypes`);
      else this.own.set(key, file);
      return file;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      return skip("it nests too deeply to parse");
    }
  }

  private skip(file: SkippedFile): undefined {
    this.skipped.set(file.fileName, file);
    this.note(`Skipped ${shown(file.fileName)}: ${file.cause}.`);
  }

  private read(fileName: string): string | undefined {
    try {
      return decode(readFileSync(fileName));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ENOENT")
        this.skip({ fileName, text: "", cause: causeOf(error), isUnreadable: true });
      return undefined;
    }
  }
}

/** The only JSDoc that matters in TypeScript files is `{@link Name}`, which counts as a use under `noUnusedLocals`. */
function withoutLinks(settings: ts.ScriptTarget | ts.CreateSourceFileOptions): ts.CreateSourceFileOptions {
  const given = typeof settings === "object" ? settings : { languageVersion: settings };
  return { ...given, jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo };
}
