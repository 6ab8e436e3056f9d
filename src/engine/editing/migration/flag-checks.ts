import ts from "typescript";
import type { Check } from "../../analysis/flags/checks";
import { saysYes } from "../../analysis/flags/flag-links";
import { flagName, type Flag } from "../../analysis/flags/flags";
import { knownAt, type Answer } from "../../analysis/flags/known-at-use";
import { isPath, isUnchangedSince } from "../../analysis/proofs/same-value";
import { allImplementersOf } from "../../analysis/support/all-implementers";
import { narrowingReaches, whyNotRewritten } from "../../analysis/uses/narrowing";
import { groupBy } from "../../basics/collections";
import { membersOf } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { declarationAt, plainCalleeOf } from "../../reading/program/symbols";
import { hasModifier } from "../../reading/syntax/declarations";
import { isFilter } from "../../reading/syntax/filters";
import { contains, soleExpression, unwrap, type FunctionWithBody } from "../../reading/syntax/nodes";
import { hasAll, type Move } from "./move";

/** The check of a flag that protects a mention of a value, where a guard in its place would narrow the value there. */
export function guardingAnswer(model: Model, flag: Flag, mention: ts.Expression): Answer | undefined {
  return knownAt(model, unwrap(mention)).answers.find((answer) => {
    const { check, yes, at } = answer;
    if (check.question.key !== flag.question.key || yes === flag.negative || check.question.awaited) return false;
    const canRewrite = ts.isCaseClause(at)
      ? isTwoWaySwitch(model, at, check)
      : at === check.node
        ? !whyNotRewritten(model, check, true)
        : helperToDeclare(model, answer, flag) !== undefined;
    return (
      canRewrite &&
      narrowingReaches(model, answer, mention) &&
      (isFilter(mention) || isUnchangedSince(model, at, mention))
    );
  });
}

/**
 * The flag that a capability's guard can read: its own, or else the check that protects most of its uses, such as `kind
 * === "page"`. Every implementer that lacks a member must always fail that check.
 */
export function flagFor(model: Model, move: Move, values: readonly ts.Expression[]): Flag | undefined {
  const asked = values.flatMap((value) => knownAt(model, unwrap(value)).answers);
  const others = [...groupBy(asked, ({ check, yes }) => `${check.question.key} ${yes}`).values()]
    .sort((a, b) => b.length - a.length)
    .flatMap(([first]) =>
      first ? [{ question: first.check.question, name: flagName(first.check.question), negative: !first.yes }] : [],
    );
  const all = allImplementersOf(model, move.contract)
    .filter(({ abstract }) => !abstract)
    .map(({ node }) => node);
  // If a class that has the capability fails the check too, a guard with the capability's name would mislead.
  const isExact = (flag: Flag): boolean =>
    membersOf(model, move.contract).has(flag.question.member) &&
    all.every((node) => saysYes(model, node, flag) === hasAll(model, move, node));
  const isTruthful = (flag: Flag): boolean =>
    all.every((node) => hasAll(model, move, node) || saysYes(model, node, flag) === false);
  return move.flag && isTruthful(move.flag)
    ? move.flag
    : others.find((flag) => !move.names.includes(flag.question.member) && isExact(flag));
}

/** Whether a clause is in a `switch` on the flag that has one way for yes and one for no. */
function isTwoWaySwitch(model: Model, clause: ts.CaseClause, check: Check): boolean {
  const { clauses, parent } = clause.parent;
  const type = model.checker.getTypeAtLocation(parent.expression);
  const isExhaustive = type.isUnion() && type.types.length === 2;
  const fits = clauses.filter(ts.isCaseClause).length === 1 ? clauses.length <= 2 : clauses.length === 2;
  return (
    fits && isExhaustive && contains(parent.expression, check.subject) && isPath(check.subject) && model.canEdit(clause)
  );
}

/** A helper such as `mayWrite(store)` or `assertWritable(store)`, which can get a type predicate. */
export interface CheckingFunction {
  readonly fn: FunctionWithBody;
  readonly parameter: ts.ParameterDeclaration;
  readonly asserts: boolean;
}

export function helperToDeclare(model: Model, { at, check }: Answer, { negative }: Flag): CheckingFunction | undefined {
  const fn = ts.isCallExpression(at) ? plainCalleeOf(model, at) : undefined;
  const parameter = fn?.parameters.find((own) => declarationAt(model, check.subject) === own);
  if (!fn || !parameter || !model.canEdit(fn) || hasModifier(fn, ts.SyntaxKind.AsyncKeyword)) return undefined;
  if (fn.type && !/^(void|boolean)$/.test(fn.type.getText())) return undefined;
  const result = soleExpression(fn);
  // An assertion narrows only as a function declaration. A predicate must return true exactly when the flag does.
  const fits = result ? result === check.node && check.positive !== negative : ts.isFunctionDeclaration(fn);
  return fits && parameter.type && ts.isTypeReferenceNode(parameter.type)
    ? { fn, parameter, asserts: !result }
    : undefined;
}
