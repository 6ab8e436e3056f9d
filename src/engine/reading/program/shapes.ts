import ts from "typescript";
import { lastName } from "../syntax/names";
import type { Constant } from "./constants";
import type { Model } from "./model";
import { declarationAt, symbolAt } from "./symbols";

/** One container around a value. `key` is its place in the container, where that is known. */
export interface Layer {
  readonly kind: "list" | "map" | "promise";
  readonly key?: Constant;
}

/** The containers around a value, outermost first. `Promise<Stream[]>` holds its streams in the shape promise, list. */
export type Shape = readonly Layer[];

export function shapeKey(shape: Shape): string {
  return shape.map((layer) => layer.kind).join();
}

export function promised(shape: Shape): Shape {
  return shape[0]?.kind === "promise" ? shape : [{ kind: "promise" }, ...shape];
}

const containers = new Map<string, Layer["kind"] | "same">([
  ...["Array", "ReadonlyArray", "ArrayLike", "Set", "ReadonlySet", "Iterable", "AsyncIterable"].map(
    (name) => [name, "list"] as const,
  ),
  ...["Map", "ReadonlyMap", "WeakMap", "Record"].map((name) => [name, "map"] as const),
  ...["Promise", "PromiseLike"].map((name) => [name, "promise"] as const),
  ...["Awaited", "NonNullable", "NoInfer"].map((name) => [name, "same"] as const),
]);

export interface Leaf {
  readonly node: ts.TypeNode;
  readonly shape: Shape;
}

/** The types that a written type holds, inside its unions and standard containers. */
export function leavesOf(model: Model, node: ts.TypeNode, shape: Shape = []): Leaf[] {
  if (ts.isParenthesizedTypeNode(node)) return leavesOf(model, node.type, shape);
  if (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword)
    return leavesOf(model, node.type, shape);
  if (ts.isUnionTypeNode(node)) return node.types.flatMap((part) => leavesOf(model, part, shape));
  if (ts.isArrayTypeNode(node)) return leavesOf(model, node.elementType, [...shape, { kind: "list" }]);
  const inner = ts.isTypeReferenceNode(node) ? node.typeArguments?.at(-1) : undefined;
  const kind = inner && containerKind(model, (node as ts.TypeReferenceNode).typeName);
  if (!inner || !kind) return [{ node, shape }];
  return leavesOf(model, inner, kind === "same" ? shape : [...shape, { kind }]);
}

/** The types in `new Map<string, Stream>()`, which declares what it holds as an annotation would. */
export function leavesOfNew(model: Model, made: ts.NewExpression): Leaf[] {
  const inner = made.typeArguments?.at(-1);
  const kind = inner && containerKind(model, made.expression);
  return inner && kind && kind !== "same" ? leavesOf(model, inner, [{ kind }]) : [];
}

function containerKind(model: Model, name: ts.Node): Layer["kind"] | "same" | undefined {
  const kind = containers.get(lastName(name)?.text ?? "");
  return kind && isStandard(model, symbolAt(model, name)) ? kind : undefined;
}

export function isStandard(model: Model, symbol: ts.Symbol | undefined): boolean {
  return symbol?.declarations?.some((d) => model.isInLib(d)) ?? false;
}

/** The types that a value of type `outer` holds at a shape. */
export function typesInside(model: Model, outer: ts.Type, shape: Shape): ts.Type[] {
  const constrained = model.checker.getBaseConstraintOfType(outer) ?? outer;
  const parts = constrained.isUnion() ? constrained.types : [constrained];
  const [layer, ...inner] = shape;
  if (!layer) return parts;
  return parts.flatMap((part) => {
    if (part.flags & ts.TypeFlags.Any) return [part];
    const isGeneric =
      part.flags & ts.TypeFlags.Object && (part as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
    const args = isGeneric ? ((part as ts.TypeReference).typeArguments ?? []) : [];
    const held = part.getNumberIndexType() ?? part.getStringIndexType() ?? args[layer.kind === "map" ? 1 : 0];
    return held ? typesInside(model, held, inner) : [];
  });
}

export function typeParameterNamed(model: Model, type: ts.Node): ts.TypeParameterDeclaration | undefined {
  const declaration =
    ts.isTypeReferenceNode(type) && ts.isIdentifier(type.typeName) && declarationAt(model, type.typeName);
  return declaration && ts.isTypeParameterDeclaration(declaration) ? declaration : undefined;
}

/** Whether a function's result has the type of one of its own type parameters. */
export function returnsOwnTypeParameter(model: Model, fn: ts.SignatureDeclaration): boolean {
  return (
    fn.type !== undefined &&
    leavesOf(model, fn.type).some((leaf) => typeParameterNamed(model, leaf.node)?.parent === fn)
  );
}

/** Where a value can rest: a parameter, variable or field, or a function, which stands for its result. */
export type Slot = ts.Declaration;
