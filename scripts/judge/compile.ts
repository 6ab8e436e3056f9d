// Compiles a program in memory. Files that have not changed are parsed once.
import { posix } from "node:path";
import ts from "typescript";

export const root = "/project";
const libFolder = posix.dirname(ts.getDefaultLibFilePath({}).replaceAll("\\", "/"));
const libs = new Map();

/** `earlier` is a compiled program with the same options. */
export function compile({ files, compilerOptions }, earlier) {
  const options = { ...ts.convertCompilerOptionsFromJson(compilerOptions, root).options, pathsBasePath: root };
  const readFile = (path) => (path.startsWith(`${root}/`) ? files[path.slice(root.length + 1)] : undefined);
  const host = {
    readFile,
    fileExists: (path) => readFile(path) !== undefined,
    directoryExists: (path) => path.replace(/\/$/, "") === root,
    getCurrentDirectory: () => root,
    getDefaultLibFileName: () => `${libFolder}/lib.d.ts`,
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    writeFile: () => undefined,
    getSourceFile(path, settings) {
      if (path.startsWith(libFolder)) {
        if (!libs.has(path)) libs.set(path, ts.createSourceFile(path, ts.sys.readFile(path), settings));
        return libs.get(path);
      }
      const [text, known] = [readFile(path), earlier?.program.getSourceFile(path)];
      return text === undefined ? undefined : known?.text === text ? known : ts.createSourceFile(path, text, settings);
    },
  };
  const program = ts.createProgram({ rootNames: Object.keys(files).map((name) => `${root}/${name}`), options, host });
  return { program, host };
}

const sourcesOf = (program) => program.getSourceFiles().filter(({ fileName }) => fileName.startsWith(`${root}/`));

export function errorsIn({ program }) {
  const { declaration } = program.getCompilerOptions();
  return sourcesOf(program)
    .flatMap((file) => [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
      ...(declaration ? program.getDeclarationDiagnostics(file) : []),
    ])
    .map(
      ({ code, file, messageText }) =>
        `TS${code} in ${posix.basename(file.fileName)}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
    );
}

/** The JavaScript of each module, by its specifier. */
export function scriptsOf({ program }) {
  const scripts = {};
  program.emit(undefined, (path, text) => {
    if (path.endsWith(".js")) scripts[`./${posix.basename(path, ".js")}`] = text;
  });
  return scripts;
}
