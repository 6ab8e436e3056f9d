// The files of the workspace that the program does not hold, and what they can reach of it.
import ts from "typescript";
import { closure } from "../../basics/collections";
import { remembered } from "../../basics/memo";
import { fileNameOf, isTypeScript, isWithin } from "../../basics/paths";
import { cached, type Model, type UnseenFile, type WorkspacePackage } from "../../reading/program/model";
import { canSee } from "../../reading/program/module-graph";
import { filesNamedBy, type Module } from "../../reading/program/specifiers";
import { templatesOf } from "./templates";
import { mayUseMember } from "./text-mentions";

const script = /\.[cm]?[jt]sx?$/;

const specifiersOf = remembered(({ text }: UnseenFile): string[] =>
  ts.preProcessFile(text, true, true).importedFiles.map(({ fileName }) => fileName),
);

const modulesImportedBy = cached((model, file: UnseenFile) =>
  specifiersOf(file).flatMap((specifier) => filesNamedBy(model, file.fileName, specifier)),
);

/** Whether a file can get at what a node declares. A script has to import it. A template is handed its values. */
export function canReach(model: Model, file: UnseenFile, declaration: ts.Node): boolean {
  const isImported = (): boolean => modulesReachedBy(model, file).some((one) => canSee(model, one, declaration));
  if (script.test(file.fileName)) return !ts.isExternalModule(declaration.getSourceFile()) || isImported();
  const isStatic =
    /\.html?$/.test(file.fileName) && (!/\{\{|\$\{|<%|<script(?![^>]*\bsrc=)/.test(file.text) || isGeneratedPage(file));
  const owner = model.surroundings.packages.findLast(({ folder }) => isWithin(folder, file.fileName));
  return !isStatic && (!owner || isTiedTo(model, owner) || isImported());
}

/** Whether the program has a file in a package or names it, and so could hand its templates a value. */
const isTiedTo = cached((model, { folder, name }: WorkspacePackage): boolean =>
  model.files.some(
    ({ fileName, text }) =>
      isWithin(folder, fileName) || text.includes(name) || text.includes(`../${fileNameOf(folder)}/`),
  ),
);

/** The program's files that a script imports, directly or through other unseen files. */
const modulesReachedBy = cached((model, file: UnseenFile): ts.SourceFile[] => {
  const isHeld = (other: Module): other is ts.SourceFile => "statements" in other;
  return closure<Module>([file], (next) => (isHeld(next) ? [] : modulesImportedBy(model, next))).filter(isHeld);
});

/** The TypeScript files outside the program that import from it. */
export function scriptsReaching(model: Model, isWanted: (fileName: string) => boolean = () => true): string[] {
  return model.surroundings.files
    .filter(
      (file) => isTypeScript(file.fileName) && isWanted(file.fileName) && modulesReachedBy(model, file).length > 0,
    )
    .map(({ fileName }) => fileName);
}

/** Documentation that a tool has written names every member. */
function isGeneratedPage({ text }: UnseenFile): boolean {
  return /<meta name="generator"|class="tsd-/.test(text);
}

/** The scripts and templates outside the program that take a member of this name from some object. */
export function filesUsingMember(model: Model, declaration: ts.Node, name: string): UnseenFile[] {
  const judged = new Set(templatesOf(model).map(({ fileName }) => fileName));
  return model.surroundings.files.filter(
    (file) => !judged.has(file.fileName) && mayUseMember(file.text, name) && canReach(model, file, declaration),
  );
}
