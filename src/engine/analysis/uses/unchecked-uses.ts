import ts from "typescript";
import { uniqueBy } from "../../basics/collections";
import { contractsOfType } from "../../reading/contracts/contracts";
import type { Implementer } from "../../reading/contracts/implementers";
import { presentTypeOf } from "../../reading/program/declared-types";
import { kept } from "../../reading/program/kept";
import { cached, type Model } from "../../reading/program/model";
import { isField, isRead, referencesToAny, writesTo } from "../../reading/program/references";
import { declarationOf, isExported } from "../../reading/program/symbols";
import { spellingsOf } from "../../reading/syntax/file-index";
import { accessName, accessNameNode, isAccess, memberName, type Access } from "../../reading/syntax/names";
import { descendants, enclosingFunction, isSelf, unwrap, valueParameters } from "../../reading/syntax/nodes";
import { capabilityWith, type Breakdown, type Capability } from "../capabilities/capabilities";
import { breakdownsAround } from "../capabilities/families";
import { establishedBreakdown } from "../capabilities/oversized";
import { breakdownsSeenIn } from "../capabilities/seen-in-file";
import { checkOn, type Check } from "../flags/checks";
import { branchesTo, knownAt, mentionsValue } from "../flags/known-at-use";
import { callersOf } from "../flow/flow";
import { filtersBehind } from "../flow/type-origins";
import { isExpected, mayThrow } from "../stubs/expected-failures";
import { concreteLacking } from "../support/all-implementers";
import { mayArriveAt } from "./arrivals";
import { asksAbout } from "./capability-checks";

/** A use, through the whole contract's type, of a member that some implementer stubs, with no check before it. */
export interface UncheckedUse {
  readonly access: Access;
  readonly breakdown: Breakdown;
  readonly capability: Capability;
  readonly lackedBy: readonly Implementer[];
}

export const uncheckedUseAt = cached((model, access: Access): UncheckedUse | undefined => {
  const subject = unwrap(access.expression);
  if (isSelf(subject)) return undefined;
  const name = accessName(access);
  for (const contract of contractsOfType(model, presentTypeOf(model, subject))) {
    const breakdown = establishedBreakdown(model, contract);
    const capability = breakdown && capabilityWith(breakdown, name);
    if (!breakdown || !capability || capability.optional) continue;
    // A client that is typed as the capability has asked for it already.
    if (capability.declared === contract || !breakdownsAround(model, contract).includes(breakdown)) continue;
    const lackedBy = concreteLacking(model, contract, name);
    if (lackedBy.length > 0 && !isChecked(model, subject, capability, 0) && !isExpected(access))
      return { access, breakdown, capability, lackedBy };
  }
  return undefined;
});

/** The first unchecked use of each capability of each value in each function. One check fixes the rest. */
export function uncheckedUsesIn(model: Model, file: ts.SourceFile): UncheckedUse[] {
  const stubbed = breakdownsSeenIn(model, file).filter(
    ({ evidence }) => evidence === "stubs" || evidence === "declared",
  );
  const names = new Set(stubbed.flatMap(({ capabilities }) => capabilities.flatMap(({ members }) => members)));
  const uses = [...names]
    .flatMap((name) => spellingsOf(file, name))
    .sort((a, b) => a.pos - b.pos)
    .flatMap(
      (name) =>
        (isAccess(name.parent) && accessNameNode(name.parent) === name && uncheckedUseAt(model, name.parent)) || [],
    )
    .map((use) => ({
      ...use,
      lackedBy: mayArriveAt(model, use.breakdown.contract, use.lackedBy, unwrap(use.access.expression)),
    }))
    .filter(({ lackedBy }) => lackedBy.length > 0);
  const keyOf = ({ access, capability }: UncheckedUse): string =>
    `${enclosingFunction(access)?.pos} ${access.expression.getText()} ${capability.name}`;
  return uniqueBy(uses, keyOf);
}

/** Ends recursion. A check that is more calls away protects nobody who reads the code. */
const deepest = 4;

/** Whether the capability was checked here, by every caller, or by the constructor that stored the value. */
function isChecked(model: Model, subject: ts.Expression, capability: Capability, depth: number): boolean {
  const { answers, narrowed, passedTo } = knownAt(model, subject);
  const filtered = filtersBehind(model, subject).flatMap((filter) => knownAt(model, filter).answers);
  const saidYes = [...answers, ...filtered].some(
    ({ check, yes }) => asksAbout(capability, check) && yes !== capability.flag?.negative,
  );
  if (saidYes || capability.members.every((member) => narrowed.has(member))) return true;
  const byHelper = (test: ts.Expression): boolean =>
    descendants(test, ts.isCallExpression).some((call) =>
      call.arguments.some((argument) => mentionsValue(model, argument, subject)),
    );
  if (branchesTo(model, subject).some(({ test }) => byHelper(test)) || passedTo.some((call) => mayThrow(model, call)))
    return true;

  const declaration = depth < deepest ? declarationOf(model, subject) : undefined;
  if (!declaration) return false;
  if (isField(declaration)) {
    const given = writesTo(model, declaration).flatMap(({ parent }) =>
      ts.isBinaryExpression(parent) ? [unwrap(parent.right)] : [],
    );
    return (
      checksInConstructors(model, declaration).some((check) => asksAbout(capability, check)) ||
      (given.length > 0 && given.every((value) => isChecked(model, value, capability, depth + 1)))
    );
  }
  if (!ts.isParameter(declaration) || isExported(model, declaration)) return false;
  const index = valueParameters(declaration.parent).indexOf(declaration);
  const given = callersOf(model, declaration.parent).calls.flatMap((call) => call.arguments?.[index] ?? []);
  return given.length > 0 && given.every((value) => isChecked(model, unwrap(value), capability, depth + 1));
}

const checksInConstructors = kept((model, field: ts.Declaration): Check[] =>
  referencesToAny(model, [memberName(field) ?? ""], new Set([field]), {
    prefilter: (reference) => ts.findAncestor(reference, ts.isConstructorDeclaration) !== undefined,
  })
    .filter(isRead)
    .flatMap((read) => checkOn(model, read) ?? []),
);
