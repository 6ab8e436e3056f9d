import { saysYes } from "../analysis/flags/flag-links";
import { supportOf } from "../analysis/support/support";
import { uncheckedCallsIn, type UncheckedCall } from "../analysis/uses/optional-calls";
import { uncheckedUsesIn } from "../analysis/uses/unchecked-uses";
import { list } from "../basics/wording";
import { accessName, accessNameNode, enclosingName, nameNode } from "../reading/syntax/names";
import { guardObstacle } from "../refactorings/add-guard";
import type { Report, Rule } from "./rule";

export const uncheckedCapability: Rule = {
  id: "unchecked-capability",
  code: 990108,
  severity: "hint",
  summary: "A member that some implementer stubs is used with no check.",
  advice: "Check for the capability first, with add-guard, or ask for the capability in the type.",
  manual: {
    details:
      "One finding for each value and capability in a function. It is quiet where every caller checks, or the constructor that stored the value does. It is also quiet where the lacking implementer cannot arrive: every value given is another implementer, a test of its kind comes first, a subclass that is named after it overrides the method, or the code lies in the folder of an implementer that has the member, or in a class that is named after one. Where `strictNullChecks` is off, an unchecked call of an optional method that some implementer lacks is a warning.",
    example: `
export function rewind(stream: Stream): void {
  stream.seek(0);
}
`,
  },
  check: (model, file) => [
    ...uncheckedCallsIn(model, file).map(reportCall),
    ...uncheckedUsesIn(model, file).map((use): Report => {
      const { access, capability, lackedBy } = use;
      const member = accessName(access);
      const { flag } = capability;
      const protects = flag && lackedBy.every(({ node }) => saysYes(model, node, flag) === false);
      const advice = protects ? `Check '${flag.name}' first, or ask` : "Ask";
      return {
        node: accessNameNode(access),
        symbol: enclosingName(access) || access.expression.getText(),
        message: `'${member}' throws in ${list(lackedBy.map(({ name }) => name))}. ${advice} for ${capability.name}.`,
        related: lackedBy.map(({ node, name }) => ({
          node: nameNode(supportOf(model, node, member).declaration ?? node),
          message: `${name}.${member} always throws.`,
        })),
        fixes: guardObstacle(model, use) ? [] : ["add-guard"],
      };
    }),
  ],
};

function reportCall({ access, lackedBy }: UncheckedCall): Report {
  const member = accessName(access);
  return {
    node: accessNameNode(access),
    symbol: enclosingName(access) || access.expression.getText(),
    severity: "warning",
    message: `'${member}' is optional, and ${list(lackedBy.map(({ name }) => name))} ${lackedBy.length === 1 ? "lacks" : "lack"} it. Without strictNullChecks the compiler lets this call through. Check for it first.`,
    related: lackedBy.map(({ node, name }) => ({ node: nameNode(node), message: `${name} has no '${member}'.` })),
    fixes: ["check-first"],
  };
}
