// A step's cost in words, and the plan as plain data.
import ts from "typescript";
import type { PlanStep } from "../../../protocol/plan";
import { forwardedBy } from "../../analysis/notes/forwarders";
import { causes } from "../../analysis/proofs/obstacle";
import { groupBy, unique } from "../../basics/collections";
import { list, plural } from "../../basics/wording";
import type { Contract } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { isPrivate } from "../../reading/syntax/declarations";
import { accessNameNode, isAccess, isNamedScope, nameNode, qualifiedName } from "../../reading/syntax/names";
import { nameOfGap } from "./gaps";
import type { Step } from "./plan";
import { checksOf } from "./removal";
import { fieldBehind, fieldName } from "./uses";

/** A check where a field gets its value may fail earlier, so it is offered only if it saves this many. */
const minChecksForEntry = 5;

/** The fields whose checks one check on assignment could replace, each with the number of those. */
export function fieldsWithManyChecks(model: Model, { removal }: Step): [string, number][] {
  const byField = groupBy(removal ? checksOf(removal) : [], ({ value }) => value && fieldBehind(model, value));
  return [...byField].flatMap(([field, own]): [string, number][] =>
    field && own.length >= minChecksForEntry ? [[fieldName(field), own.length]] : [],
  );
}

/** What a reviewer should know beyond a step's counts. */
export function notesOf({ removal, name, needsName }: Step): string[] {
  const forwarders = unique((removal ? checksOf(removal) : []).flatMap(({ node }) => forwarderAround(node) ?? [])).map(
    qualifiedName,
  );
  const one = forwarders.length === 1;
  return [
    ...(forwarders.length > 0
      ? [
          `${list(forwarders, 8)} only ${one ? "forwards" : "forward"} the call to ${name}, so ${one ? "it still throws and is" : "they still throw and are"} no safer than before.`,
        ]
      : []),
    ...(removal && !removal.isDead && needsName
      ? [`No good name was found for ${name}. To choose one, edit it in a plan.`]
      : []),
  ];
}

export function targetOfContract({ declaration }: Contract): string {
  return `${declaration.getSourceFile().fileName}#${qualifiedName(declaration)}`;
}

export function describeStep(model: Model, step: Step, apply: boolean): PlanStep {
  const { contract, action, name, needsName, keeps, members, gaps, obstacles, breaks, removal } = step;
  const checks = removal ? checksOf(removal) : [];
  const placeOf = (node: ts.Node): string => {
    const named = isNamedScope(node) ? nameNode(node) : isAccess(node) ? accessNameNode(node) : node;
    const { line, character } = named.getSourceFile().getLineAndCharacterOfPosition(named.getStart());
    return `${named.getSourceFile().fileName}:${line + 1}:${character + 1}`;
  };
  const fields = fieldsWithManyChecks(model, step).map(
    ([field, count]) =>
      `${field} is checked at ${count} uses. To check it once, where it gets its value, add it to "checkOnEntry". That may fail earlier.`,
  );
  return {
    contract: targetOfContract(contract),
    action,
    apply,
    name: removal?.isDead ? undefined : name,
    needsName: removal?.isDead ? undefined : needsName,
    keeps,
    members: [...members],
    stubs: unique(gaps.map(nameOfGap)),
    checks: checks.map(({ node }) => placeOf(node)),
    checkedMembers: checks.map((need) => need.name),
    breaks: [...breaks],
    errorsChanged: [...(removal?.errorsChanged ?? [])],
    notes: [...notesOf({ ...step, needsName: false }), ...fields],
    obstacles: obstacles.map(({ id, member, obstacle }) => ({
      id,
      cause: causes[obstacle.kind].title,
      member,
      at: placeOf(obstacle.node),
      reason: obstacle.message,
      next: obstacle.user?.next ?? causes[obstacle.kind].next,
      canAccept: obstacle.isDoubt,
    })),
    accept: [],
  };
}

/** How a step's cost has grown since the plan was stored. A member that the user moved here brings its cost along. */
export function growthOf(now: PlanStep, stored: PlanStep, siblings: readonly PlanStep[]): string | undefined {
  const others = siblings.filter((one) => one !== stored);
  const brought = others
    .flatMap(({ checkedMembers = [] }) => checkedMembers)
    .filter((name) => stored.members.includes(name));
  const allowed = stored.checks.length + brought.length + (stored.checkOnEntry?.length ? Infinity : 0);
  if (now.checks.length > allowed)
    return `it now needs ${plural(now.checks.length, "check")}, where the plan has ${allowed}`;
  const isNew =
    (key: "breaks" | "errorsChanged") =>
    (item: string): boolean =>
      !siblings.some((one) => one[key].includes(item));
  const [broken, reworded] = [now.breaks.filter(isNew("breaks")), now.errorsChanged.filter(isNew("errorsChanged"))];
  if (broken.length > 0) return `it now also breaks ${list(broken)}`;
  if (reworded.length > 0) return `it now also rewords the error of ${list(reworded)}`;
  const fresh = now.obstacles.find(
    ({ id, member }) =>
      !siblings.some(({ obstacles }) => obstacles.some((one) => one.id === id)) &&
      !now.stubs.some((stub) => stub.endsWith(`.${member}`)),
  );
  return fresh && `${fresh.reason}, which the plan does not know of`;
}

/** The member around a use, if it only forwards the call. With a check, it still throws for its callers. */
function forwarderAround(use: ts.Node): ts.Declaration | undefined {
  const member = ts.findAncestor(use, ts.isClassElement);
  return member && !isPrivate(member) && forwardedBy(member) === use ? member : undefined;
}
