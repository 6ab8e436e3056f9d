import ts from "typescript";
import { hasModifier, isStatic } from "../syntax/declarations";
import { isAccess, memberName } from "../syntax/names";
import { enclosingFunction, isNot, isThis, isUndefined, soleExpression, unwrap } from "../syntax/nodes";
import type { Model } from "./model";
import { writesTo } from "./references";
import { declarationOf, functionOf, initializerOf, isConst, symbolAt } from "./symbols";

export type Constant = string | number | boolean;

/** Ends a cycle of constants that name each other. Written chains are far shorter. */
const deepest = 20;

/** The value of an expression that is the same whenever it is evaluated. `field` picks a property of an object. */
export function constantOf(model: Model, expression: ts.Expression, field?: string, depth = 0): Constant | undefined {
  const node = unwrap(expression);
  if (depth > deepest) return undefined;
  if (ts.isIdentifier(node) || isAccess(node)) {
    if (isUndefined(node) || (isAccess(node) && !startsAtConstant(model, node))) return undefined;
    const declaration = declarationOf(model, node);
    if (declaration && ts.isEnumMember(declaration)) return model.checker.getConstantValue(declaration);
    const settled = declaration && (isConst(declaration) || isConstantField(declaration));
    const value = settled ? initializerOf(declaration) : undefined;
    return value && constantOf(model, value, field, depth + 1);
  }
  if (field !== undefined) {
    const frozen = ts.isCallExpression(node) && node.expression.getText() === "Object.freeze" && node.arguments[0];
    if (frozen) return constantOf(model, frozen, field, depth + 1);
    const property = ts.isObjectLiteralExpression(node) && node.properties.findLast((p) => memberName(p) === field);
    const value = property && initializerOf(property);
    return value ? constantOf(model, value, undefined, depth + 1) : undefined;
  }
  if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
  if (node.kind === ts.SyntaxKind.FalseKeyword) return false;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (ts.isStringLiteralLike(node)) return node.text;
  if (isNot(node)) {
    const operand = constantOf(model, node.operand, undefined, depth + 1);
    return operand === undefined ? undefined : !operand;
  }
  if (!ts.isBinaryExpression(node)) return undefined;
  const [left, right] = [node.left, node.right].map((side) => constantOf(model, side, undefined, depth + 1));
  return typeof left === "number" && typeof right === "number"
    ? combineBits(left, node.operatorToken.kind, right)
    : undefined;
}

/** Whether a path starts at an enum, a class, a module or a constant object. Any other is not worth asking the checker about. */
function startsAtConstant(model: Model, path: ts.Expression): boolean {
  const start = unwrap(path);
  if (isAccess(start)) return startsAtConstant(model, start.expression);
  if (isThis(start)) return ts.findAncestor(start, (node) => isStatic(node)) !== undefined;
  const symbol = ts.isIdentifier(start) ? symbolAt(model, start) : undefined;
  if (!symbol || !(symbol.flags & ts.SymbolFlags.Variable)) return symbol !== undefined;
  const declaration = symbol.valueDeclaration;
  const value = declaration && isConst(declaration) ? initializerOf(declaration) : undefined;
  return value !== undefined && (!enclosingFunction(value) || ts.isObjectLiteralExpression(value));
}

/** A static `readonly` field, or a property of an `as const` object. */
function isConstantField(declaration: ts.Declaration): boolean {
  if (ts.isPropertyAssignment(declaration)) {
    const assertion = declaration.parent.parent;
    return ts.isAsExpression(assertion) && ts.isConstTypeReference(assertion.type);
  }
  return isStatic(declaration) && hasModifier(declaration, ts.SyntaxKind.ReadonlyKeyword);
}

function combineBits(left: number, operator: ts.SyntaxKind, right: number): number | undefined {
  if (operator === ts.SyntaxKind.BarToken) return left | right;
  if (operator === ts.SyntaxKind.PlusToken) return left + right;
  return operator === ts.SyntaxKind.LessThanLessThanToken ? left << right : undefined;
}

/** The expression that a property, getter or method yields for the whole life of every instance. */
export function fixedValueOf(model: Model, declaration: ts.Declaration): ts.Expression | undefined {
  const fn = functionOf(declaration);
  if (fn) return soleExpression(fn);
  const [write, ...others] = ts.isPropertyDeclaration(declaration) ? writesTo(model, declaration) : [];
  const initial = initializerOf(declaration);
  if (!write) return initial;
  const constructor = write.parent.parent.parent.parent;
  const once = !initial && others.length === 0 && constructor && ts.isConstructorDeclaration(constructor);
  return once && ts.isBinaryExpression(write.parent) ? write.parent.right : undefined;
}
