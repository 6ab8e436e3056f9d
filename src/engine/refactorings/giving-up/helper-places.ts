import ts from "typescript";
import { unique } from "../../basics/collections";
import { fileNameOf, folderOf } from "../../basics/paths";
import type { Contract } from "../../contracts/contracts";
import { bindingsOf, canLoad, fileNamedBy } from "../../edits/modules";
import type { Model } from "../../program/model";
import { isExported, symbolAt } from "../../program/symbols";
import { isMocked } from "../../safety/mocks";
import { rootOf } from "../../stubs/failures";
import type { Stub } from "../../stubs/stubs";
import { hasModifier } from "../../syntax/nodes";
import type { CanName } from "./stub-errors";

/** A file that a contract's helpers could go in. */
export interface HelperPlace {
  readonly fileName: string;
  /** Other files may import them from there. */
  readonly isShared: boolean;
  readonly canName: CanName;
}

/** Best first: beside the contract, in a small module of their own, or in the only file that uses them. */
export function placesFor(
  model: Model,
  root: Contract,
  users: readonly ts.SourceFile[],
  stubs: readonly Stub[],
): HelperPlace[] {
  const home = root.declaration.getSourceFile();
  const isShared = isExported(model, root.declaration);
  const naming =
    (file: ts.SourceFile | undefined, loaders: readonly ts.SourceFile[]): CanName =>
    (declaration) => {
      const source = declaration.getSourceFile();
      if (ts.findAncestor(declaration.parent, ts.isBlock)) return file !== undefined && isLocalWith(declaration, root);
      if (source === file) return true;
      if (!model.owns(source)) return packageImportOf(model, stubs, declaration) !== undefined;
      const isNameable = isExported(model, declaration) || mayBeExported(model, declaration);
      return isNameable && loaders.every((loader) => loader !== source && canLoad(model, loader, source));
    };
  const others = users.filter((user) => user !== home);
  const isLoadable =
    others.every((user) => canLoad(model, user, home)) && !(others.length > 0 && isMocked(model, home));
  const ownName = moduleNameBeside(home);
  const own = model.program.getSourceFile(ownName);
  const isOwnFree = !own || (model.canEdit(own) && users.every((user) => canLoad(model, user, own)));
  const [sole] = users.length === 1 ? others : [];
  return [
    ...(isLoadable && !isAmbient(root.declaration)
      ? [{ fileName: home.fileName, isShared, canName: naming(home, unique([home, ...users])) }]
      : []),
    ...(isShared && isOwnFree && users.length > 0
      ? [{ fileName: ownName, isShared, canName: naming(own, users) }]
      : []),
    ...(sole ? [{ fileName: sole.fileName, isShared: false, canName: naming(sole, users) }] : []),
    // With no user, a helper is a courtesy to other packages, and an ambient contract goes without.
    ...(users.length === 0 ? [{ fileName: "", isShared, canName: () => false }] : []),
  ];
}

function isLocalWith(declaration: ts.Node, { declaration: contract }: Contract): boolean {
  return ts.findAncestor(declaration.parent, ts.isBlock) === ts.findAncestor(contract.parent, ts.isBlock);
}

function isAmbient(node: ts.Node): boolean {
  return (
    node.getSourceFile().isDeclarationFile ||
    ts.findAncestor(node.parent, (outer) => hasModifier(outer, ts.SyntaxKind.DeclareKeyword)) !== undefined
  );
}

/** An error class has to stay the one that handlers test for, so it is exported rather than copied. */
export function mayBeExported(model: Model, declaration: ts.Node): boolean {
  const { parent } = declaration;
  return (
    ts.isClassDeclaration(declaration) &&
    ts.isSourceFile(parent) &&
    ts.isExternalModule(parent) &&
    model.canEdit(parent) &&
    !ts.getDecorators(declaration)
  );
}

/** `store.ts` gets `store-capabilities.ts`, and `QueryRunner.ts` gets `QueryRunnerCapabilities.ts`. */
function moduleNameBeside({ fileName }: ts.SourceFile): string {
  const [, stem = "", format = ""] = /^(.*?)(?:\.d)?\.([cm]?)tsx?$/.exec(fileNameOf(fileName)) ?? [];
  const name = stem === "index" ? "capabilities" : /[A-Z]/.test(stem) ? `${stem}Capabilities` : `${stem}-capabilities`;
  return `${folderOf(fileName)}/${name}.${format}ts`;
}

/** How a stub's file imports a declaration by a package's name or an alias. Any other file can do the same. */
export function packageImportOf(
  model: Model,
  stubs: readonly Stub[],
  declaration: ts.Node,
): { module: string; specifier: string; local: string; source: ts.SourceFile | undefined } | undefined {
  const files = unique(
    stubs.flatMap(({ failure }) => [failure, rootOf(failure)].map(({ site }) => site.getSourceFile())),
  );
  for (const { importClause, moduleSpecifier } of files.flatMap((file) =>
    file.statements.filter(ts.isImportDeclaration),
  )) {
    const module = ts.isStringLiteral(moduleSpecifier) ? moduleSpecifier.text : ".";
    const names = importClause && !module.startsWith(".") ? bindingsOf(importClause) : [];
    const name = names.find((one) => symbolAt(model, one)?.declarations?.some((own) => own === declaration));
    if (!name || ts.isNamespaceImport(name.parent)) continue;
    const specifier = ts.isImportClause(name.parent) ? `default as ${name.text}` : name.parent.getText();
    return { module, specifier, local: name.text, source: fileNamedBy(model, moduleSpecifier) };
  }
  return undefined;
}
