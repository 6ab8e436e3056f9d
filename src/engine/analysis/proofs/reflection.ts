// The places where code reaches an object's members without naming them.
import ts from "typescript";
import { remembered } from "../../basics/memo";
import type { Contract } from "../../reading/contracts/contracts";
import { cached, type Model } from "../../reading/program/model";
import { canSee } from "../../reading/program/module-graph";
import { constValue, symbolAt } from "../../reading/program/symbols";
import { isBinary, isWritten, unwrap, walk } from "../../reading/syntax/nodes";
import { isRelative } from "./untyped-values";

export interface Reflection {
  /** `list` goes over the object's own keys. `merge` lays them over another object's. */
  readonly kind: "read" | "write" | "list" | "merge";
  readonly node: ts.Node;
  readonly object: ts.Expression;
  /** Without one, any key may be meant. */
  readonly key?: ts.Expression;
}

const standardKinds = new Map<string, Reflection["kind"]>([
  ...["Object.keys", "Object.values", "Object.entries", "Object.getOwnPropertyNames", "Reflect.ownKeys"].map(
    (name) => [name, "list"] as const,
  ),
  ...["Reflect.get", "Reflect.has", "Object.hasOwn"].map((name) => [name, "read"] as const),
  ...["Reflect.set", "Object.defineProperty", "Object.defineProperties", "Object.assign"].map(
    (name) => [name, "write"] as const,
  ),
]);

const reflectionsIn = remembered((file: ts.SourceFile): Reflection[] => {
  const found: Reflection[] = [];
  walk(file, (node) => {
    if (ts.isElementAccessExpression(node) && !ts.isLiteralExpression(node.argumentExpression))
      found.push({
        kind: isWritten(node) ? "write" : "read",
        node,
        object: node.expression,
        key: node.argumentExpression,
      });
    else if (isBinary(node, ts.SyntaxKind.InKeyword) && !ts.isLiteralExpression(node.left))
      found.push({ kind: "read", node, object: node.right, key: node.left });
    else if (ts.isForInStatement(node)) found.push({ kind: "list", node, object: node.expression });
    else if (ts.isSpreadAssignment(node) && node.parent.properties[0] !== node)
      found.push({ kind: "merge", node, object: node.expression });
    else if (
      ts.isCallExpression(node) &&
      ts.isPropertyAccessExpression(node.expression) &&
      ts.isIdentifier(node.expression.expression)
    ) {
      const callee = `${node.expression.expression.text}.${node.expression.name.text}`;
      const [kind, object, ...rest] = [standardKinds.get(callee), ...node.arguments];
      const copies = /assign|Properties/.test(callee);
      if (kind && object) found.push({ kind, node, object, key: copies ? undefined : rest[0] });
      if (callee === "Object.assign") for (const source of rest) found.push({ kind: "merge", node, object: source });
    }
  });
  return found;
});

/** Those whose object is typed as a contract, one of its bases or one of its classes, before or after a cast. */
export const reflectionsOn = cached((model, contract: Contract): Reflection[] =>
  model.files
    .filter((file) => canSee(model, file, contract.declaration))
    .flatMap(reflectionsIn)
    .filter(({ object }) => {
      const node = unwrap(object);
      // Its declared type is enough, and far cheaper than the one that control flow gives it.
      const symbol = ts.isIdentifier(node) ? symbolAt(model, node) : undefined;
      const value = symbol && constValue(model, node);
      const type =
        symbol && !(value && ts.isAssertionExpression(value.parent))
          ? model.checker.getTypeOfSymbol(symbol)
          : model.checker.getTypeAtLocation(value ?? node);
      const types = node === object ? [type] : [type, model.checker.getTypeAtLocation(object)];
      return types.some((one) => isRelative(model, contract, model.checker.getBaseConstraintOfType(one) ?? one));
    }),
);

/** Whether a reflection's key can be a name, going by its type. */
export function admits({ checker }: Model, { key }: Reflection, name: string): boolean {
  if (!key) return true;
  const written = checker.getTypeAtLocation(key);
  const type = checker.getBaseConstraintOfType(written) ?? written;
  return checker.isTypeAssignableTo(checker.getStringLiteralType(name), type);
}

/** `Object.assign(store, { put })` and `store[key] = …` give one value a member that others of its class lack. */
export function reflectedWriteOf(model: Model, contract: Contract, name: string): ts.Node | undefined {
  const { checker } = model;
  const mayHaveIt = (source: ts.Expression): boolean => {
    const type = checker.getApparentType(checker.getTypeAtLocation(source).getNonNullableType());
    return (type.flags & ts.TypeFlags.Any) !== 0 || type.getProperty(name) !== undefined;
  };
  const mayGiveIt = (write: Reflection): boolean =>
    write.key || !ts.isCallExpression(write.node)
      ? admits(model, write, name)
      : write.node.arguments.slice(1).some(mayHaveIt);
  return reflectionsOn(model, contract).find((one) => one.kind === "write" && mayGiveIt(one))?.node;
}
