import ts from "typescript";
import { isStatic } from "./declarations";

export type FunctionWithBody = ts.FunctionLikeDeclaration & { readonly body: ts.ConciseBody };

export function hasBody(node: ts.Node): node is FunctionWithBody {
  return ts.isFunctionLike(node) && "body" in node && node.body !== undefined;
}

/** Visits `root` and its descendants in source order; `false` skips a node's children. Deep trees need no call stack. */
export function walk(root: ts.Node, visit: (node: ts.Node) => boolean | undefined | void): void {
  const stack: ts.Node[] = [root];
  const children: ts.Node[] = [];
  const collect = (child: ts.Node): void => void children.push(child);
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (visit(node) === false) continue;
    ts.forEachChild(node, collect);
    for (let child = children.pop(); child; child = children.pop()) stack.push(child);
  }
}

export function descendants<T extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is T): T[] {
  const found: T[] = [];
  walk(root, (node) => {
    if (test(node)) found.push(node);
  });
  return found;
}

/** The expressions that a function returns, leaving out those of nested functions. */
export function returnedExpressions(fn: FunctionWithBody): ts.Expression[] {
  if (!ts.isBlock(fn.body)) return [fn.body];
  const found: ts.Expression[] = [];
  walk(fn.body, (node) => {
    if (ts.isReturnStatement(node) && node.expression) found.push(node.expression);
    return !ts.isFunctionLike(node) && !ts.isExpression(node);
  });
  return found;
}

/** The expression of a function that does nothing but return it. */
export function soleExpression(fn: FunctionWithBody): ts.Expression | undefined {
  if (!ts.isBlock(fn.body)) return unwrap(fn.body);
  const [only, ...others] = fn.body.statements;
  return only && others.length === 0 && ts.isReturnStatement(only) && only.expression
    ? unwrap(only.expression)
    : undefined;
}

/** Looks through syntax that has no effect at run time. */
export function unwrap(expression: ts.Expression): ts.Expression {
  let inner = expression;
  while (
    ts.isParenthesizedExpression(inner) ||
    ts.isNonNullExpression(inner) ||
    ts.isSatisfiesExpression(inner) ||
    ts.isAssertionExpression(inner)
  ) {
    inner = inner.expression;
  }
  return inner;
}

/** An expression with the parentheses and `!` marks around it. */
export function wrapped(expression: ts.Expression): ts.Expression {
  let outer = expression;
  while (ts.isParenthesizedExpression(outer.parent) || ts.isNonNullExpression(outer.parent)) outer = outer.parent;
  return outer;
}

export function isThis(node: ts.Node): node is ts.ThisExpression {
  return node.kind === ts.SyntaxKind.ThisKeyword;
}

/** `this` or `super`. */
export function isSelf(node: ts.Node): node is ts.ThisExpression | ts.SuperExpression {
  return isThis(node) || node.kind === ts.SyntaxKind.SuperKeyword;
}

export function isUndefined(node: ts.Node): boolean {
  return (ts.isIdentifier(node) && node.text === "undefined") || ts.isVoidExpression(node);
}

export function isNullish(node: ts.Node): boolean {
  return isUndefined(node) || node.kind === ts.SyntaxKind.NullKeyword;
}

/** The alternatives of a written type, without `undefined` and `null`. */
export function presentParts(type: ts.TypeNode): ts.TypeNode[] {
  return (ts.isUnionTypeNode(type) ? type.types : [type]).filter((part) => !/^(undefined|null)$/.test(part.getText()));
}

export function isNot(node: ts.Node): node is ts.PrefixUnaryExpression {
  return ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken;
}

export function isBinary(
  node: ts.Node,
  ...operators: ts.SyntaxKind[]
): node is ts.BinaryExpression & { readonly _binary: true } {
  return ts.isBinaryExpression(node) && operators.includes(node.operatorToken.kind);
}

/** True for `==` and `===`, false for their negations, undefined for any other operator. */
export function equality(node: ts.BinaryExpression): boolean | undefined {
  switch (node.operatorToken.kind) {
    case ts.SyntaxKind.EqualsEqualsToken:
    case ts.SyntaxKind.EqualsEqualsEqualsToken:
      return true;
    case ts.SyntaxKind.ExclamationEqualsToken:
    case ts.SyntaxKind.ExclamationEqualsEqualsToken:
      return false;
    default:
      return undefined;
  }
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression & { readonly _assignment: true } {
  return (
    ts.isBinaryExpression(node) &&
    node.operatorToken.kind >= ts.SyntaxKind.FirstAssignment &&
    node.operatorToken.kind <= ts.SyntaxKind.LastAssignment
  );
}

/** Whether the expression is assigned to, counted up or down, or deleted. */
export function isWritten(expression: ts.Expression): boolean {
  const node = wrapped(expression);
  const { parent } = node;
  if (isAssignment(parent)) return parent.left === node;
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    return parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken;
  }
  return ts.isDeleteExpression(parent);
}

/** The call whose callee is this expression. */
export function callOf(callee: ts.Expression): ts.CallExpression | undefined {
  const node = wrapped(callee);
  return ts.isCallExpression(node.parent) && node.parent.expression === node ? node.parent : undefined;
}

export function enclosingFunction(node: ts.Node): ts.SignatureDeclaration | undefined {
  return ts.findAncestor(node.parent, ts.isFunctionLike);
}

/** The function or member that holds a node and lies in no other. */
export function outermostRoutine(node: ts.Node): FunctionWithBody | undefined {
  let found: FunctionWithBody | undefined;
  for (let outer = node; outer.parent; outer = outer.parent) if (hasBody(outer)) found = outer;
  return found;
}

/** The function or member that gives `this` its meaning at a node. */
export function thisBinder(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node, (n) => (ts.isFunctionLike(n) && !ts.isArrowFunction(n)) || ts.isClassElement(n));
}

/** The class or object literal that `this` means at a node, on an instance. */
export function thisOwner(node: ts.Node): ts.ClassLikeDeclaration | ts.ObjectLiteralExpression | undefined {
  const container = thisBinder(node);
  if (!container || isStatic(container)) return undefined;
  const owner = ts.isPropertyAssignment(container.parent) ? container.parent.parent : container.parent;
  return ts.isClassLike(owner) || ts.isObjectLiteralExpression(owner) ? owner : undefined;
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end && outer.getSourceFile() === inner.getSourceFile();
}

/** The innermost node at a position. A cursor just behind a name still counts as on it. */
export function nodeAt(file: ts.SourceFile, position: number): ts.Node {
  const at = (offset: number): ts.Node => {
    for (let found: ts.Node = file; ;) {
      const next = ts.forEachChild(
        found,
        (child) => (offset < child.end ? child : undefined),
        (list) => firstEndingAfter(list, offset),
      );
      if (!next || offset < next.getStart(file)) return found;
      found = next;
    }
  };
  const node = at(position);
  if (ts.isMemberName(node) || position === 0) return node;
  const before = at(position - 1);
  return ts.isMemberName(before) ? before : node;
}

function firstEndingAfter(list: readonly ts.Node[], offset: number): ts.Node | undefined {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (offset < (list[middle]?.end ?? 0)) high = middle;
    else low = middle + 1;
  }
  return list[low];
}

/** Tells nodes apart within one program. */
export function nodeKey(node: ts.Node): string {
  return `${node.getSourceFile().fileName}:${node.pos}:${node.end}:${node.kind}`;
}

export function valueParameters(signature: ts.SignatureDeclaration): ts.ParameterDeclaration[] {
  return signature.parameters.filter((parameter) => parameter.name.getText() !== "this");
}

/** A literal with the call that hands its members back as they are: `Object.freeze`, or `Object.assign` onto a function. */
export function outsideFreezing(literal: ts.Expression): ts.Expression {
  const call = literal.parent;
  if (!ts.isCallExpression(call) || call.typeArguments || call.arguments.at(-1) !== literal) return literal;
  const [first, second, third] = call.arguments;
  const callee = ts.isPropertyAccessExpression(call.expression) ? call.expression.getText() : "";
  const isOntoFunction = callee === "Object.assign" && first && second && !third && hasBody(unwrap(first));
  return isOntoFunction || /^Object\.(freeze|seal|preventExtensions)$/.test(callee) ? call : literal;
}

export type Call = ts.CallExpression | ts.NewExpression;

export function isCall(node: ts.Node): node is Call {
  return ts.isCallExpression(node) || ts.isNewExpression(node);
}
