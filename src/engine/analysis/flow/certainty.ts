import ts from "typescript";
import { unique } from "../../basics/collections";
import { overridesOf, type ImplementerNode } from "../../reading/contracts/implementers";
import type { Model } from "../../reading/program/model";
import { isField, writesTo } from "../../reading/program/references";
import { constValue, declarationAt, initializerOf } from "../../reading/program/symbols";
import { atomsOf, type Branch } from "../../reading/syntax/branches";
import { memberName } from "../../reading/syntax/names";
import {
  contains,
  descendants,
  equality,
  hasBody,
  isCall,
  isNullish,
  isThis,
  returnedExpressions,
  unwrap,
  type FunctionWithBody,
} from "../../reading/syntax/nodes";
import { constantAnswer } from "../flags/answers";
import { checksIn } from "../flags/checks";
import { branchesTo, isSameValue, knownAt, mentionsValue } from "../flags/known-at-use";
import { isExpected, mayThrow } from "../stubs/expected-failures";
import { stepsOfExpression } from "./flow";
import { signatureOf } from "./flow-calls";
import { stepsAlong, stepsOfThis, trailsFrom, type Trail } from "./reach";
import type { Flow, FlowStep } from "./steps";

/**
 * Whether an instance of `implementer` that came along a trail is sure to take its last step.
 * A warning rests on this, so every doubt is a no.
 */
export function isCertain(model: Model, implementer: ImplementerNode, trail: Trail): boolean {
  const { step, from } = trail;
  if (step.maybe || isExpected(step.node)) return false;
  if (step.kind === "flow" && !holdsNothingElse(model, step)) return false;
  if (from && !belongsToSameValue(model, from, step)) return false;

  const learned = step.subject && knownAt(model, step.subject);
  if (learned?.passedTo.some((call) => mayThrow(model, call))) return false;
  const branches = branchesTo(model, step.subject ?? step.node);
  const isPassed = stepsAlong(trail).some(
    (earlier) => earlier !== step && earlier.kind === "flow" && (earlier.call !== undefined || isField(earlier.to)),
  );
  return branches.every((branch) => {
    if (step.subject && mentionsValue(model, branch.test, step.subject))
      return letsThrough(model, implementer, branch, step.subject);
    return !isPassed || !mayBeTiedToValue(model, branch, step);
  });
}

function holdsNothingElse(model: Model, { to, shape, call }: Flow): boolean {
  if (ts.isFunctionLike(to)) return hasBody(to) && returnsOneKind(to) && overridesOf(model, to).length === 0;
  if (call && overridesOf(model, to.parent as ts.Declaration).length > 0) return false;
  const given =
    ts.isParameter(to) || ts.isBindingElement(to) || initializerOf(to) !== undefined || ts.isPropertySignature(to);
  return writesTo(model, to).length + Number(given) <= 1 && (shape.length === 0 || !isField(to));
}

/** Whether a function has one result, or makes the same class on every path. */
function returnsOneKind(fn: FunctionWithBody): boolean {
  const values = returnedExpressions(fn).map(unwrap);
  return unique(values.map((value) => (ts.isNewExpression(value) ? value.expression.getText() : value))).length === 1;
}

/** A slot is shared by every call and every instance. This keeps to the ones that the value came in with. */
function belongsToSameValue(model: Model, from: Trail & { step: Flow }, next: FlowStep): boolean {
  const { to, node } = from.step;
  const entries = stepsAlong(from).filter((step): step is Flow => step.kind === "flow" && step.call !== undefined);
  if (ts.isFunctionLike(to)) {
    const entry = entries.findLast((step) => step.to.parent === to);
    return !entry || next.subject === entry.call;
  }
  if (ts.isPropertySignature(to) || ts.isObjectLiteralElement(to)) {
    const literal = ts.findAncestor(node, ts.isObjectLiteralExpression);
    const call = literal && isCall(literal.parent) && literal.parent;
    const callee = call && signatureOf(model, call);
    return callee ? contains(callee, next.node) : ts.isObjectLiteralElement(to);
  }
  if (!isField(to)) return true;
  const user = ts.findAncestor(next.node, ts.isClassElement);
  const made = entries.at(-1)?.call;
  const owner = ts.findAncestor(to, ts.isClassLike);
  if (!made) return owner !== undefined && contains(owner, node);
  if (!ts.isNewExpression(made) || !owner || !user || !contains(owner, user)) return false;
  return ts.isConstructorDeclaration(user) || membersUsedOn(model, made, owner).has(memberName(user) ?? "");
}

/** The members that are called on one new object, and those that they call on it in turn. */
function membersUsedOn(model: Model, made: ts.NewExpression, owner: ts.ClassLikeDeclaration): Set<string> {
  const uses = (steps: readonly FlowStep[]): string[] =>
    steps.flatMap((step) => (step.kind === "use" ? [step.member] : []));
  const isPlain = ({ step }: Trail): boolean =>
    !step.maybe && !isExpected(step.node) && (!step.subject || knownAt(model, step.subject).answers.length === 0);
  const used = new Set(uses(trailsFrom(model, stepsOfExpression(model, made), isPlain).map(({ step }) => step)));
  const own = stepsOfThis(model, owner).filter((step) => isPlain({ step }));
  for (const name of used) {
    const members = owner.members.filter((member) => memberName(member) === name);
    for (const inner of uses(own.filter(({ node }) => members.some((member) => contains(member, node)))))
      used.add(inner);
  }
  return used;
}

/** Whether the implementer passes a test of itself: one for null, or of a flag whose answer it always gives. */
function letsThrough(
  model: Model,
  implementer: ImplementerNode,
  { test, truth }: Branch,
  subject: ts.Expression,
): boolean {
  if (truth === undefined) return false;
  return atomsOf(test, truth, (name) =>
    isSameValue(model, name, subject) ? undefined : constValue(model, name),
  ).every(([atom, value]) => {
    if (!mentionsValue(model, atom, subject)) return true;
    if (isSameValue(model, atom, subject)) return value;
    const sides = ts.isBinaryExpression(atom) ? [unwrap(atom.left), unwrap(atom.right)] : [];
    const isNullTest = sides.some(isNullish) && sides.some((side) => isSameValue(model, side, subject));
    if (isNullTest && ts.isBinaryExpression(atom)) return equality(atom) !== value;
    const check = checksIn(model, atom).find((found) => isSameValue(model, found.subject, subject));
    return check !== undefined && constantAnswer(model, implementer, check.question) === (check.positive === value);
  });
}

/** A caller may set a mode to go with the value that it passes, as in `copy(log, { rewind: false })`. */
function mayBeTiedToValue(model: Model, { test }: Branch, step: FlowStep): boolean {
  const { parent } = test;
  if (ts.isIterationStatement(parent, false)) return false;
  const isValidation =
    ts.isIfStatement(parent) && !contains(parent, step.node) && descendants(parent, ts.isReturnStatement).length === 0;
  const readsInput = descendants(test, ts.isIdentifier).some((name) => {
    const declaration = declarationAt(model, name);
    return (
      declaration !== undefined &&
      (ts.isParameter(declaration) || ts.isBindingElement(declaration) || ts.isVariableDeclaration(declaration))
    );
  });
  return !isValidation && (readsInput || descendants(test, isThis).length > 0);
}
