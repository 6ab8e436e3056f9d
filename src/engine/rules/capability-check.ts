import { liesAbout } from "../analysis/capabilities/flag-lies";
import { breakdownsSeenIn } from "../analysis/capabilities/seen-in-file";
import { capabilityChecksIn, usesUnder } from "../analysis/uses/capability-checks";
import { isWorthNarrowing } from "../analysis/uses/narrowing";
import { spellingsOf } from "../reading/syntax/file-index";
import { enclosingName } from "../reading/syntax/names";
import { contains } from "../reading/syntax/nodes";
import type { Report, Rule } from "./rule";

export const capabilityCheck: Rule = {
  id: "capability-check",
  code: 990103,
  severity: "hint",
  summary: "A check of a flag or an optional method could narrow the type.",
  advice: "Replace it with a guard, with narrow-check.",
  manual: {
    details: "Also reported for presence checks of a contract with a pile of optional methods.",
    example: `
export function restart(stream: Stream): number {
  if (stream.canSeek) stream.seek(0);
  return stream.read();
}
`,
  },
  check: (model, file) =>
    capabilityChecksIn(model, file, breakdownsSeenIn(model, file))
      .filter(
        (found) => isWorthNarrowing(model, found) && liesAbout(model, found.breakdown, found.capability).length === 0,
      )
      .map((found): Report => {
        const { check, capability } = found;
        const subject = check.subject.getText();
        const name = spellingsOf(file, check.question.member).find(
          (spelling) => contains(check.node, spelling) && !contains(check.subject, spelling),
        );
        const uses = found.optionalCall ? [check.node] : usesUnder(model, found).map(({ node }) => node);
        return {
          node: name ?? check.node,
          symbol: enclosingName(check.node) || subject,
          message: capability.flag
            ? `The compiler does not know that '${capability.flag.name}' protects this use of '${subject}'. Narrow it to ${capability.name}, so that the check cannot be forgotten.`
            : `This tests whether '${subject}' is ${capability.name}. A guard would name that, and narrow the type.`,
          related: uses.map((node) => ({ node, message: `${capability.name} is used here.` })),
          fixes: ["narrow-check"],
        };
      }),
};
