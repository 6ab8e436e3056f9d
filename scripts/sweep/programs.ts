// A project's programs, with some files' texts replaced, made with the compiler alone.
import ts from "typescript";

/** Gives a function from replaced texts to a new program. Unchanged files are parsed once. */
export function programsOf(folder) {
  const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(
    `${folder}/tsconfig.json`,
    { noEmit: false, outDir: "/out", rootDir: folder },
    ts.sys,
  );
  const parsed = new Map();
  const host = ts.createCompilerHost(options);
  const resolutions = ts.createModuleResolutionCache(folder, host.getCanonicalFileName, options);
  const resolve = (literal, from, file, created) => {
    const mode = ts.getModeForUsageLocation(file, literal, options);
    const found = ts.resolveModuleName(literal.text, from, options, host, resolutions, undefined, mode);
    if (found.resolvedModule || created.length === 0) return found;
    const fileExists = (name) => created.includes(name) || host.fileExists(name);
    return ts.resolveModuleName(literal.text, from, options, { ...host, fileExists }, undefined, undefined, mode);
  };

  return (texts = new Map()) => {
    const getSourceFile = (name, settings) => {
      if (texts.has(name)) return ts.createSourceFile(name, texts.get(name), settings);
      if (!parsed.has(name)) parsed.set(name, host.getSourceFile(name, settings));
      return parsed.get(name);
    };
    const created = [...texts.keys()].filter((name) => !host.fileExists(name));
    const resolveModuleNameLiterals = (literals, from, _reference, _options, file) =>
      literals.map((literal) => resolve(literal, from, file, created));
    const own = { getSourceFile, resolveModuleNameLiterals, getModuleResolutionCache: () => resolutions };
    return ts.createProgram({ rootNames: [...fileNames, ...created], options, host: { ...host, ...own } });
  };
}

export function ownFilesOf(program) {
  return program
    .getSourceFiles()
    .filter((file) => !program.isSourceFileDefaultLibrary(file) && !program.isSourceFileFromExternalLibrary(file));
}

const importTables = new WeakMap();

function importsOf(program, file) {
  if (!importTables.has(file)) {
    const resolve = ({ fileName }) =>
      ts.resolveModuleName(fileName, file.fileName, program.getCompilerOptions(), ts.sys).resolvedModule;
    const imported = ts.preProcessFile(file.text, true, true).importedFiles.map(resolve);
    importTables.set(
      file,
      imported.map((module) => module?.resolvedFileName),
    );
  }
  return importTables.get(file);
}

/** The files whose errors can depend on the changed ones: all that import them at any depth, or all that there are. */
export function dependentsOf(program, changed) {
  const files = ownFilesOf(program);
  const importers = new Map();
  for (const file of files)
    for (const name of importsOf(program, file))
      importers.set(name, (importers.get(name) ?? new Set()).add(file.fileName));
  const reached = new Set(changed);
  for (const name of reached) {
    const file = program.getSourceFile(name);
    if (!ts.isExternalModule(file) || file.statements.some(isAugmentation))
      return files.map(({ fileName }) => fileName);
    for (const importer of importers.get(name) ?? []) reached.add(importer);
  }
  return [...reached];
}

function isAugmentation(node) {
  return (
    ts.isModuleDeclaration(node) &&
    (ts.isStringLiteral(node.name) || (node.flags & ts.NodeFlags.GlobalAugmentation) !== 0)
  );
}
