import ts from "typescript";
import { groupBy } from "../basics/collections";
import type { Breakdown, Capability } from "../capabilities/capabilities";
import { breakdownsSeenIn } from "../capabilities/seen-in-file";
import { accessesIn } from "../flags/accesses";
import { isSameValue, knownAt } from "../flags/known-at-use";
import { assignmentsOf, saysNoAfter } from "../flags/resets";
import type { Model } from "../program/model";
import { refusalFrom } from "../refactoring-steps/single-target";
import { checkFor } from "../refactorings/check-first";
import { isExpected } from "../stubs/expected-failures";
import { implementersOf } from "../support/all-implementers";
import { accessName, accessNameNode, enclosingName, isAccess, type Access } from "../syntax/names";
import { contains, descendants, enclosingFunction, isAssignment, unwrap } from "../syntax/nodes";
import { asksAbout } from "../uses/capability-checks";
import type { Report, Rule } from "./rule";

export const staleCheck: Rule = {
  id: "stale-check",
  code: 990107,
  severity: "warning",
  summary: "A capability is used after a call that resets the flag which was checked.",
  advice: "Check the flag again with check-first, or use the capability before the call.",
  manual: {
    details:
      "The call must run on every path to the use, and must assign a value that turns the flag off in some implementer. It is info where the result is needed and the earlier check does not say what to do without it.",
    example: `
export class Memory implements Stream {
  canSeek = true;
  read(): number {
    return 1;
  }
  seek(offset: number): void {
    console.log(offset);
  }
  close(): void {
    this.canSeek = false;
  }
}

export function finish(memory: Memory): void {
  if (!memory.canSeek) return;
  memory.close();
  memory.seek(0);
}
`,
  },
  check(model, file) {
    const reports = breakdownsSeenIn(model, file).flatMap((breakdown) =>
      breakdown.capabilities
        .filter(({ flag }) => flag)
        .flatMap((capability) =>
          capability.members
            .flatMap((member) => accessesIn(model, file, breakdown.contract, member))
            .flatMap((use) => staleUse(model, breakdown, capability, use) ?? []),
        ),
    );
    const ordered = reports.sort((a, b) => a.node.pos - b.node.pos);
    return [...groupBy(ordered, ({ related }) => related[0]?.node).values()].flatMap((same) => same.slice(0, 1));
  },
};

function staleUse(model: Model, { contract }: Breakdown, capability: Capability, use: Access): Report | undefined {
  const { flag } = capability;
  const subject = unwrap(use.expression);
  const answers = knownAt(model, subject).answers.filter(
    ({ check, yes }) => asksAbout(capability, check) && yes !== flag?.negative,
  );
  const [checked] = answers.map(({ at }) => at).sort((a, b) => b.end - a.end);
  const scope = enclosingFunction(use) ?? use.getSourceFile();
  if (!flag || !checked || isExpected(use)) return undefined;

  const isBetween = (node: ts.Node): boolean =>
    checked.end <= node.pos && node.end <= use.pos && (enclosingFunction(node) ?? node.getSourceFile()) === scope;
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
    if (!reset) continue;
    return {
      node: accessNameNode(use),
      symbol: enclosingName(use) || subject.getText(),
      message: `'${flag.name}' was checked before '${accessName(reset.call)}', which turns it off in ${name}. Check it again, or use '${accessName(use)}' first.`,
      related: [
        { node: checked, message: `'${flag.name}' is checked here.` },
        { node: accessNameNode(reset.call), message: `'${accessName(reset.call)}' is called here.` },
        ...(reset.at ? [{ node: reset.at, message: `${name} turns '${flag.name}' off here.` }] : []),
      ],
      fixes: refusalFrom(() => checkFor(model, use)) ? [] : ["check-first"],
    };
  }
  return undefined;
}

/** Whether a call is a statement of its own in a block that holds the use. */
function alwaysRunsBefore(callee: Access, use: ts.Node): boolean {
  const outer = ts.isAwaitExpression(callee.parent.parent) ? callee.parent.parent.parent : callee.parent.parent;
  return ts.isExpressionStatement(outer) && "statements" in outer.parent && contains(outer.parent, use);
}
