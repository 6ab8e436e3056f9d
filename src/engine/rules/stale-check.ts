import { breakdownsSeenIn } from "../analysis/capabilities/seen-in-file";
import { accessesIn } from "../analysis/flags/accesses";
import { staleUse, type StaleUse } from "../analysis/uses/stale-uses";
import { uniqueBy } from "../basics/collections";
import { refusalFrom } from "../editing/refactoring-steps/refusals";
import type { Model } from "../reading/program/model";
import { accessName, accessNameNode, enclosingName } from "../reading/syntax/names";
import { unwrap } from "../reading/syntax/nodes";
import { checkFor } from "../refactorings/check-first";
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
            .flatMap((use) => staleUse(model, breakdown, capability, use) ?? [])
            .map((stale) => reportStaleUse(model, stale)),
        ),
    );
    const ordered = reports.sort((a, b) => a.node.pos - b.node.pos);
    return uniqueBy(ordered, ({ related }) => related[0]?.node);
  },
};

function reportStaleUse(model: Model, { use, flag, checked, call, implementer, assignment }: StaleUse): Report {
  return {
    node: accessNameNode(use),
    symbol: enclosingName(use) || unwrap(use.expression).getText(),
    message: `'${flag.name}' was checked before '${accessName(call)}', which turns it off in ${implementer}. Check it again, or use '${accessName(use)}' first.`,
    related: [
      { node: checked.at, message: `'${flag.name}' is checked here.` },
      { node: accessNameNode(call), message: `'${accessName(call)}' is called here.` },
      ...(assignment ? [{ node: assignment, message: `${implementer} turns '${flag.name}' off here.` }] : []),
    ],
    fixes: refusalFrom(() => checkFor(model, use)) ? [] : ["check-first"],
  };
}
