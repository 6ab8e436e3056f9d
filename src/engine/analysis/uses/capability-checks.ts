import ts from "typescript";
import { annotationOf, clientIn } from "../../reading/contracts/clients";
import { cached, type Model } from "../../reading/program/model";
import { isTested } from "../../reading/syntax/branches";
import { spellingsOf } from "../../reading/syntax/file-index";
import { filterOf, type Filter } from "../../reading/syntax/filters";
import { accessName, accessNameNode, isAccess, lastName } from "../../reading/syntax/names";
import { callOf, contains, enclosingFunction, isThis, unwrap, walk } from "../../reading/syntax/nodes";
import { capabilityWith, type Breakdown, type Capability } from "../capabilities/capabilities";
import { breakdownsOfValue, breakdownWithOptional } from "../capabilities/families";
import { checkInPattern, checkOn, checksIn, question, type Check } from "../flags/checks";
import { isSameValue, knownAt, type Answer } from "../flags/known-at-use";
import { stepsOfExpression } from "../flow/flow";
import { stepsFrom } from "../flow/flow-expressions";
import { needsOf } from "../flow/needs";
import { trailsFrom } from "../flow/reach";
import type { FlowStep } from "../flow/steps";
import { isPresenceTest } from "../proofs/presence";

/** A check of a capability's flag, or of the presence of one of its optional members. */
export interface CapabilityCheck {
  readonly check: Check;
  readonly breakdown: Breakdown;
  readonly capability: Capability;
  /** Whether a truthy value of the check means that the capability is there. */
  readonly truthyMeansYes: boolean;
  /** The check is the `?.` of `port.cancel?.()`. */
  readonly optionalCall: boolean;
}

/** The capability check whose whole test is this node. */
export const capabilityCheckAt = cached((model, node: ts.Node): CapabilityCheck | undefined => {
  const checks = ts.isBindingElement(node)
    ? [checkInPattern(node)]
    : ts.isExpression(node)
      ? checksIn(model, node)
      : [];
  for (const check of checks) {
    if (!check || isThis(unwrap(check.subject))) continue;
    for (const breakdown of breakdownsOfValue(model, check.subject)) {
      const flagged = breakdown.capabilities.find(({ flag }) => flag?.question.key === check.question.key);
      const truthyMeansYes = check.positive !== (flagged?.flag?.negative ?? false);
      if (flagged) return { check, breakdown, capability: flagged, truthyMeansYes, optionalCall: false };
    }
    const { key, member } = check.question;
    const breakdown =
      key === member && (check.compares || isTested(node)) && breakdownWithOptional(model, check.subject, member);
    const capability = breakdown && capabilityWith(breakdown, member);
    if (breakdown && capability)
      return { check, breakdown, capability, truthyMeansYes: check.positive, optionalCall: false };
  }
  return ts.isCallExpression(node) && node.questionDotToken ? optionalCallAt(model, node) : undefined;
});

function optionalCallAt(model: Model, node: ts.CallExpression): CapabilityCheck | undefined {
  const access = node.expression;
  if (!isAccess(access) || isThis(access.expression)) return undefined;
  const member = accessName(access);
  const breakdown = breakdownWithOptional(model, access.expression, member);
  const capability = breakdown && capabilityWith(breakdown, member);
  const check: Check = {
    subject: access.expression,
    question: question(member),
    node,
    positive: true,
    compares: false,
  };
  return capability && { check, breakdown, capability, truthyMeansYes: true, optionalCall: true };
}

/** The capability check that a mention of a member is part of. */
export function capabilityCheckNamedBy(model: Model, name: ts.Node): CapabilityCheck | undefined {
  const { parent } = name;
  if (ts.isBindingElement(parent) || ts.isBinaryExpression(parent)) return capabilityCheckAt(model, parent);
  if (!isAccess(parent) || accessNameNode(parent) !== name) return undefined;
  const call = callOf(parent);
  const node = call?.questionDotToken ? call : checkOn(model, unwrap(parent.expression))?.node;
  return node && capabilityCheckAt(model, node);
}

/** The checks under a node of the capabilities in `breakdowns`. */
export function capabilityChecksIn(model: Model, scope: ts.Node, breakdowns: readonly Breakdown[]): CapabilityCheck[] {
  const names = breakdowns.flatMap(({ capabilities }) =>
    capabilities.flatMap(({ flag, optional, members }) => (flag ? [flag.question.member] : optional ? members : [])),
  );
  const flags = new Set(
    breakdowns.flatMap(({ capabilities }) => capabilities.map(({ flag }) => flag?.question.member)),
  );
  return [...new Set(names)]
    .flatMap((name) => spellingsOf(scope.getSourceFile(), name).filter((spelling) => contains(scope, spelling)))
    .sort((a, b) => a.pos - b.pos)
    .filter((spelling) => flags.has(spelling.text) || !isAccess(spelling.parent) || isPresenceTest(spelling.parent))
    .flatMap((spelling) => capabilityCheckNamedBy(model, spelling) ?? [])
    .filter(({ breakdown }) => breakdowns.includes(breakdown));
}

/** The other mentions of the subject that run after a check, each with the answer that it gave. */
export const mentionsAfter = cached(
  (model, { check }: CapabilityCheck): { mention: ts.Expression; answer: Answer }[] => {
    const found: { mention: ts.Expression; answer: Answer }[] = [];
    const { kind } = unwrap(check.subject);
    walk(enclosingFunction(check.node) ?? check.node.getSourceFile(), (node) => {
      if (node.end <= check.node.end) return false;
      if (
        node.kind !== kind ||
        lastName(node.parent) === node ||
        !ts.isExpression(node) ||
        !isSameValue(model, node, check.subject)
      )
        return true;
      const answer = knownAt(model, node).answers.find(({ at }) => at === check.node);
      if (answer) found.push({ mention: node, answer });
      return false;
    });
    return found;
  },
);

/** The steps of the elements that a filter lets through, as far as the first place that declares their type. */
function stepsPast(model: Model, filter: Filter): FlowStep[] {
  const shape = filter.expression.name.text === "filter" ? [{ kind: "list" } as const] : [];
  const isInferred = (step: FlowStep): boolean => step.kind === "flow" && !annotationOf(step.to);
  const starts = stepsFrom(model, [{ kind: "carry", node: filter, shape }]);
  const trails = trailsFrom(model, starts, ({ from }) => !from || isInferred(from.step));
  return trails.map(({ step }) => step).filter((step) => !isInferred(step));
}

export function meansYes({ capability }: CapabilityCheck, answer: Answer): boolean {
  return answer.yes !== (capability.flag?.negative ?? false);
}

/** The uses of the capability that a check protects. */
export const usesUnder = cached(
  (model, found: CapabilityCheck): { mention: ts.Expression; answer: Answer; node: ts.Node }[] => {
    const { members } = found.capability;
    const filter = filterOf(found.check.node, found.check.subject);
    const mentions = filter
      ? knownAt(model, filter).answers.map((answer) => ({ mention: filter, answer }))
      : mentionsAfter(model, found);
    return mentions.flatMap(({ mention, answer }) => {
      const step = (filter ? stepsPast(model, filter) : stepsOfExpression(model, mention)).find((next) => {
        if (next.kind === "use") return members.includes(next.member);
        if (next.kind === "demand")
          return next.types.some((type) => members.some((member) => type.getProperty(member)));
        const client = next.kind === "flow" && clientIn(model, next.to, next.shape);
        const needs = client ? needsOf(model, client) : undefined;
        return (
          next.kind === "flow" &&
          (!needs || needs.escape !== undefined || members.some((member) => needs.members.has(member)))
        );
      });
      return step && meansYes(found, answer) ? [{ mention, answer, node: step.node }] : [];
    });
  },
);

export function asksAbout({ flag, optional, members }: Capability, { question: asked }: Check): boolean {
  return flag ? flag.question.key === asked.key : optional && members.includes(asked.key);
}
