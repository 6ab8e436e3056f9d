import { pathOf } from "../analysis/flow/needs";
import { wideParametersIn } from "../analysis/uses/width";
import { list, quoted } from "../basics/wording";
import { nameNode, qualifiedName } from "../reading/syntax/names";
import type { Report, Rule } from "./rule";

export const wideParameter: Rule = {
  id: "wide-parameter",
  code: 990104,
  severity: "hint",
  summary: "A parameter needs fewer capabilities than it asks for.",
  advice: "Ask for less, with intersection-parameter.",
  manual: {
    details: "Signatures that a contract or a function type dictates are left alone.",
    example: `
export function first(stream: Stream): number {
  return stream.read();
}
`,
  },
  check: (model, file) =>
    wideParametersIn(model, file).map(({ client, needed, optional, needs }): Report => {
      const required = needed.filter((capability) => !optional.includes(capability)).map(({ name }) => name);
      const what = required.length > 0 ? required.join(" & ") : quoted([...needs.members.keys()]);
      const checked = optional.length > 0 ? `, and ${list(optional.map(({ name }) => name))} under a check` : "";
      return {
        node: nameNode(client.slot),
        symbol: qualifiedName(client.slot),
        message: `'${client.name}' asks for ${client.type.getText()} but needs only ${what}${checked}.`,
        related: [...needs.members].map(([member, reason]) => ({
          node: pathOf(reason).at(-1) ?? reason.node,
          message: `'${member}' is used here.`,
        })),
        fixes: ["intersection-parameter"],
      };
    }),
};
