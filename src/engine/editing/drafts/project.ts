import ts from "typescript";
import { closure } from "../../basics/collections";
import { folderOf } from "../../basics/paths";
import { Model, type Loaded } from "../../reading/program/model";

/** A project that an edit is only checked in. All reading of files is the host's. */
export interface Neighbour {
  readonly model: Loaded;
  readonly host: ts.ModuleResolutionHost;
  /** Set where the compiler's own way does not find every import. It is given the files that a program sees. */
  readonly resolveImports?: (
    files: ts.ModuleResolutionHost,
  ) => Pick<ts.CompilerHost, "resolveModuleNameLiterals" | "getModuleResolutionCache">;
}

/** What a host gives the engine so that it can try an edit out. */
export interface Project extends Neighbour {
  readonly model: Model;
  /** The other projects that may hold some of this one's files. They must still compile after an edit. */
  readonly neighbours?: (changed: readonly string[]) => readonly Neighbour[];
  /** The program joins several projects so that an edit can reach into all. Only `neighbours` can judge the result. */
  readonly isJoint?: boolean;
}

/**
 * The same project with some files' texts replaced. Every other file is shared, parsed and bound as it is.
 * A text for a file that does not exist makes that file. `twin` is a model that may have parsed the texts already.
 */
export function rebuild(
  { model, host, resolveImports }: Neighbour,
  texts: ReadonlyMap<string, string>,
  twin?: Model,
): Model {
  const old = model.program;
  const lender =
    twin && parsingKeyOf(twin.program.getCompilerOptions()) === parsingKeyOf(old.getCompilerOptions())
      ? twin.program
      : undefined;
  const created = [...texts.keys()].filter((fileName) => !old.getSourceFile(fileName) && !host.fileExists(fileName));
  const hasFile = (fileName: string): boolean =>
    old.getSourceFile(fileName) !== undefined || created.includes(fileName);
  const lib = old.getSourceFiles().find((file) => old.isSourceFileDefaultLibrary(file));
  const libFolder = folderOf(lib?.fileName ?? "");
  const isCaseSensitive =
    typeof host.useCaseSensitiveFileNames === "function"
      ? host.useCaseSensitiveFileNames()
      : (host.useCaseSensitiveFileNames ?? true);
  const references = closure(old.getResolvedProjectReferences() ?? [], (reference) => reference?.references ?? []);

  const compilerHost: ts.CompilerHost & { useSourceOfProjectReferenceRedirect(): boolean } = {
    getSourceFile(fileName, options) {
      // A package that is installed twice has a stand-in for one copy, which a host must not hand back.
      const file: (ts.SourceFile & { redirectInfo?: { unredirected: ts.SourceFile } }) | undefined =
        old.getSourceFile(fileName);
      const text = hasFile(fileName) ? texts.get(file?.fileName ?? fileName) : undefined;
      if (text === undefined || text === file?.text) return file?.redirectInfo?.unredirected ?? file;
      const lent = lender?.getSourceFile(fileName);
      return lent?.text === text ? lent : ts.createSourceFile(fileName, text, options);
    },
    getParsedCommandLine: (fileName) =>
      references.find((reference) => reference?.sourceFile.fileName === fileName)?.commandLine,
    useSourceOfProjectReferenceRedirect: () => true,
    getDefaultLibLocation: () => libFolder,
    getDefaultLibFileName: (options) => `${libFolder}/${ts.getDefaultLibFileName(options)}`,
    getCurrentDirectory: () => old.getCurrentDirectory(),
    getCanonicalFileName: (fileName) => (isCaseSensitive ? fileName : fileName.toLowerCase()),
    useCaseSensitiveFileNames: () => isCaseSensitive,
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    getNewLine: () => "\n",
    writeFile: () => undefined,
    fileExists: (fileName) => hasFile(fileName) || host.fileExists(fileName),
    readFile: (fileName) => host.readFile(fileName),
    directoryExists: host.directoryExists?.bind(host),
    getDirectories: host.getDirectories?.bind(host),
    realpath: host.realpath?.bind(host),
  };
  Object.assign(compilerHost, resolveImports?.(compilerHost));
  const options = old.getCompilerOptions();
  // A file that is made in one package of a monorepo is no part of the others, which lack what it imports.
  const belongs = (fileName: string): boolean =>
    ts.preProcessFile(texts.get(fileName) ?? "").importedFiles.every(({ fileName: specifier }) => {
      const found =
        specifier.startsWith(".") && ts.resolveModuleName(specifier, fileName, options, compilerHost).resolvedModule;
      return !found || hasFile(found.resolvedFileName);
    });
  const program = ts.createProgram({
    rootNames: [...old.getRootFileNames(), ...created.filter(belongs)],
    options: options.noCheck ? { ...options, noCheck: false } : options,
    projectReferences: old.getProjectReferences(),
    host: compilerHost,
    oldProgram: old,
    configFileParsingDiagnostics: old.getConfigFileParsingDiagnostics(),
  });
  return new Model(program, model.settings);
}

/** The same for options under which a file is parsed and bound alike, so that programs can share it. */
export function parsingKeyOf(options: ts.CompilerOptions): string {
  // Where imports lead is kept by the program, and not in the file.
  const own = Object.entries(options).filter(
    ([name]) => !/^(paths|pathsBasePath|baseUrl|rootDirs|types|typeRoots)$/.test(name),
  );
  return ts.createDocumentRegistry().getKeyForCompilationSettings(Object.fromEntries(own));
}
