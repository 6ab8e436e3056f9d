// Where a capability's guard and conversion go, so that no module loads earlier, later or anew.
import ts from "typescript";
import { areInTwoPackages, canLoad, canLoadFirst, isOpenModule } from "../../analysis/proofs/loading";
import { unique } from "../../basics/collections";
import { fileNameOf, folderOf } from "../../basics/paths";
import { decoratorsOf } from "../../reading/contracts/injection";
import type { Model } from "../../reading/program/model";
import { isExported } from "../../reading/program/symbols";
import { hasModifier, topStatementOf } from "../../reading/syntax/declarations";
import type { Move } from "./move";

export interface HelperFiles {
  /** The file that exports them. It may not exist yet. A user that cannot import them from there gets a copy. */
  readonly shared: string | undefined;
  /** The files that can neither import them nor contain a copy. */
  readonly stranded: readonly ts.SourceFile[];
}

/** `users` are the files that call the helpers. `needed` are the declarations that the conversion's error refers to. */
export function helperFilesFor(
  model: Model,
  move: Move,
  users: readonly ts.SourceFile[],
  needed: readonly ts.Declaration[],
  isOffered: boolean,
): HelperFiles {
  const { declaration } = move.declared ?? move.contract;
  const declaringFile = declaration.getSourceFile();
  const modules = unique(needed.map((one) => one.getSourceFile()));
  const canName = (file: ts.SourceFile | undefined): boolean =>
    needed.every(
      (one) => one.getSourceFile() === file || isExported(model, one) || !model.owns(one) || canExport(model, one),
    );
  const loadsAll = (file: ts.SourceFile): boolean => modules.every((module) => canLoad(model, file, module));
  const canContain = (file: ts.SourceFile): boolean =>
    model.canEdit(file) && !file.isDeclarationFile && canName(file) && loadsAll(file);
  const reaches = (user: ts.SourceFile, host: ts.SourceFile): boolean =>
    user === host ||
    (isExported(model, declaration) && !isOpenModule(model, host) && canLoad(model, user, host) && loadsAll(user));
  const suits = (host: ts.SourceFile): boolean =>
    canContain(host) && (users.length > 0 ? users.every((user) => reaches(user, host)) : !isOpenModule(model, host));

  const isAmbient = ts.findAncestor(declaration.parent, (outer) => hasModifier(outer, ts.SyntaxKind.DeclareKeyword));
  const ownName = moduleNameBeside(declaringFile);
  const own = model.program.getSourceFile(ownName);
  const canMakeOwn =
    isExported(model, declaration) &&
    ts.isExternalModule(declaringFile) &&
    canName(undefined) &&
    modules.every((module) => canLoadFirst(model, declaringFile, module)) &&
    users.every(
      (user) =>
        ts.isExternalModule(user) &&
        !modules.includes(user) &&
        loadsAll(user) &&
        !areInTwoPackages(model, user, declaringFile),
    );
  // A package's users import them from its entry, even if its own files cannot.
  if (!isAmbient && (isOffered ? canContain(declaringFile) : suits(declaringFile)))
    return {
      shared: declaringFile.fileName,
      stranded: users.filter((user) => !reaches(user, declaringFile) && !canContain(user)),
    };
  if (own ? suits(own) : canMakeOwn) return { shared: ownName, stranded: [] };
  const other = users.length > 1 ? modules.find(suits) : undefined;
  return other
    ? { shared: other.fileName, stranded: [] }
    : { shared: undefined, stranded: users.filter((user) => !canContain(user)) };
}

/** Handlers may test an error's class with `instanceof`, so the class is exported and never copied. */
function canExport(model: Model, declaration: ts.Node): boolean {
  const file = declaration.getSourceFile();
  const statement = topStatementOf(declaration);
  const isAlone =
    statement === declaration ||
    (ts.isVariableStatement(statement) && statement.declarationList.declarations.every((one) => one === declaration));
  return isAlone && model.canEdit(file) && decoratorsOf(declaration).length === 0 && !isOpenModule(model, file);
}

/** `store.ts` gets `store-capabilities.ts`, and `QueryRunner.ts` gets `QueryRunnerCapabilities.ts`. */
function moduleNameBeside({ fileName }: ts.SourceFile): string {
  const [, stem = "", format = ""] = /^(.*?)(?:\.d)?\.([cm]?)tsx?$/.exec(fileNameOf(fileName)) ?? [];
  const name = stem === "index" ? "capabilities" : /[A-Z]/.test(stem) ? `${stem}Capabilities` : `${stem}-capabilities`;
  return `${folderOf(fileName)}/${name}.${format}ts`;
}
