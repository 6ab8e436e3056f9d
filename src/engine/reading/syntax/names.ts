import ts from "typescript";
import { outsideFreezing, unwrap } from "./nodes";

/** A member's name as the model spells it: `read`, `quoted name`, `[Symbol.iterator]`. */
export function memberName(declaration: ts.Node): string | undefined {
  const { name } = declaration as ts.NamedDeclaration;
  if (!name) return undefined;
  if (ts.isComputedPropertyName(name)) return keyName(name.expression);
  return "text" in name ? name.text : undefined;
}

function keyName(key: ts.Expression): string {
  return ts.isStringLiteralLike(key) || ts.isNumericLiteral(key) ? key.text : `[${key.getText()}]`;
}

export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

export function isAccess(node: ts.Node): node is Access {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

export function accessName(access: Access): string {
  return ts.isPropertyAccessExpression(access) ? access.name.text : keyName(access.argumentExpression);
}

export function accessNameNode(access: Access): ts.Node {
  return ts.isPropertyAccessExpression(access) ? access.name : access.argumentExpression;
}

export function isIdentifierName(name: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name);
}

/** The last name of `a.b.c`, as an expression or as a type name. */
export function lastName(node: ts.Node): ts.MemberName | undefined {
  if (ts.isIdentifier(node)) return node;
  if (ts.isQualifiedName(node)) return node.right;
  return ts.isPropertyAccessExpression(node) ? node.name : undefined;
}

/** The node that names a declaration, or the variable or property that an anonymous one is given to. */
export function nameNode(node: ts.Node): ts.Node {
  const own = (node as ts.NamedDeclaration).name;
  if (own) return own;
  if (ts.isConstructorDeclaration(node)) return nameNode(node.parent);
  const outer = ts.isObjectLiteralExpression(node) ? outsideFreezing(node) : node;
  const container = ts.findAncestor(outer.parent, (n) => !ts.isExpression(n) || unwrap(n) !== outer);
  const named =
    container &&
    (ts.isVariableDeclaration(container) || ts.isPropertyAssignment(container) || ts.isPropertyDeclaration(container));
  return named ? container.name : node;
}

/** What messages call a declaration, a module, or the value behind a declared name. */
export function displayName(node: ts.Node): string {
  if (ts.isSourceFile(node)) return /([^/]+?)(\/index)?\.[^/]+$/.exec(node.fileName)?.[1] ?? node.fileName;
  if (ts.isIdentifier(node)) return [node.text, enclosingName(node.parent.parent)].filter(Boolean).join(" in ");
  const name = nameNode(node);
  if (name !== node) return memberName(name.parent) ?? name.getText().replace(/\s+/g, " ");
  const outer = ts.findAncestor(node.parent, (n) => ts.isFunctionLike(n) && nameNode(n) !== n);
  const what = ts.isObjectLiteralExpression(node) ? "object" : ts.isClassLike(node) ? "class" : "function";
  return outer ? `${what} in ${displayName(outer)}` : `anonymous ${what}`;
}

/** Whether a node is a step in a dotted name such as `Class.method.param`. */
export function isNamedScope(node: ts.Node): boolean {
  return (
    ts.isModuleDeclaration(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isVariableDeclaration(node) ||
    ts.isParameter(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isClassElement(node) ||
    ts.isTypeElement(node) ||
    ts.isObjectLiteralElement(node)
  );
}

export function scopeName(node: ts.Node): string | undefined {
  if (ts.isConstructorDeclaration(node)) return "constructor";
  const anonymous = ts.isClassDeclaration(node) || ts.isFunctionDeclaration(node) ? "default" : undefined;
  return memberName(node) ?? anonymous;
}

/** The dotted name of the function or member that a piece of code is in; empty at the top level. */
export function enclosingName(node: ts.Node): string {
  const container = ts.findAncestor(node, (outer) => ts.isFunctionLike(outer) || ts.isClassElement(outer));
  return container ? qualifiedName(container) : "";
}

/** The dotted name of the declarations around a node, in the form that a CLI target takes. */
export function qualifiedName(node: ts.Node): string {
  const names: string[] = [];
  for (let n: ts.Node = node; !ts.isSourceFile(n); n = n.parent) {
    const name = isNamedScope(n) ? scopeName(n) : undefined;
    if (name !== undefined) names.unshift(name);
  }
  return names.join(".");
}

/** The property that an element of an object pattern reads. */
export function boundName(element: ts.BindingElement): string {
  const name = element.propertyName ?? element.name;
  return "text" in name ? name.text : name.getText();
}

/** Whether a word cannot name a variable in a module. */
export function isReserved(word: string): boolean {
  const kind = ts.createScanner(ts.ScriptTarget.Latest, true, undefined, word).scan();
  const isKeyword = kind >= ts.SyntaxKind.FirstReservedWord && kind <= ts.SyntaxKind.LastFutureReservedWord;
  return isKeyword || ["await", "arguments", "eval"].includes(word);
}
