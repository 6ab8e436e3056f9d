// Faults that show only in the declaration files that a project emits, and that its own type check passes.
import ts from "typescript";
import { unique } from "../../basics/collections";
import { isWithin, pathFrom } from "../../basics/paths";
import { entrySourcesOf } from "../../reading/program/entry-sources";
import type { Model } from "../../reading/program/model";
import { packageOf } from "../../reading/program/packages";
import { resolveAlias } from "../../reading/program/symbols";
import { descendants } from "../../reading/syntax/nodes";
import { judgementOf } from "./check-extent";
import { declarationsOf } from "./compile-errors";
import { rebuild, type Neighbour, type Project } from "./project";

export interface DeclarationFault {
  readonly fileName: string;
  readonly message: string;
}

export interface Reach {
  readonly changed: ReadonlySet<string>;
  /** The files whose types may differ, the changed ones included. */
  readonly affected: readonly ts.SourceFile[];
  /** Which files earlier projects have checked with their internals stripped, and under which rules. This one adds its own. */
  readonly stripped: Set<string>;
}

export function declarationFaultsIn(
  project: Neighbour,
  before: () => Model,
  after: Model,
  { changed, affected, stripped }: Reach,
): DeclarationFault[] {
  const { declaration, composite, stripInternal } = after.program.getCompilerOptions();
  const listed = new Set(after.program.getRootFileNames());
  const emitted = affected.filter((file) => listed.has(file.fileName) && !file.isDeclarationFile);
  const added = (find: (model: Model) => DeclarationFault[]): DeclarationFault[] => {
    const faults = find(after);
    const old = faults.length > 0 ? find(before()) : [];
    const isSame = (a: DeclarationFault) => (b: DeclarationFault) =>
      a.fileName === b.fileName && a.message === b.message;
    return faults.filter((fault) => !old.some(isSame(fault)));
  };

  const edited = [...changed].flatMap((fileName) => after.program.getSourceFile(fileName) ?? []);
  const users = emitted.filter((file) => edited.some((other) => packageOf(after, other) !== packageOf(after, file)));
  // Bundlers and API Extractor strip by this option too, in projects that do not emit declarations themselves.
  const internal = stripInternal ? filesWithInternals(after, emitted, changed) : [];
  const judgement = judgementOf(after);
  const unchecked = internal.filter((fileName) => !stripped.has(judgement + fileName));
  for (const fileName of unchecked) stripped.add(judgement + fileName);
  return [
    ...(declaration || composite ? added((model) => users.flatMap((file) => pathsIntoPackages(model, file))) : []),
    ...(unchecked.length > 0 ? added((model) => errorsWhenStripped({ ...project, model }, internal)) : []),
  ];
}

/** A sibling is read from its sources here, where any type can be named by a path. Its `exports` may hide that type. */
function pathsIntoPackages(model: Model, file: ts.SourceFile): DeclarationFault[] {
  const { fileName } = file;
  const { folder } = packageOf(model, file);
  return [...declarationsOf(model, file).text.matchAll(/\bimport\("(\.[^"]*)"\)\.([\w$]+)/g)]
    .filter(([, path = ""]) => !isWithin(folder, pathFrom(fileName, path)) && !file.text.includes(path))
    .filter(([, path = "", name = ""]) => !isExportedByEntry(model, pathFrom(fileName, path), name))
    .map(([, , name]) => ({ fileName, message: `its declarations need '${name}', which its package does not export` }));
}

function isExportedByEntry(model: Model, path: string, name: string): boolean {
  const stemOf = (fileName: string): string => fileName.replace(/(\/index)?((\.d)?\.[cm]?[jt]sx?)?$/, "");
  const module = model.files.find(({ fileName }) => stemOf(fileName) === stemOf(path));
  const exportsName = (entry: ts.SourceFile): boolean => {
    const symbol = model.checker.getSymbolAtLocation(entry);
    return symbol !== undefined && model.checker.getExportsOfModule(symbol).some((one) => one.name === name);
  };
  return !module || entrySourcesOf(model, packageOf(model, module)).some(exportsName);
}

/** The changed files and their dependents, with the files that these import from, as far as stripping can matter. */
function filesWithInternals(model: Model, emitted: readonly ts.SourceFile[], changed: ReadonlySet<string>): string[] {
  const hasInternals = (file: ts.SourceFile): boolean => file.text.includes("@internal");
  const checked = emitted.filter((file) => changed.has(file.fileName) || hasInternals(file));
  const imported = checked
    .flatMap(({ statements }) =>
      statements.filter((node) => ts.isImportDeclaration(node) || ts.isExportDeclaration(node)),
    )
    .flatMap((statement) => descendants(statement, ts.isIdentifier))
    .flatMap((name) => resolveAlias(model, model.checker.getSymbolAtLocation(name))?.declarations ?? [])
    .map((declaration) => declaration.getSourceFile())
    .filter((file) => model.owns(file) && !file.isDeclarationFile && hasInternals(file));
  const files = unique([...checked, ...imported]);
  return files.some(hasInternals) ? files.map(({ fileName }) => fileName) : [];
}

/** Checks some files with their declarations in place of their text, as the package's users get them. */
function errorsWhenStripped(project: Project, fileNames: readonly string[]): DeclarationFault[] {
  const held = fileNames.flatMap((fileName) => project.model.program.getSourceFile(fileName) ?? []);
  const texts = new Map(held.map((file) => [file.fileName, declarationsOf(project.model, file).text]));
  const { program } = rebuild(project, texts);
  return held.flatMap(({ fileName }) =>
    program
      .getSemanticDiagnostics(program.getSourceFile(fileName))
      .filter(({ category, reportsUnnecessary }) => category === ts.DiagnosticCategory.Error && !reportsUnnecessary)
      .map(({ messageText }) => (typeof messageText === "string" ? messageText : messageText.messageText))
      .map((text) => ({ fileName, message: `under stripInternal, its declarations have an error: ${text}` })),
  );
}
