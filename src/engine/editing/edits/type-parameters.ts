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

/** A type parameter's text as a function may declare it. */
export function withoutVariance(text: string): string {
  return text.replace(/^((in|out) )+/, "");
}

/** A type's text with type parameters replaced; undefined where it names a type that may be out of scope elsewhere. */
export function substitute(type: ts.TypeNode, values: ReadonlyMap<string, string>): string | undefined {
  let text = "";
  let done = type.getStart();
  for (const reference of descendants(type, ts.isTypeReferenceNode)) {
    const name = reference.typeName.getText();
    const value =
      values.get(name) ??
      (/^(Promise|Array|Record|Partial|Readonly|Map|Set|Uint8Array|Error|Date)$/.test(name) ? name : undefined);
    if (value === undefined) return undefined;
    const needsParentheses = reference !== type && !ts.isTypeReferenceNode(reference.parent) && /[|&]|=>/.test(value);
    text += type.getSourceFile().text.slice(done, reference.getStart()) + (needsParentheses ? `(${value})` : value);
    done = reference.typeName.end;
  }
  return text + type.getSourceFile().text.slice(done, type.end);
}
