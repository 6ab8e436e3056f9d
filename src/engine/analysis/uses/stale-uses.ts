// Uses of a capability after a call that turns off the flag which was checked.
import ts from "typescript";
import type { Model } from "../../reading/program/model";
import { accessName, isAccess, type Access } from "../../reading/syntax/names";
import { contains, descendants, enclosingFunction, isAssignment, unwrap } from "../../reading/syntax/nodes";
import type { Breakdown, Capability } from "../capabilities/capabilities";
import type { Flag } from "../flags/flags";
import { isSameValue, knownAt, type Answer } from "../flags/known-at-use";
import { assignmentsOf, saysNoAfter } from "../flags/resets";
import { isExpected } from "../stubs/expected-failures";
import { implementersOf } from "../support/all-implementers";
import { asksAbout } from "./capability-checks";

export interface StaleUse {
  readonly use: Access;
  readonly flag: Flag;
  /** The last check that said yes. */
  readonly checked: Answer;
  /** What is called in between. */
  readonly call: Access;
  /** The name of an implementer in which that turns the flag off, and where it does. */
  readonly implementer: string;
  readonly assignment: ts.Node | undefined;
}

export function staleUse(
  model: Model,
  { contract }: Breakdown,
  capability: Capability,
  use: Access,
): StaleUse | undefined {
  const { flag } = capability;
  const subject = unwrap(use.expression);
  const answers = knownAt(model, subject).answers.filter(
    ({ check, yes }) => asksAbout(capability, check) && yes !== flag?.negative,
  );
  const [checked] = answers.sort((a, b) => b.at.end - a.at.end);
  const scope = enclosingFunction(use) ?? use.getSourceFile();
  if (!flag || !checked || isExpected(use)) return undefined;

  const isBetween = (node: ts.Node): boolean =>
    checked.at.end <= node.pos && node.end <= use.pos && (enclosingFunction(node) ?? node.getSourceFile()) === scope;
  if (descendants(scope, isAssignment).some((write) => isBetween(write) && isSameValue(model, write.left, subject)))
    return undefined;
  const calls = descendants(scope, ts.isCallExpression).flatMap((call) => {
    const callee = call.expression;
    return isBetween(call) && isAccess(callee) && isSameValue(model, callee.expression, subject) ? [callee] : [];
  });
  for (const { node, name } of calls.length > 0 ? implementersOf(model, contract) : []) {
    let reset: { call: Access; fields: ts.Node[]; at: ts.Node | undefined } | undefined;
    for (const call of calls) {
      const assigned = assignmentsOf(model, node, accessName(call));
      if (saysNoAfter(model, node, flag, assigned)) {
        if (alwaysRunsBefore(call, use))
          reset = { call, fields: [...assigned.keys()], at: [...assigned.values()][0]?.at };
      } else if (reset?.fields.some((field) => assigned.has(field))) reset = undefined;
    }
    if (reset) return { use, flag, checked, call: reset.call, implementer: name, assignment: reset.at };
  }
  return undefined;
}

/** Whether a call is a statement of its own in a block that holds the use. */
function alwaysRunsBefore(callee: Access, use: ts.Node): boolean {
  const outer = ts.isAwaitExpression(callee.parent.parent) ? callee.parent.parent.parent : callee.parent.parent;
  return ts.isExpressionStatement(outer) && "statements" in outer.parent && contains(outer.parent, use);
}
