import ts from "typescript";
import type { Edit } from "../../editing/edits/edit";
import type { ContractDeclaration } from "../../reading/syntax/file-index";
import { descendants } from "../../reading/syntax/nodes";

const covariant =
  /^(Promise|PromiseLike|Iterable|IterableIterator|Iterator|AsyncIterable|Array|Readonly(Array|Set|Map)?)$/;

/** Marks with `out` the type parameters whose values only ever leave the view. */
export function markCovariant(edit: Edit, view: ContractDeclaration): void {
  const comesOut = (mention: ts.Node): boolean => {
    let isOutput = true;
    for (let node = mention.parent; node !== view; node = node.parent) {
      const keeps = ts.isTypeReferenceNode(node)
        ? covariant.test(node.typeName.getText())
        : ts.isTypeOperatorNode(node)
          ? node.operator === ts.SyntaxKind.ReadonlyKeyword
          : ![
              ts.isConditionalTypeNode,
              ts.isMappedTypeNode,
              ts.isIndexedAccessTypeNode,
              ts.isTypeParameterDeclaration,
              ts.isHeritageClause,
              ts.isImportTypeNode,
            ].some((is) => is(node));
      if (!keeps) return false;
      if (ts.isParameter(node)) isOutput = !isOutput;
    }
    return isOutput;
  };
  for (const parameter of ts.isInterfaceDeclaration(view) ? (view.typeParameters ?? []) : []) {
    const mentions = descendants(view, ts.isTypeReferenceNode).filter(
      (mention) => mention.getText() === parameter.name.text,
    );
    if (mentions.every(comesOut))
      edit.replaceRange(view.getSourceFile(), parameter.getStart(), parameter.name.getStart(), "out ");
  }
}
