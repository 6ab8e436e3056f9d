// The files of the workspace that the program does not hold, and what they can reach of it.
import ts from "typescript";
import { append, closure, remembered } from "../basics/collections";
import type { Contract } from "../contracts/contracts";
import { cached, cachedOnce, type Model, type UnseenFile } from "../program/model";
import { canSee } from "../program/module-graph";
import { Refusal } from "../program/refusal";
import { templatesOf } from "./templates";
import { mayUseMember, pathFrom, shownPath } from "./text-mentions";

const script = /\.[cm]?[jt]sx?$/;

/** A module's path without the parts that a specifier may leave out or spell otherwise. */
function stemOf(path: string): string {
  return path.replace(/(\.d)?\.[cm]?[jt]sx?$/, "").replace(/\/index$/, "");
}

const modulesByStem = cachedOnce((model) => {
  const table = new Map<string, (ts.SourceFile | UnseenFile)[]>();
  for (const file of [...model.files, ...model.surroundings.files]) append(table, stemOf(file.fileName), file);
  return table;
});

/**
 * The workspace's files that a specifier may stand for. Aliases and build folders differ between the tools that run
 * such files, so a path that names no file is matched by its end, and a package's name stands for all of its files.
 */
export function filesNamedBy(model: Model, from: string, specifier: string): (ts.SourceFile | UnseenFile)[] {
  const table = modulesByStem(model);
  const isRelative = specifier.startsWith(".");
  const path = isRelative ? stemOf(pathFrom(from, specifier)) : specifier;
  const exact = isRelative && table.get(path);
  if (exact) return exact;
  const { packages } = model.surroundings;
  const named = packages.find(({ name, folder }) =>
    isRelative ? path === folder || /^\/(dist|lib|out|build)$/.test(path.replace(folder, "")) : path === name,
  );
  if (named) return model.files.filter(({ fileName }) => fileName.startsWith(`${named.folder}/`));
  const { paths = {}, baseUrl } = model.program.getCompilerOptions() as { paths?: object; baseUrl?: string };
  const prefixes = [...Object.keys(paths), ...packages.map(({ name }) => `${name}/`), "@/", "~/", "#", "$lib/"];
  const isOwn = isRelative || prefixes.some((prefix) => path.startsWith(prefix.replace(/\*$/, "")));
  if (!isOwn) return table.get(`${baseUrl}/${stemOf(path)}`) ?? [];
  const end = stemOf(path).replace(/^.*[/#]/, "/");
  return [...table].flatMap(([stem, files]) => (stem.endsWith(end) ? files : []));
}

const specifiersOf = remembered(({ text }: UnseenFile): string[] =>
  ts.preProcessFile(text, true, true).importedFiles.map(({ fileName }) => fileName),
);

const importsOf = cached((model, file: UnseenFile) =>
  specifiersOf(file).flatMap((specifier) => filesNamedBy(model, file.fileName, specifier)),
);

/** Whether a file can get at what a node declares. A script has to import it. A template is handed its values. */
export function canReach(model: Model, file: UnseenFile, declaration: ts.Node): boolean {
  if (/\.html?$/.test(file.fileName))
    return /\{\{|\$\{|<%|<script(?![^>]*\bsrc=)/.test(file.text) && !isGeneratedPage(file);
  if (!script.test(file.fileName) || !ts.isExternalModule(declaration.getSourceFile())) return true;
  return modulesReachedBy(model, file).some((reached) => canSee(model, reached, declaration));
}

/** The program's files that a script imports, directly or through other unseen files. */
const modulesReachedBy = cached((model, file: UnseenFile): ts.SourceFile[] => {
  const isHeld = (other: ts.SourceFile | UnseenFile): other is ts.SourceFile => "statements" in other;
  return closure<ts.SourceFile | UnseenFile>([file], (next) => (isHeld(next) ? [] : importsOf(model, next))).filter(
    isHeld,
  );
});

export function isTypeScript({ fileName }: UnseenFile): boolean {
  return /\.[cm]?tsx?$/.test(fileName);
}

/** The TypeScript files outside the program that import from it. */
export function scriptsReaching(model: Model, isWanted: (fileName: string) => boolean = () => true): string[] {
  return model.surroundings.files
    .filter((file) => isTypeScript(file) && isWanted(file.fileName) && modulesReachedBy(model, file).length > 0)
    .map(({ fileName }) => fileName);
}

/** Documentation that a tool has written names every member. */
function isGeneratedPage({ text }: UnseenFile): boolean {
  return /<meta name="generator"|class="tsd-/.test(text);
}

export function unseenMentionOf(model: Model, contract: Contract, name: string): Refusal | undefined {
  const judged = new Set(templatesOf(model).map(({ fileName }) => fileName));
  const found = model.surroundings.files.find(
    (file) =>
      !judged.has(file.fileName) && mayUseMember(file.text, name) && canReach(model, file, contract.declaration),
  );
  return found && cannotCheck(model, found, name, contract.declaration);
}

export function cannotCheck(model: Model, { fileName }: UnseenFile, name: string, node: ts.Node): Refusal {
  return new Refusal(`${shownPath(model, fileName)} mentions '${name}', and the compiler cannot check that file`, node);
}
