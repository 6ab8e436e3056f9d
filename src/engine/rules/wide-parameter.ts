import { list, quoted } from "../basics/wording";
import { pathOf } from "../flow/needs";
import { nameNode, qualifiedName } from "../syntax/names";
import { wideParametersIn } from "../uses/width";
import { describeRule, type Report, type Rule } from "./rule";

export const wideParameter: Rule = {
  ...describeRule("wide-parameter"),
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
