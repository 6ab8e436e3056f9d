import ts from "typescript";
import { append, unique } from "../../basics/collections";
import { annotationOf, clientIn, clientsOf, membersAskedBy, type Client } from "../../contracts/clients";
import { contractOf, contractsOfType, type Contract } from "../../contracts/contracts";
import { implementerOf, ownDeclarations, type ImplementerNode } from "../../contracts/implementers";
import { checksOfMember } from "../../flags/accesses";
import type { Check } from "../../flags/checks";
import { branchesTo, factsAt, mentionsValue } from "../../flags/known-at-use";
import { holderOf, stepsOf, stepsOfExpression } from "../../flow/flow";
import { NeedsSolver } from "../../flow/needs";
import { creationsOf, stepsAlong, stepsOfThis, trailsFrom, type Trail } from "../../flow/reach";
import type { Step } from "../../flow/steps";
import { cached, cachedPair, type Model } from "../../program/model";
import { Refusal } from "../../program/refusal";
import { leavesOf } from "../../program/shapes";
import { mayThrow } from "../../stubs/expected-failures";
import { supportOf } from "../../support/support";
import { displayName } from "../../syntax/names";
import { asksAbout, capabilityCheckAt, type CapabilityCheck } from "../../uses/capability-checks";
import { isWorthNarrowing } from "../../uses/narrowing";
import { familyOf, isDeleted, superclassesOf, type Removal } from "./losses";

/** What has to change around a removal for the project to compile without the members. */
export interface Consequences {
  /** Clients that a loser reaches, and that ask for what it loses. */
  readonly weakened: readonly Client[];
  /** Clients typed as a base class that use the members. Only subclasses that have them arrive there. */
  readonly strengthened: readonly Client[];
  /** Checks on values typed as a loser. */
  readonly checks: readonly CapabilityCheck[];
  /** The capability's do-nothing members that nothing calls. */
  readonly noops: readonly ts.Declaration[];
}

export const consequencesOf = cached((model, removal: Removal): Consequences | Refusal => {
  const { losers, members, capability } = removal;
  const follow = (starts: Step[]): Trail[] => trailsFrom(model, starts, ({ step }) => !isCutOff(model, removal, step));
  const instances = losers
    .filter((node) => !implementerOf(model, node).abstract)
    .flatMap((node) => creationsOf(model, node));
  const selves = unique(losers.flatMap((node) => superclassesOf(model, node))).filter((node) => model.owns(node));
  const values = follow([
    ...instances.flatMap((node) => stepsOfExpression(model, outsideOwnType(node))),
    ...selves.flatMap((node) => stepsOfThis(model, node)),
  ]);

  const classes = losers.filter(ts.isClassLike).flatMap((node) => contractOf(model, node) ?? []);
  const checks = checksOn(model, removal, classes);
  const solver = new NeedsSolver(model, {
    grants: ({ at }) => (checks.some(({ check }) => check.node === at) ? capability.members : []),
  });
  const typed = unique(classes.flatMap((contract) => clientsOf(model, contract)));
  const isFinal = ({ parts }: Client): boolean =>
    !parts.some(
      ({ contract: { declaration } }) =>
        ts.isClassLike(declaration) && familyOf(model, declaration).some((node) => !losers.includes(node)),
    );
  const wantsIt = (client: Client): boolean =>
    [...members].some((name) => solver.needsOf(client).members.has(name)) && usesDirectly(model, removal, client);
  const hasItAnyway = ({ parts }: Client): boolean => parts.some(({ contract }) => contract === capability.declared);
  const strengthened = typed.filter((client) => !isFinal(client) && !hasItAnyway(client) && wantsIt(client));
  const sources = typed.filter((client) => !strengthened.includes(client) && !hasItAnyway(client));
  const trails = [...values, ...follow(sources.flatMap(({ slot, shape }) => stepsOf(model, slot, shape)))];

  // Where a client has to ask for more, it matters again whether a value that is lost from sight can arrive there.
  const judged = strengthened.length > 0 ? { ...removal, standIns: false } : removal;
  for (const trail of trails) {
    const problem = problemWith(model, judged, trail.step) ?? problemWithHolder(model, removal, trail.step);
    if (problem)
      return new Refusal(
        problem,
        trail.step.node,
        stepsAlong(trail).map(({ node }) => node),
      );
  }
  const reached = unique(
    trails.flatMap(({ step }) => (step.kind === "flow" && clientIn(model, step.to, step.shape)) || []),
  );
  const weakened = reached.filter(
    (client) => !typed.includes(client) && [...members].some((name) => membersAskedBy(model, client).has(name)),
  );
  const called = new Set(trails.map(({ step }) => step.kind === "use" && step.member));
  const noops = capability.members
    .filter((name) => !removal.standIns && !called.has(name) && !members.has(name))
    .flatMap((name) => losers.flatMap((node) => noopsIn(model, removal, node, name)));
  return { weakened, strengthened, checks, noops };
});

/** Whether a client's need is for a member's use, and not merely for an interface that could ask for less. */
function usesDirectly(model: Model, removal: Removal, { slot, shape }: Client): boolean {
  const trails = trailsFrom(model, stepsOf(model, slot, shape), ({ step }) => !isCutOff(model, removal, step));
  return trails.some(({ step }) => problemWith(model, removal, step) !== undefined && step.kind !== "escape");
}

/** A literal's own `satisfies` or `as` is rewritten with it, so the value starts outside. */
export function outsideOwnType(node: ts.Expression): ts.Expression {
  const { parent } = node;
  const isTyped = ts.isObjectLiteralExpression(node) && (ts.isSatisfiesExpression(parent) || ts.isAsExpression(parent));
  return isTyped && ts.isTypeReferenceNode(parent.type) && !ts.isConstTypeReference(parent.type) ? parent : node;
}

/** Whether a value that lacks the capability never takes a step: a check keeps it out, or the code goes with the stubs. */
function isCutOff(model: Model, removal: Removal, step: Step): boolean {
  const { capability, members } = removal;
  if (isDeleted(removal, step.node)) return true;
  if (!step.subject) return false;
  const { answers, narrowed } = factsAt(model, step.subject);
  const isOwnFlag = step.subject.kind === ts.SyntaxKind.ThisKeyword; // `this` cannot be given a weaker type to narrow from
  const saidYes =
    !isOwnFlag && answers.some(({ check, yes }) => asksAbout(capability, check) && yes !== capability.flag?.negative);
  return saidYes || [...members].every((name) => narrowed.has(name));
}

function problemWith(model: Model, { members, owner, losers, standIns }: Removal, step: Step): string | undefined {
  const who = displayName(owner);
  if (step.kind === "use") {
    return members.has(step.member)
      ? `${who} can reach this use of '${step.member}' with no check on the way${mayBeChecked(model, step) ? " that a guard can replace" : ", where it can only throw"}`
      : undefined;
  }
  if (standIns && step.kind !== "demand") return undefined;
  if (step.kind === "escape") return step.unchecked ? `What is done with ${who} is unknown: it ${step.why}` : undefined;
  const becomesAny = `What is done with ${who} is unknown: it becomes 'any' here`;
  if (step.kind === "flow") {
    const annotation = annotationOf(step.to);
    return annotation && leavesOf(model, annotation).some(({ node }) => node.kind === ts.SyntaxKind.AnyKeyword)
      ? becomesAny
      : undefined;
  }
  if (!standIns && step.types.some(({ flags }) => flags & ts.TypeFlags.Any)) return becomesAny;
  const requires = (type: ts.Type, name: string): boolean =>
    ((type.getProperty(name)?.flags ?? ts.SymbolFlags.Optional) & ts.SymbolFlags.Optional) === 0;
  const losesItToo = (type: ts.Type): boolean => losers.some((node) => type.getSymbol()?.declarations?.includes(node));
  const demanded = [...members].find((name) => step.types.some((type) => requires(type, name) && !losesItToo(type)));
  return demanded && `${who} has to fit a type here that demands '${demanded}' and cannot be weakened`;
}

function mayBeChecked(model: Model, { subject }: Step): boolean {
  if (!subject) return false;
  const isTested = branchesTo(model, subject).some(({ test }) => mentionsValue(model, test, subject));
  return isTested || factsAt(model, subject).passedTo.some((call) => mayThrow(model, call));
}

/** A value in an untyped object is not followed past the place where that object is first given a type. */
function problemWithHolder(model: Model, { owner }: Removal, step: Step): string | undefined {
  const property = step.kind === "flow" && (ts.isFunctionLike(step.to) ? holderOf(step.to) : step.to);
  if (!property || !ts.isObjectLiteralExpression(property.parent) || model.checker.getContextualType(property.parent))
    return undefined;
  const isTyped = ({ step: next }: Trail): boolean =>
    next.kind === "demand" || (next.kind === "flow" && annotationOf(next.to) !== undefined);
  const trails = trailsFrom(model, stepsOfExpression(model, property.parent), ({ from }) => !from || !isTyped(from));
  return trails.some(isTyped)
    ? `What is done with ${displayName(owner)} is unknown: it is handed on inside '${displayName(property.parent)}'`
    : undefined;
}

/** The checks of a flag, by the contracts that their subjects are typed as. */
const checksByContract = cachedPair((model, contract: Contract, flag: string) => {
  const table = new Map<Contract, Check[]>();
  for (const check of checksOfMember(model, contract, flag))
    for (const typed of contractsOfType(model, model.checker.getTypeAtLocation(check.subject)))
      append(table, typed, check);
  return table;
});

function checksOn(model: Model, { breakdown, capability }: Removal, classes: readonly Contract[]): CapabilityCheck[] {
  const table = capability.flag && checksByContract(model, breakdown.contract, capability.flag.question.member);
  return unique(classes.flatMap((contract) => table?.get(contract) ?? []))
    .flatMap(({ node }) => capabilityCheckAt(model, node) ?? [])
    .filter((found) => asksAbout(capability, found.check) && isWorthNarrowing(model, found));
}

/** A noop goes only where that changes nothing: no subclass relies on it, and it hides no inherited member. */
function noopsIn(model: Model, { losers }: Removal, node: ImplementerNode, name: string): ts.Declaration[] {
  const relatives = [...familyOf(model, node), ...superclassesOf(model, node)].filter((other) => other !== node);
  const isAlone =
    familyOf(model, node).every((other) => losers.includes(other)) &&
    relatives.every((other) => ownDeclarations(other, name).length === 0);
  return isAlone && supportOf(model, node, name).level === "noop" ? ownDeclarations(node, name) : [];
}
