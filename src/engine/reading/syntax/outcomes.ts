import ts from "typescript";
import { walk } from "./nodes";

/** Says what fails, and how. The paths between those places are this file's business. */
export interface Judge<F> {
  thrown(statement: ts.ThrowStatement): F;
  /** `observed` says that the value is returned or awaited, so that a rejection is a failure too. */
  value(expression: ts.Expression, observed: boolean): F | undefined;
}

/** What running a statement comes to: it fails, it may leave in another way, or control may go on past it. */
type Completion<F> = F | "leaves" | "continues";

/** The failure of code that fails on every path. */
export function failureIn<F extends object>(
  judge: Judge<F>,
  body: ts.ConciseBody | readonly ts.Statement[],
): F | undefined {
  if ("kind" in body && !ts.isBlock(body)) return judge.value(body, true);
  const outcome = outcomeOfAll(judge, "kind" in body ? body.statements : body);
  return typeof outcome === "string" ? undefined : outcome;
}

function outcomeOfAll<F>(judge: Judge<F>, statements: readonly ts.Statement[]): Completion<F> {
  for (const statement of statements) {
    const outcome = outcomeOf(judge, statement);
    if (outcome !== "continues") return outcome;
  }
  return "continues";
}

function outcomeOf<F>(judge: Judge<F>, statement: ts.Statement | undefined): Completion<F> {
  if (!statement) return "continues";
  if (ts.isThrowStatement(statement)) return judge.thrown(statement);
  if (ts.isBlock(statement)) return outcomeOfAll(judge, statement.statements);
  if (ts.isExpressionStatement(statement)) return judge.value(statement.expression, false) ?? "continues";
  if (ts.isReturnStatement(statement)) {
    return (statement.expression && judge.value(statement.expression, true)) ?? "leaves";
  }
  if (ts.isIfStatement(statement)) {
    const first = outcomeOf(judge, statement.thenStatement);
    return first === "leaves" ? first : either([first, outcomeOf(judge, statement.elseStatement)]);
  }
  if (ts.isTryStatement(statement)) {
    if (outcomeOf(judge, statement.finallyBlock) === "leaves") return "leaves";
    const blocks = [statement.tryBlock, ...(statement.catchClause ? [statement.catchClause.block] : [])];
    return either(blocks.map((block) => outcomeOf(judge, block)));
  }
  if (ts.isSwitchStatement(statement) && statement.caseBlock.clauses.some(ts.isDefaultClause)) {
    const { clauses } = statement.caseBlock;
    const filled = clauses.filter((clause) => clause.statements.length > 0 || clause === clauses.at(-1));
    return either(filled.map((clause) => outcomeOfAll(judge, clause.statements)));
  }
  return mayLeave(statement) ? "leaves" : "continues";
}

function either<F>(outcomes: readonly Completion<F>[]): Completion<F> {
  if (outcomes.includes("leaves")) return "leaves";
  return outcomes.includes("continues") ? "continues" : (outcomes[0] ?? "continues");
}

function mayLeave(statement: ts.Statement): boolean {
  let leaves = ts.isBreakOrContinueStatement(statement);
  walk(statement, (node) => {
    leaves ||= ts.isReturnStatement(node);
    return !leaves && !ts.isExpression(node) && !ts.isFunctionLike(node);
  });
  return leaves;
}
