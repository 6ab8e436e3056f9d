import ts from "typescript";
import { closure } from "../../basics/collections";
import { lastName } from "../../reading/syntax/names";
import { descendants } from "../../reading/syntax/nodes";

/** The type parameters that some nodes use, with those that their constraints and defaults use, in their own order. */
export function typeParametersUsed(
  all: readonly ts.TypeParameterDeclaration[],
  nodes: readonly ts.Node[],
): ts.TypeParameterDeclaration[] {
  const usedBy = (node: ts.Node): ts.TypeParameterDeclaration[] =>
    descendants(node, ts.isTypeReferenceNode).flatMap((reference) => {
      const named = all.find(({ name }) => name.text === reference.typeName.getText());
      const isShadowed = ts.findAncestor(reference, (scope) =>
        scope === node.parent ? "quit" : declares(scope, reference),
      );
      return named && !isShadowed ? [named] : [];
    });
  const used = closure([...all.filter((parameter) => nodes.includes(parameter)), ...nodes.flatMap(usedBy)], usedBy);
  return all.filter((parameter) => used.includes(parameter));
}

function declares(scope: ts.Node, reference: ts.TypeReferenceNode): boolean {
  return (
    ts.isFunctionLike(scope) &&
    (scope.typeParameters?.some(({ name }) => name.text === lastName(reference.typeName)?.text) ?? false)
  );
}

export function angled(items: readonly string[]): string {
  return items.length > 0 ? `<${items.join(", ")}>` : "";
}

export function typeArgumentsText(node: { readonly typeArguments?: readonly ts.TypeNode[] }): string {
  return angled(node.typeArguments?.map((type) => type.getText()) ?? []);
}

/** A declaration's type parameters by name, as its own type arguments. */
export function typeParameterNames(node: {
  readonly typeParameters?: readonly ts.TypeParameterDeclaration[];
}): string[] {
  return node.typeParameters?.map(({ name }) => name.text) ?? [];
}

/** `T extends Base`, without a default or variance. `textOf` writes the constraint for its new place. */
export function constrainedText(
  { name, constraint }: ts.TypeParameterDeclaration,
  textOf: (type: ts.Node) => string,
): string {
  return constraint ? `${name.text} extends ${textOf(constraint)}` : name.text;
}

/** A type parameter's text as a function may declare it. */
export function withoutVariance(text: string): string {
  return text.replace(/^((in|out) )+/, "");
}
