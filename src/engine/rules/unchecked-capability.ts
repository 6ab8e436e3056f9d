import { list } from "../basics/wording";
import { liesAbout } from "../capabilities/flag-lies";
import { supportOf } from "../support/support";
import { accessName, accessNameNode, enclosingName, nameNode } from "../syntax/names";
import { isGuardable, uncheckedUsesIn } from "../uses/unchecked-uses";
import { type Report, type Rule } from "./rule";

export const uncheckedCapability: Rule = {
  id: "unchecked-capability",
  code: 990108,
  severity: "hint",
  summary: "A member that some implementer stubs is used with no check.",
  advice: "Check the flag first, with add-guard, or ask for the capability in the type.",
  manual: {
    details:
      "One finding for each value and capability in a function. It is quiet where every caller checks, or the constructor that stored the value does. It is also quiet where the lacking implementer cannot arrive: every value given is of another class, a test of its kind comes first, or the code lies in the folder of an implementer that has the member.",
    example: `
export function rewind(stream: Stream): void {
  stream.seek(0);
}
`,
  },
  check: (model, file) =>
    uncheckedUsesIn(model, file).map(({ access, breakdown, capability, lackedBy }): Report => {
      const member = accessName(access);
      const advice = capability.flag ? `Check '${capability.flag.name}' first, or ask` : "Ask";
      const canGuard = capability.flag && isGuardable(access) && liesAbout(model, breakdown, capability).length === 0;
      return {
        node: accessNameNode(access),
        symbol: enclosingName(access) || access.expression.getText(),
        message: `'${member}' throws in ${list(lackedBy.map(({ name }) => name))}. ${advice} for ${capability.name}.`,
        related: lackedBy.map(({ node, name }) => ({
          node: nameNode(supportOf(model, node, member).declaration ?? node),
          message: `${name}.${member} always throws.`,
        })),
        fixes: canGuard ? ["add-guard"] : [],
      };
    }),
};
