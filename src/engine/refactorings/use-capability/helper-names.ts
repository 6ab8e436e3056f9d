import ts from "typescript";
import { fileNamedBy, loadedBy } from "../../analysis/proofs/loading";
import { isMocked } from "../../analysis/proofs/mocks";
import { closure } from "../../basics/collections";
import type { Edit } from "../../editing/edits/edit";
import { exportName, unusedName } from "../../editing/edits/imports";
import { quote } from "../../editing/edits/style";
import type { Model } from "../../reading/program/model";
import { packageOf } from "../../reading/program/packages";
import { Refusal } from "../../reading/program/refusal";
import { symbolAt } from "../../reading/program/symbols";
import { indexOf } from "../../reading/syntax/file-index";
import { displayName, nameNode } from "../../reading/syntax/names";

/**
 * The name of a guard or conversion, with its import. A file that imported only a package's types may now load that
 * package, since the value being checked came from it.
 */
export function helperNameAt(edit: Edit, helper: ts.Declaration, at: ts.Node, sibling: ts.Node | undefined): string {
  const { model } = edit;
  const spelling = edit.imports.spell(helper, at, true, sibling);
  if (spelling) return spelling.use();

  const file = at.getSourceFile();
  const symbol = symbolAt(model, nameNode(helper));
  const inPackage = model.files.filter((other) => packageOf(model, other) === packageOf(model, file));
  const specifiers = [
    ...indexOf(file).specifiers,
    ...inPackage.flatMap((other) => indexOf(other).specifiers.filter(({ text }) => !text.startsWith("."))),
  ];
  for (const specifier of ts.isExternalModule(file) ? specifiers : []) {
    const name = symbol && exportName(model, model.checker.getSymbolAtLocation(specifier), symbol);
    if (name === undefined || !mayLoad(model, file, fileNamedBy(model, specifier))) continue;
    const local = unusedName(model, displayName(helper), at);
    const imported = name === local ? name : `${name} as ${local}`;
    edit.imports.add({
      file,
      keyword: "import",
      module: quote(file, specifier.text),
      specifier: imported,
      isValue: true,
    });
    edit.note(`Files that imported only types from '${specifier.text}' now load it.`);
    return local;
  }
  throw new Refusal(`${displayName(helper)} cannot be imported here without a cycle, a mock or a new path to it`, at);
}

function mayLoad(model: Model, from: ts.SourceFile, module: ts.SourceFile | undefined): boolean {
  if (!module) return true;
  const loaded = closure<ts.SourceFile | undefined>([module], (next) =>
    next && model.owns(next) ? loadedBy(model, next) : [],
  );
  return !loaded.includes(from) && !isMocked(model, module);
}
