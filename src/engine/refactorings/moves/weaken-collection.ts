import ts from "typescript";
import { collectionUseAt, repeatsIn } from "../../model/collection-needs";
import { parameterAt } from "../../model/cursor";
import { holderOf, overloadsOf } from "../../model/flow";
import { overridesOf } from "../../model/implementers";
import type { Model } from "../../model/model";
import { referencesTo } from "../../model/references";
import { Refusal } from "../../model/refusal";
import { declarationAt } from "../../model/symbols";
import { descendants, hasBody } from "../../syntax/nodes";
import { move } from "./move";

/** A written array, map or set type. */
interface Collection {
  readonly type: ts.TypeNode;
  readonly kind: "Array" | "Map" | "Set";
  readonly isReadonly: boolean;
  readonly element: ts.TypeNode | undefined;
}

export const weakenCollection = move({
  id: "weaken-collection",
  title: "Weaken collection parameter",
  target: "a parameter typed as an array, a `Map` or a `Set`",
  subjectAt: (model, node) => [parameterAt(node)].find((parameter) => collectionIn(model, parameter?.type)),
  subjectsIn: (model, file) => descendants(file, ts.isParameter).filter(({ type }) => collectionIn(model, type)),
  plan(model, parameter) {
    const collection = collectionIn(model, parameter.type);
    const name = parameter.name.getText();
    if (!collection) throw new Refusal(`'${name}' is not an array, a Map or a Set`, parameter);
    checkSignature(model, parameter);
    const mentions = referencesTo(model, parameter).filter(
      (mention): mention is ts.Expression => !ts.isBindingElement(mention),
    );
    const [only] = mentions;
    if (!only) throw new Refusal(`'${name}' is not used`, parameter);
    const uses = mentions.map((mention) => collectionUseAt(model, mention));
    const walksOnce = uses.join() === "walk" && !repeatsIn(parameter.parent, only);
    if (collection.kind === "Array" && collection.element && walksOnce && canIterate(model, parameter)) {
      const { element } = collection;
      return {
        node: collection.type,
        text: `Iterable<${(ts.isParenthesizedTypeNode(element) ? element.type : element).getText()}>`,
      };
    }
    if (collection.isReadonly)
      throw new Refusal(`'${name}' is read-only already, and needs more than one walk through it`, parameter);
    const { type } = collection;
    return { node: type, text: `${ts.isArrayTypeNode(type) ? "readonly " : "Readonly"}${type.getText()}` };
  },
  write: (draft, { node, text }) => draft.step((edit) => edit.replace(node, text)),
});

function collectionIn(model: Model, type: ts.TypeNode | undefined): Collection | undefined {
  if (!type) return undefined;
  if (ts.isUnionTypeNode(type)) {
    const [only, ...others] = type.types.filter((part) => !/^(undefined|null)$/.test(part.getText()));
    return others.length === 0 ? collectionIn(model, only) : undefined;
  }
  const isReadonly = ts.isTypeOperatorNode(type) && type.operator === ts.SyntaxKind.ReadonlyKeyword;
  const inner = isReadonly ? type.type : type;
  if (ts.isArrayTypeNode(inner)) return { type, kind: "Array", isReadonly, element: inner.elementType };
  if (!ts.isTypeReferenceNode(type)) return undefined;
  const [, prefix, kind] = /^(Readonly)?(Array|Map|Set)$/.exec(type.typeName.getText()) ?? [];
  const declaration = kind && declarationAt(model, type.typeName);
  if (!declaration || !model.program.isSourceFileDefaultLibrary(declaration.getSourceFile())) return undefined;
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
  if (
    model.program.getCompilerOptions().emitDecoratorMetadata &&
    ts.isClassLike(fn.parent) &&
    descendants(fn.parent, ts.isDecorator).length > 0
  )
    refuse("is part of the decorator metadata");
  const holder = holderOf(fn);
  const [override] = holder ? overridesOf(model, holder) : [];
  if (override) refuse("also goes to this override, which may change it", override);
}

/** Below ES2015, `for…of` and spread are compiled for arrays only. */
function canIterate(model: Model, at: ts.Node): boolean {
  const { target = ts.ScriptTarget.ES2015 } = model.program.getCompilerOptions();
  const iterable = model.checker.resolveName("Iterable", at, ts.SymbolFlags.Type, false)?.declarations?.[0];
  return (
    target >= ts.ScriptTarget.ES2015 &&
    iterable !== undefined &&
    model.program.isSourceFileDefaultLibrary(iterable.getSourceFile())
  );
}
