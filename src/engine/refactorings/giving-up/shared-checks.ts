// Several uses in a row read better with one check, kept in a constant, than with one each.
import ts from "typescript";
import { groupBy } from "../../basics/collections";
import { isSameValue } from "../../flags/known-at-use";
import { Model } from "../../program/model";
import { isAccess } from "../../syntax/names";
import { contains, enclosingFunction } from "../../syntax/nodes";
import { isStable } from "../../uses/narrowing";
import { mayHaveEffect } from "./effects";
import { isUneven } from "./parts";
import type { MemberUse } from "./uses";
import { isSettled } from "./uses";

export interface SharedCheck {
  /** The constant goes above this. The first use is sure to come before anything that the statement does. */
  readonly statement: ts.Statement;
  readonly uses: readonly [MemberUse, ...MemberUse[]];
}

const fewestUses = 3;

export function sharedChecksAmong(model: Model, uses: readonly MemberUse[]): SharedCheck[] {
  const moving = uses.flatMap(
    ({ mend, node }) => (mend.kind === "convert" && mend.hoisted.length > 0 && statementOf(node)) || [],
  );
  const plain = uses.filter(
    ({ mend, node, part, subject }) =>
      mend.kind === "convert" &&
      isAccess(node) &&
      !ts.isOptionalChain(node) &&
      !moving.some((statement) => contains(statement, node)) &&
      !isUneven(model, part) &&
      isStable(subject) &&
      isSettled(model, subject),
  );

  const shared: SharedCheck[] = [];
  const left = new Set(plain.sort((a, b) => a.node.end - b.node.end));
  for (const own of groupBy(plain, ({ node }) => enclosingFunction(node)).values()) {
    for (const first of own) {
      const statement = left.has(first) && statementOf(first.node);
      if (!statement || !comesFirst(model, first.node, statement)) continue;
      const later = own.filter(
        (use) =>
          use !== first &&
          left.has(use) &&
          contains(statement.parent, use.node) &&
          use.node.end > first.node.end &&
          isAlike(model, first, use),
      );
      if (later.length + 1 < fewestUses) continue;
      shared.push({ statement, uses: [first, ...later] });
      for (const use of [first, ...later]) left.delete(use);
    }
  }
  return shared;
}

function statementOf(node: ts.Node): ts.Statement | undefined {
  const statement = ts.findAncestor(node, ts.isStatement);
  return statement && ts.isBlock(statement.parent) ? statement : undefined;
}

function isAlike(model: Model, a: MemberUse, b: MemberUse): boolean {
  const [one, other] = [a, b].map(({ subject }) => model.checker.getTypeAtLocation(subject));
  return a.part === b.part && one === other && isSameValue(model, a.subject, b.subject);
}

/** Whether a statement always comes to a node, and has had no effect by then. */
function comesFirst(model: Model, node: ts.Node, statement: ts.Statement): boolean {
  for (let inner = node; inner !== statement; inner = inner.parent) {
    const { parent } = inner;
    const isLazy = ts.isBinaryExpression(parent) && /^(&&|\|\||\?\?)=?$/.test(parent.operatorToken.getText());
    const isCondition = (isLazy || ts.isConditionalExpression(parent)) && parent.getStart() === inner.getStart();
    const mayBeSkipped =
      ts.isOptionalChain(parent) ||
      ts.isFunctionLike(parent) ||
      ts.isClassLike(parent) ||
      ts.isBindingElement(parent) ||
      ts.isIterationStatement(parent, true) ||
      ts.isCaseClause(parent) ||
      isLazy ||
      ts.isConditionalExpression(parent);
    if (mayBeSkipped && !isCondition) return false;
    // A variable of the same statement is not there yet above it.
    const isBefore = (other: ts.Node): boolean =>
      other.end <= inner.pos && (ts.isVariableDeclaration(other) || mayHaveEffect(model, other));
    if (ts.forEachChild(parent, isBefore)) return false;
  }
  return true;
}
