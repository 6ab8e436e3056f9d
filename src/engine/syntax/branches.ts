import ts from "typescript";
import { descendants, isNot, unwrap } from "./nodes";

/** A test that is known to have come out one way by the time a node runs. */
export interface Branch {
  readonly test: ts.Expression;
  /** Undefined where all that is known is that it had a say, as for a `switch`. */
  readonly truth: boolean | undefined;
  /** The test lies outside the function that holds the node. */
  readonly outside: boolean;
}

/** What syntax alone cannot tell about a call. */
export interface CallEffects {
  /** It throws when its first argument is falsy. */
  asserts(call: ts.CallExpression): boolean;
  fails(statement: ts.ExpressionStatement): boolean;
}

/** The tests on the way to a node, innermost first. */
export function branchesTo(node: ts.Node, effects: CallEffects): Branch[] {
  const branches: Branch[] = [];
  let outside = false;
  const add = (test: ts.Expression, truth: boolean | undefined): void => void branches.push({ test, truth, outside });

  for (let child = node; child.parent; child = child.parent) {
    const { parent } = child;
    if (ts.isFunctionLike(child)) outside = true;
    if (ts.isIfStatement(parent) && child !== parent.expression) add(parent.expression, child === parent.thenStatement);
    else if (ts.isConditionalExpression(parent) && child !== parent.condition)
      add(parent.condition, child === parent.whenTrue);
    else if (ts.isWhileStatement(parent) && child === parent.statement) add(parent.expression, true);
    else if (ts.isForStatement(parent) && parent.condition && child.pos >= parent.condition.end)
      add(parent.condition, true);
    else if (ts.isSwitchStatement(parent) && child === parent.caseBlock) add(parent.expression, undefined);
    else if (ts.isCaseClause(parent) && child !== parent.expression) add(parent.expression, undefined);
    else if (ts.isBinaryExpression(parent) && child === parent.right) {
      if (parent.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken) add(parent.left, true);
      if (parent.operatorToken.kind === ts.SyntaxKind.BarBarToken) add(parent.left, false);
    }
    for (const earlier of exitsIn(parent)) {
      if (earlier.end > child.pos) break;
      if (ts.isIfStatement(earlier)) addEarlyExits(earlier, effects, add);
      else if (earlier.arguments[0] && effects.asserts(earlier)) add(earlier.arguments[0], true);
    }
  }
  return branches;
}

const exits = new WeakMap<ts.Node, (ts.IfStatement | ts.CallExpression)[]>();

/** The statements of a block that may stop control from reaching the next. */
function exitsIn(block: ts.Node): readonly (ts.IfStatement | ts.CallExpression)[] {
  if (!("statements" in block)) return [];
  let found = exits.get(block);
  if (!found) {
    found = (block as ts.Block).statements.flatMap((statement): (ts.IfStatement | ts.CallExpression)[] => {
      if (ts.isIfStatement(statement)) return [statement];
      return ts.isExpressionStatement(statement) && ts.isCallExpression(statement.expression)
        ? [statement.expression]
        : [];
    });
    exits.set(block, found);
  }
  return found;
}

function addEarlyExits(
  statement: ts.IfStatement,
  effects: CallEffects,
  add: (test: ts.Expression, truth: boolean | undefined) => void,
): void {
  const { expression, thenStatement, elseStatement } = statement;
  if (alwaysExits(thenStatement, effects)) {
    add(expression, false);
    if (elseStatement && ts.isIfStatement(elseStatement)) addEarlyExits(elseStatement, effects, add);
  } else if (elseStatement && alwaysExits(elseStatement, effects)) add(expression, true);
  else if (descendants(statement, isJump).length > 0) {
    for (const inner of descendants(statement, ts.isIfStatement)) add(inner.expression, undefined);
  }
}

function alwaysExits(statement: ts.Statement | undefined, effects: CallEffects): boolean {
  if (!statement) return false;
  if (ts.isBlock(statement)) return statement.statements.some((inner) => alwaysExits(inner, effects));
  if (ts.isIfStatement(statement))
    return alwaysExits(statement.thenStatement, effects) && alwaysExits(statement.elseStatement, effects);
  return isJump(statement) || (ts.isExpressionStatement(statement) && effects.fails(statement));
}

function isJump(node: ts.Node): node is ts.Statement {
  return ts.isReturnStatement(node) || ts.isThrowStatement(node) || ts.isBreakOrContinueStatement(node);
}

/** The simple tests whose outcome follows from that of a compound one. `expand` looks through named conditions. */
export function atomsOf(
  test: ts.Expression,
  truth: boolean,
  expand: (name: ts.Identifier) => ts.Expression | undefined,
): [ts.Expression, boolean][] {
  const atoms: [ts.Expression, boolean][] = [];
  const pending: [ts.Expression, boolean][] = [[test, truth]];
  const seen = new Set<ts.Node>();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, value] = [unwrap(next[0]), next[1]];
    if (seen.has(node)) continue;
    seen.add(node);
    const joins = value ? ts.SyntaxKind.AmpersandAmpersandToken : ts.SyntaxKind.BarBarToken;
    const named = ts.isIdentifier(node) && expand(node);
    if (isNot(node)) pending.push([node.operand, !value]);
    else if (ts.isBinaryExpression(node) && node.operatorToken.kind === joins)
      pending.push([node.left, value], [node.right, value]);
    else if (named) pending.push([named, value]);
    else atoms.push([node, value]);
  }
  return atoms;
}

/** Whether only the truthiness of an expression's value is used. */
export function isTested(expression: ts.Node): boolean {
  for (let node = expression; ; node = node.parent) {
    const { parent } = node;
    if (ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isDoStatement(parent) || isNot(parent))
      return true;
    if (ts.isExpressionStatement(parent)) return true;
    if (ts.isConditionalExpression(parent) || ts.isForStatement(parent)) return parent.condition === node;
    const operator = ts.isBinaryExpression(parent) ? parent.operatorToken.kind : undefined;
    const logical = operator === ts.SyntaxKind.AmpersandAmpersandToken || operator === ts.SyntaxKind.BarBarToken;
    if (!logical && !ts.isParenthesizedExpression(parent)) return false;
  }
}
