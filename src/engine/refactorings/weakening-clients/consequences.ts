import ts from "typescript";
import { append, unique } from "../../basics/collections";
import { annotationOf, clientIn, clientsOf, membersAskedBy, type Client } from "../../contracts/clients";
import { contractOf, contractsOfType, type Contract } from "../../contracts/contracts";
import { ownDeclarations } from "../../contracts/implementers";
import { checksOfMember } from "../../flags/accesses";
import type { Check } from "../../flags/checks";
import { knownAt } from "../../flags/known-at-use";
import { holderOf, stepsOf, stepsOfExpression } from "../../flow/flow";
import { creationsOf, stepsOfThis, trailsFrom, type Trail } from "../../flow/reach";
import type { Step } from "../../flow/steps";
import { cachedPair, type Model } from "../../program/model";
import { leavesOf } from "../../program/shapes";
import { requiredMembersOf } from "../../program/symbols";
import { decoratedMember } from "../../safety/frameworks";
import { hiddenBy } from "../../safety/hidden-members";
import { filesUsingMember } from "../../proofs/unseen-files";
import { uncheckedMentionOf } from "../../safety/unchecked-mentions";
import { supportOf } from "../../support/support";
import { memberName } from "../../syntax/names";
import { isThis } from "../../syntax/nodes";
import { asksAbout, capabilityCheckAt, type CapabilityCheck } from "../../uses/capability-checks";
import { isWorthNarrowing } from "../../uses/narrowing";
import { classesAbove, type Removal } from "./removal";

/** A removal, with what has to change around it for the project to compile without the members. */
export interface Planned extends Removal {
  /** Clients that the implementer reaches, and that ask for what it loses. */
  readonly weakened: readonly Client[];
  /** Checks on values that are typed as the implementer. */
  readonly checks: readonly CapabilityCheck[];
  /** The capability's do-nothing members that nothing calls. */
  readonly noops: readonly ts.Declaration[];
}

/** Follows the implementer's values. Undefined unless none can come to a use of the members, or out of sight. */
export function withConsequences(model: Model, removal: Removal): Planned | undefined {
  const { lacking, members, capability, owner } = removal;
  const classes = lacking.filter(ts.isClassLike).flatMap((node) => contractOf(model, node) ?? []);
  const typed = unique(classes.flatMap((contract) => clientsOf(model, contract)));
  const selves = [...lacking, ...classesAbove(model, owner)].filter((node) => model.owns(node));
  const starts = [
    ...lacking
      .flatMap((node) => creationsOf(model, node))
      .flatMap((node) => stepsOfExpression(model, outsideOwnType(node))),
    ...selves.flatMap((node) => stepsOfThis(model, node)),
    ...typed.flatMap(({ slot, shape }) => stepsOf(model, slot, shape)),
  ];
  let isBlocked = false;
  const trails = trailsFrom(model, starts, ({ step }) => {
    if (isBlocked || isCutOff(model, removal, step)) return false;
    isBlocked = blocks(model, removal, step) || hidesInUntypedObject(model, step);
    return true;
  });
  if (isBlocked) return undefined;

  const reached = unique(
    trails.flatMap(({ step }) => (step.kind === "flow" && clientIn(model, step.to, step.shape)) || []),
  );
  const weakened = reached.filter(
    (client) => !typed.includes(client) && [...members].some((name) => membersAskedBy(model, client).has(name)),
  );
  const called = new Set(trails.map(({ step }) => step.kind === "use" && step.member));
  const noops = capability.members
    .filter((name) => !called.has(name) && !members.has(name))
    .flatMap((name) => noopsOf(model, removal, name));
  return { ...removal, weakened, checks: checksOn(model, removal, classes), noops };
}

export function lostBy({ members, noops }: Planned): string[] {
  return [...members, ...noops.flatMap((noop) => memberName(noop) ?? [])];
}

/** A literal's own `satisfies` or `as` is rewritten with it, so the value starts outside. */
export function outsideOwnType(node: ts.Expression): ts.Expression {
  const { parent } = node;
  const isTyped = ts.isObjectLiteralExpression(node) && (ts.isSatisfiesExpression(parent) || ts.isAsExpression(parent));
  return isTyped && ts.isTypeReferenceNode(parent.type) && !ts.isConstTypeReference(parent.type) ? parent : node;
}

/** Whether a value that lacks the capability never takes a step: a check keeps it out, or the code goes with the stubs. */
function isCutOff(model: Model, { capability, members, deleted }: Removal, step: Step): boolean {
  if (ts.findAncestor(step.node, (outer) => deleted.has(outer as ts.Declaration))) return true;
  if (!step.subject) return false;
  const { answers, narrowed } = knownAt(model, step.subject);
  // `this` cannot be given a weaker type to narrow from.
  const saidYes =
    !isThis(step.subject) &&
    answers.some(({ check, yes }) => asksAbout(capability, check) && yes !== capability.flag?.negative);
  return saidYes || [...members].every((name) => narrowed.has(name));
}

function blocks(model: Model, { members, lacking }: Removal, step: Step): boolean {
  if (step.kind === "use") return members.has(step.member);
  if (step.kind === "escape") return step.unchecked ?? false;
  if (step.kind === "flow") {
    const annotation = annotationOf(step.to);
    return !!annotation && leavesOf(model, annotation).some(({ node }) => node.kind === ts.SyntaxKind.AnyKeyword);
  }
  const losesThemToo = (type: ts.Type): boolean =>
    lacking.some((node) => type.getSymbol()?.declarations?.includes(node));
  const demandsOne = (type: ts.Type): boolean => [...requiredMembersOf(model, type)].some((name) => members.has(name));
  return step.types.some((type) => type.flags & ts.TypeFlags.Any || (demandsOne(type) && !losesThemToo(type)));
}

/** A value in an untyped object is not followed past the place where that object is first given a type. */
function hidesInUntypedObject(model: Model, step: Step): boolean {
  const property = step.kind === "flow" && (ts.isFunctionLike(step.to) ? holderOf(step.to) : step.to);
  if (!property || !ts.isObjectLiteralExpression(property.parent) || model.checker.getContextualType(property.parent))
    return false;
  const isTyped = ({ step: next }: Trail): boolean =>
    next.kind === "demand" || (next.kind === "flow" && annotationOf(next.to) !== undefined);
  return trailsFrom(model, stepsOfExpression(model, property.parent), ({ from }) => !from || !isTyped(from)).some(
    isTyped,
  );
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

/** A noop goes only where that changes nothing: it hides no member, no subclass has one, and all its uses are known. */
function noopsOf(model: Model, { owner, lacking, breakdown }: Removal, name: string): ts.Declaration[] {
  const own = ownDeclarations(owner, name);
  const relatives = [...lacking, ...classesAbove(model, owner)].filter((other) => other !== owner);
  const canGo =
    supportOf(model, owner, name).level === "noop" &&
    relatives.every((other) => ownDeclarations(other, name).length === 0) &&
    own.every((member) => !decoratedMember(model, member) && !hiddenBy(model, member, new Set(own))) &&
    !uncheckedMentionOf(model, breakdown.contract, name) &&
    filesUsingMember(model, breakdown.contract.declaration, name).length === 0;
  return canGo ? own : [];
}
