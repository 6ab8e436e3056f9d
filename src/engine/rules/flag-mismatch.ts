import { groupBy, unique } from "../basics/collections";
import { quoted } from "../basics/wording";
import { breakdownsAround } from "../capabilities/families";
import { liesAbout } from "../capabilities/flag-lies";
import { declarationsIn } from "../contracts/implementers";
import { keptOnce } from "../program/kept";
import { contractsOver, projectStubs } from "../support/clues";
import { nameNode } from "../syntax/names";
import { type Report, type Rule } from "./rule";

export const flagMismatch: Rule = {
  id: "flag-mismatch",
  code: 990106,
  severity: "warning",
  summary: "A flag always says yes, and a member of its capability is a stub.",
  advice: "Make the flag say no, or implement the member.",
  manual: {
    details: "No guard is written over a flag that lies, so mend these first.",
    example: `
export const socket: Stream = {
  canSeek: true,
  read: () => 1,
  seek() {
    throw new Error("A socket has no position");
  },
};
`,
  },
  check: (model, file) => mismatches(model).filter(({ node }) => node.getSourceFile() === file),
};

const mismatches = keptOnce((model): Report[] => {
  const contracts = unique(projectStubs(model).flatMap((stub) => contractsOver(model, stub)));
  const reports = unique(contracts.flatMap((contract) => breakdownsAround(model, contract))).flatMap((breakdown) =>
    breakdown.capabilities.flatMap((capability) =>
      liesAbout(model, breakdown, capability).map(({ implementer, stubs }): Report => {
        const { name = "", question } = capability.flag ?? {};
        const [declared] = declarationsIn(model, implementer.node, question?.member ?? "");
        // An inherited flag is true of its own class. The subclass that made it wrong is the one to mend.
        const isOwn =
          declared !== undefined && (declared.parent === implementer.node || declared.parent === stubs[0].owner);
        return {
          node: nameNode(isOwn ? declared : implementer.node),
          symbol: `${implementer.name}.${name}`,
          message: `${implementer.name} says yes with '${name}', but ${quoted(stubs.map((stub) => stub.name))} always ${stubs.length === 1 ? "throws" : "throw"}. Callers that check the flag will crash.`,
          related: stubs.map((stub) => ({
            node: nameNode(stub.declaration),
            message: `'${stub.name}' always throws.`,
          })),
          fixes: [],
        };
      }),
    ),
  );
  const byPlace = [...groupBy(reports, ({ node }) => node).values()];
  return byPlace.flatMap((same) =>
    [...groupBy(same, ({ symbol }) => symbol.slice(symbol.indexOf("."))).values()].flatMap((one) => one.slice(0, 1)),
  );
});
