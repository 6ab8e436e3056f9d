import ts from "typescript";
import { longChainAround } from "../syntax/chains";
import { topStatementOf } from "../syntax/declarations";
import { isAssignedMember } from "../syntax/named-values";
import { accessName, accessNameNode, isAccess, type Access } from "../syntax/names";
import { hasBody, isThis, thisOwner, unwrap, type FunctionWithBody } from "../syntax/nodes";
import { declaredMemberOf } from "./declared-types";
import { aspects } from "./dependencies";
import type { Model } from "./model";

export function resolveAlias(model: Model, symbol: ts.Symbol | undefined): ts.Symbol | undefined {
  if (!symbol) return undefined;
  const target = symbol.flags & ts.SymbolFlags.Alias ? model.checker.getAliasedSymbol(symbol) : symbol;
  return model.checker.getExportSymbolOfSymbol(target);
}

/** Whoever follows a name to its declaration may go on to read the body or the value there. */
function followed(model: Model, symbol: ts.Symbol | undefined): ts.Symbol | undefined {
  const target = resolveAlias(model, symbol);
  if (model.facts && target && target.flags & ts.SymbolFlags.Value) model.note(aspects.body(target.name));
  return target;
}

/** What a name refers to, through imports and shorthand properties. */
export function symbolAt(model: Model, node: ts.Node): ts.Symbol | undefined {
  const { checker } = model;
  const shorthand = ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node;
  return followed(
    model,
    shorthand
      ? checker.getShorthandAssignmentValueSymbol(node.parent)
      : (symbolInLongChain(model, node) ?? symbolByAnnotations(model, node) ?? checker.getSymbolAtLocation(node)),
  );
}

function symbolByAnnotations(model: Model, node: ts.Node): ts.Symbol | undefined {
  const { parent } = node;
  return ts.isPropertyAccessExpression(parent) && parent.name === node ? declaredMemberOf(model, parent) : undefined;
}

/** The checker looks a name up through every link above it, which takes the square of a chain's length in all. */
function symbolInLongChain(model: Model, node: ts.Node): ts.Symbol | undefined {
  const chain = ts.isIdentifier(node) && longChainAround(node);
  if (!chain) return undefined;
  const { parent, text } = node;
  if (!ts.isPropertyAccessExpression(parent) || parent.name !== node)
    return model.checker.resolveName(text, chain, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false);
  const receiver = ts.isIdentifier(parent.expression) ? symbolAt(model, parent.expression) : undefined;
  return receiver && model.checker.getTypeOfSymbol(receiver).getProperty(text);
}

export function declarationAt(model: Model, node: ts.Node): ts.Declaration | undefined {
  const symbol = symbolAt(model, node);
  return symbol?.valueDeclaration ?? symbol?.declarations?.[0];
}

/** The member that an access means. The key in `a[key]` is a variable of its own, and only a constant one names a member. */
export function memberSymbolOf(model: Model, access: Access): ts.Symbol | undefined {
  const key = accessNameNode(access);
  if (ts.isPropertyAccessExpression(access) || ts.isLiteralExpression(key)) return symbolAt(model, key);
  const source = quickSymbol(model, access.argumentExpression)?.valueDeclaration;
  if (!key.getText().startsWith("Symbol.") && !(source && isConst(source))) return undefined;
  const type = model.checker.getTypeAtLocation(key);
  const receiver = model.checker.getApparentType(
    model.checker.getTypeAtLocation(access.expression).getNonNullableType(),
  );
  return propertyOf(model, receiver, type.isStringLiteral() ? type.value : accessName(access));
}

/** The variable that a name means, or the member that an access does. */
export function declarationOf(model: Model, expression: ts.Expression): ts.Declaration | undefined {
  if (!isAccess(expression)) return declarationAt(model, expression);
  const symbol = memberSymbolOf(model, expression);
  return symbol?.valueDeclaration ?? symbol?.declarations?.[0];
}

export function symbolOfType(
  model: Model,
  declaration: ts.InterfaceDeclaration | ts.TypeAliasDeclaration | ts.ClassLikeDeclaration,
): ts.Symbol | undefined {
  // The type of a mixin's class expression is an intersection, which has no symbol. The keyword always has one.
  const name = declaration.name ?? declaration.getChildren().find(({ kind }) => kind === ts.SyntaxKind.ClassKeyword);
  return name && symbolAt(model, name);
}

export function instanceType(model: Model, declaration: ts.ClassLikeDeclaration): ts.Type | undefined {
  const symbol = symbolOfType(model, declaration);
  return symbol && model.checker.getDeclaredTypeOfSymbol(symbol);
}

/** A property's name as `memberName` spells it. */
export function propertyName(model: Model, property: ts.Symbol): string {
  return String(property.escapedName).startsWith("__@") ? model.checker.symbolToString(property) : property.name;
}

export function requiredMembersOf(model: Model, type: ts.Type): Set<string> {
  const required = type.getProperties().filter(({ flags }) => !(flags & ts.SymbolFlags.Optional));
  return new Set(required.map((property) => propertyName(model, property)));
}

export function propertyOf(model: Model, type: ts.Type, name: string): ts.Symbol | undefined {
  if (model.facts) model.note(aspects.body(name));
  const computed = name.startsWith("[") || name.startsWith("#");
  return computed ? type.getProperties().find((p) => propertyName(model, p) === name) : type.getProperty(name);
}

/**
 * Resolves `f`, `this.f` and `Namespace.f` from declarations alone.
 * The checker would first work out the type of each part, which on large projects costs more than all the rest.
 */
export function quickSymbol(model: Model, expression: ts.Expression): ts.Symbol | undefined {
  const node = unwrap(expression);
  if (ts.isIdentifier(node)) return symbolAt(model, node);
  if (!ts.isPropertyAccessExpression(node)) return undefined;
  if (isThis(node.expression)) {
    const owner = thisOwner(node);
    const type = owner && ts.isClassLike(owner) ? instanceType(model, owner) : undefined;
    return type && propertyOf(model, type, node.name.text);
  }
  const container = quickSymbol(model, node.expression);
  if (!container) return undefined;
  const member =
    container.flags & ts.SymbolFlags.Module
      ? model.checker.tryGetMemberInModuleExports(node.name.text, container)
      : container.exports?.get(node.name.escapedText);
  return followed(model, member);
}

/** The function that a call runs, where that has one signature and can be told without types. */
export function plainCalleeOf(model: Model, call: ts.CallExpression | ts.NewExpression): FunctionWithBody | undefined {
  const [only, ...overloads] = quickSymbol(model, call.expression)?.declarations ?? [];
  const isAnnotated = only && ts.isVariableDeclaration(only) && only.type;
  return only && overloads.length === 0 && !isAnnotated && !ts.isAccessor(only) ? functionOf(only) : undefined;
}

/** The function that a declaration is, or is initialised with. */
export function functionOf(declaration: ts.Node | undefined): FunctionWithBody | undefined {
  if (!declaration || hasBody(declaration)) return declaration;
  const value = initializerOf(declaration);
  return value && hasBody(value) ? value : undefined;
}

export function functionOfSymbol(symbol: ts.Symbol | undefined): FunctionWithBody | undefined {
  return symbol?.declarations?.map(functionOf).find((fn) => fn !== undefined);
}

export function initializerOf(declaration: ts.Node): ts.Expression | undefined {
  if (ts.isShorthandPropertyAssignment(declaration)) return declaration.name;
  if (isAssignedMember(declaration)) return unwrap(declaration.parent.right);
  const holds =
    ts.isVariableDeclaration(declaration) ||
    ts.isPropertyDeclaration(declaration) ||
    ts.isPropertyAssignment(declaration);
  return holds && declaration.initializer ? unwrap(declaration.initializer) : undefined;
}

export function isConst(declaration: ts.Node): boolean {
  const variable = ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
  return ts.isVariableDeclaration(variable) && (ts.getCombinedNodeFlags(variable) & ts.NodeFlags.Const) !== 0;
}

/** The initial value of the `const` that an expression names. */
export function constValue(model: Model, expression: ts.Expression): ts.Expression | undefined {
  const declaration = quickSymbol(model, expression)?.valueDeclaration;
  return declaration && isConst(declaration) ? initializerOf(declaration) : undefined;
}

/** Whether code outside the declaration's module can name it or the declaration that holds it. */
export function isExported(model: Model, node: ts.Node): boolean {
  if (ts.findAncestor(node.parent, ts.isBlock)) return false;
  const statement = topStatementOf(node);
  const top = ts.findAncestor(node, (n) => ts.isVariableDeclaration(n) || n === statement);
  const name = top && (top as ts.NamedDeclaration).name;
  if (top && ts.getCombinedModifierFlags(top as ts.Declaration) & ts.ModifierFlags.Export) return true;
  const module = model.checker.getSymbolAtLocation(node.getSourceFile());
  const symbol = name && symbolAt(model, name);
  if (!module || !symbol) return false;
  return model.checker.getExportsOfModule(module).some((exported) => resolveAlias(model, exported) === symbol);
}
