import ts from "typescript";
import { bindingOf, overloadsOf } from "../../analysis/flow/flow";
import { parameterAt } from "../../analysis/uses/cursor";
import { closure } from "../../basics/collections";
import { withCommentsOf } from "../../editing/edits/comments";
import { singleTarget } from "../../editing/refactoring-steps/single-target";
import { overridesOf } from "../../reading/contracts/implementers";
import { isInjected } from "../../reading/contracts/injection";
import type { Model } from "../../reading/program/model";
import { referencesTo } from "../../reading/program/references";
import { Refusal } from "../../reading/program/refusal";
import { declarationAt } from "../../reading/program/symbols";
import { descendants, hasBody, isWritten, presentParts } from "../../reading/syntax/nodes";
import { collectionUsesOf } from "./uses";

/** A written array, map or set type. */
interface Collection {
  readonly type: ts.TypeNode;
  readonly kind: "Array" | "Map" | "Set";
  readonly isReadonly: boolean;
  readonly element: ts.TypeNode | undefined;
}

export const weakenCollection = singleTarget({
  id: "weaken-collection",
  title: "Weaken collection parameter",
  target: "a parameter typed as an array, a `Map` or a `Set`",
  manual: {
    details:
      "Gives the parameter the weakest collection type that the function needs. An array becomes `readonly`, or `Iterable` where the function walks it exactly once. `Map` and `Set` become `ReadonlyMap` and `ReadonlySet`. The parameters that it is passed to become read-only with it. It is refused where the collection is changed, or handed to a place that could change it.",
    example: `
export function sum(values: number[]): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}
`,
    alone: true,
    target: "sum.values",
  },
  subjectAt: (model, node) => [parameterAt(node)].find((parameter) => collectionIn(model, parameter?.type)),
  subjectsIn: (model, file) => descendants(file, ts.isParameter).filter(({ type }) => collectionIn(model, type)),
  plan(model, parameter) {
    const collection = weakenable(model, parameter);
    const name = parameter.name.getText();
    const uses = collectionUsesOf(model, parameter);
    if (uses.length === 0) throw new Refusal(`'${name}' is not used`, parameter);
    const { kind, element, type } = collection;
    if (kind === "Array" && element && uses.length === 1 && uses[0] === "walk" && canIterate(model, parameter))
      return [{ type, text: `Iterable<${(ts.isParenthesizedTypeNode(element) ? element.type : element).getText()}>` }];
    if (collection.isReadonly)
      throw new Refusal(`'${name}' is read-only already, and needs more than one walk through it`, parameter);
    // The parameters that it is passed to have to be read-only as well.
    return closure([parameter], (next) => passedOnBy(model, next))
      .map((next) => weakenable(model, next).type)
      .map((next) => ({ type: next, text: `${ts.isArrayTypeNode(next) ? "readonly " : "Readonly"}${next.getText()}` }));
  },
  write: (draft, replacements) =>
    draft.step((edit) => {
      for (const { type, text } of replacements) edit.replace(type, withCommentsOf(type, text));
    }),
});

function passedOnBy(model: Model, parameter: ts.ParameterDeclaration): ts.ParameterDeclaration[] {
  const receivers = collectionUsesOf(model, parameter).filter((use) => typeof use !== "string");
  const other = receivers.find(({ type }) => !collectionIn(model, type));
  if (other)
    throw new Refusal(`'${parameter.name.getText()}' is handed on to this parameter, which may change it`, other);
  return receivers;
}

function weakenable(model: Model, parameter: ts.ParameterDeclaration): Collection {
  const collection = collectionIn(model, parameter.type);
  if (!collection) throw new Refusal(`'${parameter.name.getText()}' is not an array, a Map or a Set`, parameter);
  checkSignature(model, parameter);
  return collection;
}

function collectionIn(model: Model, type: ts.TypeNode | undefined): Collection | undefined {
  if (!type) return undefined;
  if (ts.isUnionTypeNode(type)) {
    const [only, ...others] = presentParts(type);
    return others.length === 0 ? collectionIn(model, only) : undefined;
  }
  const isReadonly = ts.isTypeOperatorNode(type) && type.operator === ts.SyntaxKind.ReadonlyKeyword;
  const inner = isReadonly ? type.type : type;
  if (ts.isArrayTypeNode(inner)) return { type, kind: "Array", isReadonly, element: inner.elementType };
  if (!ts.isTypeReferenceNode(type)) return undefined;
  const [, prefix, kind] = /^(Readonly)?(Array|Map|Set)$/.exec(type.typeName.getText()) ?? [];
  const declaration = kind && declarationAt(model, type.typeName);
  if (!declaration || !model.isInLib(declaration)) return undefined;
  return { type, kind: kind as Collection["kind"], isReadonly: prefix !== undefined, element: type.typeArguments?.[0] };
}

function checkSignature(model: Model, parameter: ts.ParameterDeclaration): void {
  const fn = parameter.parent;
  const refuse = (why: string, at: ts.Node = parameter): never => {
    throw new Refusal(`'${parameter.name.getText()}' ${why}`, at);
  };
  if (!hasBody(fn) || overloadsOf(model, fn).length > 1)
    refuse("is part of a signature whose body is elsewhere, or that has overloads");
  if (parameter.dotDotDotToken || !ts.isIdentifier(parameter.name)) refuse("is a rest parameter or a pattern");
  if (ts.isSetAccessor(fn) || ts.isParameterPropertyDeclaration(parameter, fn))
    refuse("also gives a property its type");
  if (isInjected(model, parameter)) refuse("is decorated, so dependency injection may read its annotation");
  const binding = bindingOf(fn);
  const [override] = binding ? overridesOf(model, binding) : [];
  if (override) refuse("also goes to this override, which may change it", override);
  const lent = (binding ? referencesTo(model, binding) : []).find(
    (mention) => ts.isTypeQueryNode(mention.parent) || (!ts.isBindingElement(mention) && isWritten(mention)),
  );
  if (lent) refuse("also gives its type to other code here, which may need more", lent);
}

/** Below ES2015, `for…of` and spread are compiled for arrays only. */
function canIterate(model: Model, at: ts.Node): boolean {
  const { target = ts.ScriptTarget.ES2015 } = model.program.getCompilerOptions();
  const iterable = model.checker.resolveName("Iterable", at, ts.SymbolFlags.Type, false)?.declarations?.[0];
  return target >= ts.ScriptTarget.ES2015 && iterable !== undefined && model.isInLib(iterable);
}
