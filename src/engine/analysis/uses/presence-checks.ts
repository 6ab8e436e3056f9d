import ts from "typescript";
import { quoted } from "../../basics/wording";
import type { ImplementerNode } from "../../reading/contracts/implementers";
import { cached, type Model } from "../../reading/program/model";
import { functionOf } from "../../reading/program/symbols";
import { atomsOf } from "../../reading/syntax/branches";
import { displayName } from "../../reading/syntax/names";
import { isBinary, isNullish } from "../../reading/syntax/nodes";
import type { Breakdown, Capability } from "../capabilities/capabilities";
import { presenceTestsOf } from "../capabilities/groups-of-optionals";
import { checksIn, conditionAround } from "../flags/checks";
import { isSameValue } from "../flags/known-at-use";
import { unseenValuesOf } from "../proofs/unseen-values";
import { allImplementersOf } from "../support/all-implementers";
import { supportOf } from "../support/support";
import type { CapabilityCheck } from "./capability-checks";

/** The members that a presence guard tests: those of the capability that clients test, or all where they test none. */
export const testedMembersOf = cached((model, { contract }: Breakdown, { members }: Capability): string[] => {
  const tested = members.filter((name) =>
    presenceTestsOf(model, contract, name).some(({ question }) => !question.called),
  );
  return tested.length > 0 ? tested : [...members];
});

/** Why a guard for a capability of optional methods would not answer as this check does. */
export function whyPresenceDiffers(model: Model, found: CapabilityCheck): string | undefined {
  const { check, breakdown, capability } = found;
  const { member } = check.question;
  const tested = testedMembersOf(model, breakdown, capability);
  const here = found.optionalCall ? [member] : membersTestedWith(model, found);
  const extra = tested.filter((name) => !here.includes(name));
  if (extra.length > 0) return `A guard for ${capability.name} also tests ${quoted(extra)}, and this check does not`;

  const implementers = allImplementersOf(model, breakdown.contract).map(({ node }) => node);
  const isAbsent = (node: ImplementerNode, name: string): boolean => supportOf(model, node, name).level === "absent";
  const promised = capability.members.filter((name) => !tested.includes(name));
  const partial = implementers.find((node) => !isAbsent(node, member) && promised.some((name) => isAbsent(node, name)));
  if (partial)
    return `${displayName(partial)} has '${member}' but not all of ${capability.name}, which a guard would promise`;

  // Only these two forms can tell a member that holds no function from one that is not there.
  const operands = ts.isBinaryExpression(check.node) ? [check.node.left, check.node.right] : [];
  const asksKey = isBinary(check.node, ts.SyntaxKind.InKeyword);
  const isStrict = operands.some(isNullish) && /^[!=]==$/.test(check.node.getChildAt(1).getText());
  const emptyHolder = implementers.find((node) => {
    const { level, declaration } = supportOf(model, node, member);
    const isEmpty = level === "absent" && declaration !== undefined;
    return asksKey
      ? isEmpty || mayHoldNothing(model, declaration)
      : isStrict && /\bnull\b/.test(isEmpty ? declaration.getText() : "");
  });
  if (emptyHolder)
    return `${displayName(emptyHolder)} may have '${member}' with no function in it, where a guard would say no`;
  return asksKey ? unseenValuesOf(model, breakdown.contract)?.message : undefined;
}

function mayHoldNothing(model: Model, declaration: ts.Declaration | undefined): boolean {
  const type = declaration && !functionOf(declaration) ? model.checker.getTypeAtLocation(declaration) : undefined;
  return type !== undefined && type !== type.getNonNullableType();
}

/** The members that must all be there for the whole condition around a check to say yes. */
function membersTestedWith(model: Model, { check }: CapabilityCheck): string[] {
  const around = conditionAround(check);
  const others = (around ? atomsOf(around.test, around.truth, () => undefined) : []).flatMap(([atom, value]) =>
    checksIn(model, atom).filter((one) => one.positive === value && isSameValue(model, one.subject, check.subject)),
  );
  return [check, ...others].map(({ question }) => question.key);
}
