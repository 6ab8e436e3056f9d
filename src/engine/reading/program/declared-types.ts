// The types of plain paths such as `this.source.driver`, read from annotations. To ask the checker would make it walk
// the control flow of the whole function and resolve the calls on the way, which is most of the cost of a scan.
import ts from "typescript";
import { groupBy } from "../../basics/collections";
import { indexOf } from "../syntax/file-index";
import { isAccess, lastName } from "../syntax/names";
import { contains, isThis, outermostRoutine, thisBinder, thisOwner, unwrap, valueParameters } from "../syntax/nodes";
import { fluentNamesIn, guardNamesIn } from "../syntax/signature-names";
import { kept } from "./kept";
import { cached, type Model } from "./model";

const guardNames = kept(({ program }) => new Set(program.getSourceFiles().flatMap(guardNamesIn)));
const fluentNames = kept(({ program }) => new Set(program.getSourceFiles().flatMap(fluentNamesIn)));

/** Whether any member of this name gives its own object back, going by its type. */
export function mayReturnThis(model: Model, name: string): boolean {
  return fluentNames(model).has(name);
}

/** An expression's type without `null` and `undefined`. */
export function presentTypeOf(model: Model, expression: ts.Expression): ts.Type {
  return declaredTypeOf(model, expression) ?? model.checker.getTypeAtLocation(expression).getNonNullableType();
}

/** The member that an access means, where annotations settle that. */
export function declaredMemberOf(
  model: Model,
  { expression, name }: ts.PropertyAccessExpression,
): ts.Symbol | undefined {
  const type = declaredTypeOf(model, expression);
  if (ts.isIdentifier(name)) return type?.getProperty(name.text);
  const owner = isThis(expression) ? thisOwner(expression) : undefined;
  return owner && type?.getProperties().find((one) => one.name === name.text && one.valueDeclaration?.parent === owner);
}

/** Undefined unless the path is declared as one class or interface, and nothing around it can narrow that. */
const declaredTypeOf = cached((model, node: ts.Expression): ts.Type | undefined => {
  if (model.settings.isExact) return undefined;
  if (ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node)) return declaredTypeOf(model, node.expression);
  const type = writtenTypeOf(model, node)?.getNonNullableType();
  const isNamed =
    type &&
    type.flags & ts.TypeFlags.Object &&
    (type.getSymbol()?.flags ?? 0) & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
  return isNamed && !mayBeNarrowed(model, node) ? type : undefined;
});

function writtenTypeOf(model: Model, node: ts.Expression): ts.Type | undefined {
  const { checker } = model;
  if (isThis(node)) {
    const binder = thisBinder(node);
    const hasOwnThis = binder && ts.isFunctionLike(binder) && valueParameters(binder).length < binder.parameters.length;
    const owner = hasOwnThis ? undefined : thisOwner(node);
    const symbol = owner && ts.isClassDeclaration(owner) && owner.name && checker.getSymbolAtLocation(owner.name);
    return symbol ? checker.getDeclaredTypeOfSymbol(symbol) : undefined;
  }

  if (ts.isCallExpression(node)) return resultTypeOf(model, node);
  if (ts.isAwaitExpression(node)) {
    const promise = declaredTypeOf(model, node.expression);
    return promise && checker.getAwaitedType(promise);
  }

  const symbol = ts.isPropertyAccessExpression(node)
    ? declaredMemberOf(model, node)
    : ts.isIdentifier(node)
      ? checker.getSymbolAtLocation(node)
      : undefined;
  const declaration = symbol?.valueDeclaration;
  if (!symbol || !declaration || symbol.flags & ts.SymbolFlags.Method) return undefined;
  const { type, initializer } = declaration as ts.VariableDeclaration;
  if (type || ts.isPropertyDeclaration(declaration)) return checker.getTypeOfSymbol(symbol);
  const isConstant = ts.isVariableDeclaration(declaration) && ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
  // An initializer that comes later, or in another file, could lead back here.
  const isEarlier = initializer && initializer.end <= node.pos && initializer.getSourceFile() === node.getSourceFile();
  return isConstant && isEarlier ? declaredTypeOf(model, initializer) : undefined;
}

/** The result of a method that has one signature, where its arguments have no say in that. */
function resultTypeOf(model: Model, { expression }: ts.CallExpression): ts.Type | undefined {
  const symbol = ts.isPropertyAccessExpression(expression) ? declaredMemberOf(model, expression) : undefined;
  const [only, overload] = symbol?.declarations ?? [];
  const isPlain =
    only &&
    !overload &&
    (ts.isMethodDeclaration(only) || ts.isMethodSignature(only)) &&
    only.type &&
    !only.typeParameters;
  return symbol && isPlain ? model.checker.getTypeOfSymbol(symbol).getCallSignatures()[0]?.getReturnType() : undefined;
}

/** Whether its file tests the class of anything that is spelled like a path, or gives that to a guard. */
function mayBeNarrowed(model: Model, path: ts.Expression): boolean {
  const name = isThis(path) ? "this" : lastName(path)?.text;
  const tests = name === undefined ? undefined : narrowedNamesIn(model, path.getSourceFile()).get(name);
  return tests?.some((test) => contains(outermostRoutine(test) ?? test.getSourceFile(), path)) ?? false;
}

const narrowedNamesIn = cached((model, file: ts.SourceFile): Map<string, ts.Node[]> => {
  const guards = guardNames(model);
  const { calls, classTests } = indexOf(file);
  const tested = [...classTests];
  for (const [name, same] of calls) {
    // A guard that is inferred, or imported under another name, mostly sounds like one.
    if (!guards.has(name) && !/^(is|assert|has|can)[A-Z]/.test(name)) continue;
    for (const { expression, arguments: given } of same)
      tested.push(...given, ...(isAccess(expression) ? [expression.expression] : []));
  }
  const values = tested.map(unwrap).filter((value) => isThis(value) || lastName(value));
  return groupBy(values, (value) => lastName(value)?.text ?? "this");
});
