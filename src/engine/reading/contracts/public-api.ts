// What the users of a published package can reach.
import ts from "typescript";
import { append } from "../../basics/collections";
import { entrySourcesOf } from "../program/entry-sources";
import { cached, type Model } from "../program/model";
import { packageOf, type Package } from "../program/packages";
import { resolveAlias } from "../program/symbols";
import { isAugmentation } from "../syntax/augmentations";
import { exportsOf, isHidden, Reachable } from "./reachable";

/** Whether a file's package has users outside the workspace. */
export function isPublished(model: Model, file: ts.SourceFile): boolean {
  return model.owns(file) && packageOf(model, file).isPublished;
}

/** Whether those users can reach a declaration or member from an entry, by its name or through another's type. */
export function isPublic(model: Model, declaration: ts.Node): boolean {
  const file = declaration.getSourceFile();
  if (!isPublished(model, file) || isHidden(declaration)) return false;
  return reachableIn(model, packageOf(model, file)).has(declaration);
}

/** The sources of the entries that export a declaration, under any name, also inside a namespace. */
export function entriesExporting(model: Model, declaration: ts.Node): ts.SourceFile[] {
  const file = declaration.getSourceFile();
  if (!isPublished(model, file)) return [];
  return [...(entriesByDeclaration(model, packageOf(model, file)).get(declaration) ?? [])];
}

const reachableIn = cached((model, pack: Package): Reachable => {
  const sources = model.files.filter((file) => packageOf(model, file) === pack && !model.isInTest(file));
  const augmentations = sources
    .filter((file) => ts.isExternalModule(file) && !file.isDeclarationFile)
    .flatMap((file) => file.statements.filter(isAugmentation))
    .flatMap(({ body }) => (body && ts.isModuleBlock(body) ? [...body.statements] : []));
  return new Reachable(model, [...augmentations, ...entrySourcesOf(model, pack)]);
});

const entriesByDeclaration = cached((model, pack: Package): Map<ts.Node, ts.SourceFile[]> => {
  const table = new Map<ts.Node, ts.SourceFile[]>();
  for (const entry of entrySourcesOf(model, pack)) {
    const exported = new Set<ts.Node>([entry]);
    for (const node of exported) {
      if (node !== entry) append(table, node, entry);
      if (!ts.isSourceFile(node) && !ts.isModuleDeclaration(node)) continue;
      for (const symbol of exportsOf(model, node))
        for (const declaration of resolveAlias(model, symbol)?.declarations ?? []) exported.add(declaration);
    }
  }
  return table;
});
