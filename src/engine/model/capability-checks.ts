import ts from "typescript";
import { isTested } from "../syntax/branches";
import { spellingsOf } from "../syntax/file-index";
import { accessName, accessNameNode, displayName, isAccess, lastName, type Access } from "../syntax/names";
import { callOf, contains, enclosingFunction, hasModifier, isThis, unwrap, walk, wrapped } from "../syntax/nodes";
import { capabilityWith, type Breakdown, type Capability } from "./capabilities";
import { checkInPattern, checkOn, checksIn, question, type Check } from "./checks";
import { clientIn } from "./clients";
import { constantOf } from "./constants";
import { factsAt, isSameValue, type Answer } from "./facts";
import { breakdownsOfValue, breakdownWithOptional } from "./families";
import { isBoolean } from "./flags";
import { stepsOfExpression } from "./flow";
import { cached, type Model } from "./model";
import { needsOf } from "./needs";
import { writesTo } from "./references";
import { declarationAt, isConst } from "./symbols";
import { partialLookalike } from "./lookalikes";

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
    .filter(
      (spelling) => flags.has(spelling.text) || !isAccess(spelling.parent) || isPresenceTest(model, spelling.parent),
    )
    .flatMap((spelling) => capabilityCheckNamedBy(model, spelling) ?? [])
    .filter(({ breakdown }) => breakdowns.includes(breakdown));
}

/** Syntax alone tells a test for a method from a plain use of it, which spares the checker most mentions. */
function isPresenceTest(model: Model, access: Access): boolean {
  const call = callOf(access);
  return call
    ? call.questionDotToken !== undefined
    : isTested(access) || checkOn(model, access.expression)?.compares === true;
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
      const answer = factsAt(model, node).answers.find(({ at }) => at === check.node);
      if (answer) found.push({ mention: node, answer });
      return false;
    });
    return found;
  },
);

export function meansYes({ capability }: CapabilityCheck, answer: Answer): boolean {
  return answer.yes !== (capability.flag?.negative ?? false);
}

/** The uses of the capability that a check protects. */
export const usesUnder = cached(
  (model, found: CapabilityCheck): { mention: ts.Expression; answer: Answer; node: ts.Node }[] => {
    const { members } = found.capability;
    return mentionsAfter(model, found).flatMap(({ mention, answer }) => {
      const step = stepsOfExpression(model, mention).find((next) => {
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

/** Whether the compiler would carry a guard's narrowing from the check to this mention. */
export function narrowingReaches(model: Model, answer: Answer, mention: ts.Expression): boolean {
  const subject = unwrap(answer.check.subject);
  const declaration = declarationAt(model, isAccess(subject) ? accessNameNode(subject) : subject);
  const writes = declaration ? writesTo(model, declaration) : [];
  const isConstant =
    ts.isIdentifier(subject) &&
    declaration !== undefined &&
    (isConst(declaration) || (ts.isParameter(declaration) && writes.length === 0));
  if (enclosingFunction(answer.at) !== enclosingFunction(mention)) {
    const hoisted = ts.findAncestor(mention, (node) =>
      contains(node, answer.at) ? "quit" : ts.isFunctionDeclaration(node) || ts.isClassLike(node),
    );
    if (!isConstant || hoisted) return false;
  }
  const alias = ts.findAncestor(answer.at, (node) => (ts.isStatement(node) ? "quit" : ts.isVariableDeclaration(node)));
  if (alias && !contains(alias, mention)) {
    const isReadonly = declaration !== undefined && hasModifier(declaration, ts.SyntaxKind.ReadonlyKeyword);
    return !(alias as ts.VariableDeclaration).type && (isConstant || isReadonly);
  }
  return !writes.some(
    (write) =>
      write.getSourceFile() === mention.getSourceFile() && answer.at.end <= write.pos && write.end <= mention.pos,
  );
}

/** Why a check cannot become a call of a guard with the same meaning. */
export const narrowingObstacle = cached((model, found: CapabilityCheck): string | undefined => {
  const { check, capability, optionalCall } = found;
  const subject = check.subject.getText();
  if (!model.canEdit(check.node)) return "The check is in a file that cannot be edited";
  if (!isStable(check.subject))
    return `'${subject}' is evaluated anew each time, so it cannot be narrowed. Store it in a const first`;
  const isReadTwice = optionalCall || ts.isBindingElement(check.node) || isOptionalChain(check);
  if (isReadTwice && readsGetter(model, check.subject))
    return `'${subject}' runs a getter, which narrowing would run once more`;
  const partial = capability.optional && partialLookalike(model, found.breakdown, capability, check.question.member);
  if (partial)
    return `${displayName(partial.node)} has '${check.question.member}' but not '${partial.missing}', so a guard for ${capability.name} would pass it over`;
  if (optionalCall)
    return ts.isOptionalChain(wrapped(check.node as ts.Expression).parent)
      ? "The call is part of a longer optional chain"
      : undefined;

  if (isRepeated(model, found))
    return `It asks again inside another check of ${capability.name}, where the type is already narrowed`;
  return capability.flag && !keepsValue(model, check)
    ? "Its value is not just true or false, so a guard would change it"
    : undefined;
});

export function isRepeated(model: Model, found: CapabilityCheck): boolean {
  return factsAt(model, found.check.subject).answers.some(
    (earlier) => asksAbout(found.capability, earlier.check) && meansYes(found, earlier),
  );
}

export function asksAbout({ flag, optional, members }: Capability, { question: asked }: Check): boolean {
  return flag ? flag.question.key === asked.key : optional && members.includes(asked.key);
}

export function isOptionalChain({ subject }: Check): boolean {
  return ts.isOptionalChain(wrapped(subject).parent);
}

/** Whether an expression is a name or a path of properties, which is all that the compiler narrows. */
export function isStable(subject: ts.Expression): boolean {
  const node = unwrap(subject);
  if (ts.findAncestor(node, (n) => (n === subject.parent ? "quit" : ts.isAssertionExpression(n)))) return false;
  if (ts.isElementAccessExpression(node))
    return (
      (ts.isLiteralExpression(node.argumentExpression) || ts.isIdentifier(node.argumentExpression)) &&
      isStable(node.expression)
    );
  return ts.isPropertyAccessExpression(node) ? isStable(node.expression) : ts.isIdentifier(node) || isThis(node);
}

function readsGetter(model: Model, subject: ts.Expression): boolean {
  const node = unwrap(subject);
  const declaration = isAccess(node) && declarationAt(model, accessNameNode(node));
  return isAccess(node) && ((declaration && ts.isAccessor(declaration)) || readsGetter(model, node.expression));
}

/** A flag that may be undefined has three answers, and a mask many. A guard has two. */
function keepsValue(model: Model, check: Check): boolean {
  const { node, question: asked } = check;
  if (!check.compares) return isTested(node) || isBoolean(model.checker.getTypeAtLocation(node));
  if (asked.mask !== undefined || !ts.isBinaryExpression(node)) return true;
  const [read, other] = contains(node.left, check.subject) ? [node.left, node.right] : [node.right, node.left];
  const value = constantOf(model, other);
  const declared = isAccess(read) && model.checker.getSymbolAtLocation(accessNameNode(read));
  const type = declared ? model.checker.getTypeOfSymbol(declared) : model.checker.getTypeAtLocation(read);
  return value === true || (value === false && isBoolean(type));
}

/** Whether turning the check into a guard would let the compiler check something that it cannot today. */
export function isWorthNarrowing(model: Model, found: CapabilityCheck): boolean {
  if (narrowingObstacle(model, found)) return false;
  return (
    found.optionalCall ||
    usesUnder(model, found).some(({ answer, mention }) => narrowingReaches(model, answer, mention))
  );
}
