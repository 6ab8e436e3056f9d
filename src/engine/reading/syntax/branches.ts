import ts from "typescript";
import { descendants, isBinary, isNot, unwrap } from "./nodes";

/** A test that is known to have come out one way by the time a node runs, or a call that has returned by then. */
export interface Branch {
  readonly test: ts.Expression;
  /** Undefined where all that is known is that it had a say, as for a `switch`. */
  readonly truth: boolean | undefined;
  /** `test` is an earlier statement's call, which may have checked its arguments and thrown. */
  readonly isCall?: boolean;
  /** `test` is what a `switch` goes by, and `truth` says whether it equals this clause's label. */
  readonly clause?: ts.CaseClause;
  /** The one before it. Nodes share the way that they have in common, which keeps long functions linear. */
  readonly previous: Branch | undefined;
}

/** What syntax alone cannot tell about a call. */
export interface CallEffects {
  /** It throws when its first argument is falsy. */
  asserts(call: ts.CallExpression): boolean;
  fails(statement: ts.ExpressionStatement): boolean;
}

export class Branches {
  private readonly known = new Map<ts.Node, Branch | undefined>();

  constructor(private readonly effects: CallEffects) {}

  /** The last branch on the way to a node. */
  to(node: ts.Node): Branch | undefined {
    const way: ts.Node[] = [];
    let outer = node;
    for (; outer.parent && !this.known.has(outer); outer = outer.parent) way.push(outer);
    let last = this.known.get(outer);
    for (const child of way.reverse()) {
      const { parent } = child;
      if ("statements" in parent && !this.known.has(child)) this.enter(parent as ts.Block, last);
      if (!this.known.has(child)) this.known.set(child, this.after(child, last));
      last = this.known.get(child);
    }
    return last;
  }

  private after(child: ts.Node, outer: Branch | undefined): Branch | undefined {
    const [test, truth] = testFor(child) ?? [];
    if (!test) return outer;
    // In `a && b && c`, the way to `c` is the way to `b`, and then `b`.
    const isChain = ts.isBinaryExpression(child.parent) && isBinary(test, child.parent.operatorToken.kind);
    return isChain ? { test: test.right, truth, previous: this.to(test.right) } : { test, truth, previous: outer };
  }

  /** Each statement of a block runs only if those before it let control through. */
  private enter(block: ts.Block | ts.CaseOrDefaultClause, outer: Branch | undefined): void {
    let last = outer;
    const add = (test: ts.Expression, truth: boolean | undefined, isCall?: boolean): void => {
      last = { test, truth, isCall, previous: last };
    };
    const addLabel = (clause: ts.CaseClause, truth: boolean): void => {
      last = { test: clause.parent.parent.expression, truth, clause, previous: last };
    };
    if (ts.isCaseClause(block)) add(block.expression, undefined);
    if (ts.isCaseClause(block) || ts.isDefaultClause(block)) addLabels(block, this.effects, addLabel);
    for (const statement of block.statements) {
      this.known.set(statement, last);
      if (statement === block.statements.at(-1)) break;
      if (ts.isIfStatement(statement)) addEarlyExits(statement, this.effects, add);
      if (ts.isSwitchStatement(statement)) addLabelsThatLeave(statement, this.effects, addLabel);
      const done = ts.isExpressionStatement(statement) ? statement.expression : undefined;
      const call = done && ts.isAwaitExpression(done) ? done.expression : done;
      if (!call || !ts.isCallExpression(call) || !call.arguments[0]) continue;
      if (this.effects.asserts(call)) add(call.arguments[0], true);
      add(call, true, true);
    }
  }
}

/** The test in a node's parent that decides whether it runs. */
function testFor(child: ts.Node): [ts.Expression, boolean | undefined] | undefined {
  const { parent } = child;
  if (ts.isIfStatement(parent) && child !== parent.expression)
    return [parent.expression, child === parent.thenStatement];
  if (ts.isConditionalExpression(parent) && child !== parent.condition)
    return [parent.condition, child === parent.whenTrue];
  if (ts.isWhileStatement(parent) && child === parent.statement) return [parent.expression, true];
  if (ts.isForStatement(parent) && parent.condition && child.pos >= parent.condition.end)
    return [parent.condition, true];
  if (ts.isSwitchStatement(parent) && child === parent.caseBlock) return [parent.expression, undefined];
  if (!ts.isBinaryExpression(parent) || child !== parent.right) return undefined;
  if (parent.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken) return [parent.left, true];
  return parent.operatorToken.kind === ts.SyntaxKind.BarBarToken ? [parent.left, false] : undefined;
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

type AddLabel = (clause: ts.CaseClause, truth: boolean) => void;

/** A `switch` with more labels than this is a table of cases, and no check of a mode. */
const mostLabels = 12;

/** In a clause, the value is none of the labels that cannot fall through to it. */
function addLabels(clause: ts.CaseOrDefaultClause, effects: CallEffects, add: AddLabel): void {
  const { clauses } = clause.parent;
  if (clauses.length > mostLabels) return;
  const end = clauses.indexOf(clause);
  const lastExit = clauses
    .slice(0, end)
    .findLastIndex(({ statements }) => statements.some((statement) => alwaysExits(statement, effects)));
  const entries = clauses.slice(lastExit + 1, end + 1);
  for (const other of clauses) if (ts.isCaseClause(other) && !entries.includes(other)) add(other, false);
  if (entries.length === 1 && ts.isCaseClause(clause)) add(clause, true);
}

/** After a `switch`, the value is none of the labels that return or throw. */
function addLabelsThatLeave({ caseBlock }: ts.SwitchStatement, effects: CallEffects, add: AddLabel): void {
  const { clauses } = caseBlock;
  for (const [index, clause] of clauses.length > mostLabels ? [] : clauses.entries()) {
    const body = clauses.slice(index).find(({ statements }) => statements.length > 0);
    const leaves = body?.statements.some((statement) => alwaysExits(statement, effects));
    if (ts.isCaseClause(clause) && body && leaves && descendants(body, ts.isBreakStatement).length === 0)
      add(clause, false);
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
