import ts from "typescript";
import type { Model } from "../../reading/program/model";
import { symbolAt } from "../../reading/program/symbols";
import { lastName } from "../../reading/syntax/names";
import { contains, nodeKey } from "../../reading/syntax/nodes";
import { tokensOf, tokenText } from "../../reading/syntax/tokens";
import { freeNamesIn } from "../edits/transplant";

export interface TypeKey {
  /** Equal for types that differ only in formatting, in how they import a name, and in their parameters' names. */
  readonly key: string;
  /** The type parameters from outside, in the order in which the key counts them. */
  readonly parameters: readonly ts.TypeParameterDeclaration[];
  /** All the other declarations that the types name. */
  readonly named: readonly ts.Node[];
}

export function typeKeyOf(model: Model, types: readonly ts.Node[]): TypeKey {
  const parameters: ts.TypeParameterDeclaration[] = [];
  const named: ts.Node[] = [];
  const wordFor = (declaration: ts.Node): string => {
    if (!ts.isTypeParameterDeclaration(declaration)) {
      named.push(declaration);
      return nodeKey(declaration);
    }
    if (parameters.includes(declaration)) return `#${parameters.indexOf(declaration)}`;
    parameters.push(declaration);
    return `#(${declaration.constraint ? wordsIn(declaration.constraint) : ""})`;
  };
  const wordsIn = (type: ts.Node): string => {
    const free = new Map<ts.Node, ts.Symbol>(freeNamesIn(model, type));
    const words = tokensOf(type).flatMap((token) => {
      const path = ts.findAncestor(token.parent, (node) => !ts.isQualifiedName(node));
      const isInPath = ts.isQualifiedName(token.parent) && path && ts.isTypeReferenceNode(path);
      if (isInPath && lastName(path.typeName) !== token) return [];
      const declaration = (isInPath ? symbolAt(model, token) : free.get(token))?.declarations?.[0];
      if (declaration && !contains(type, declaration)) return wordFor(declaration);
      return ts.isParameter(token.parent) && token.parent.name === token ? "_" : tokenText(token);
    });
    return words.join(" ");
  };
  return { key: types.map(wordsIn).join(" & "), parameters, named };
}

/** The type arguments that one copy of a type gives to `declared`, the type parameters of another copy. */
export function typeArgumentsFor(
  declared: readonly ts.TypeParameterDeclaration[],
  source: TypeKey,
  copy: TypeKey,
): string[] {
  return declared.flatMap((parameter) => copy.parameters[source.parameters.indexOf(parameter)]?.name.text ?? []);
}
