import type ts from "typescript";
import { breakdownsAround } from "../analysis/capabilities/families";
import { liesAbout, type Lie } from "../analysis/capabilities/flag-lies";
import { saysYes } from "../analysis/flags/flag-links";
import type { Flag } from "../analysis/flags/flags";
import { stubsIn, type Stub } from "../analysis/stubs/stubs";
import { contractsOver, projectStubs } from "../analysis/support/clues";
import { isTemplate } from "../analysis/support/templates";
import { presenceTestsPassedBy } from "../analysis/uses/optional-calls";
import { groupBy, unique, uniqueBy } from "../basics/collections";
import { quoted } from "../basics/wording";
import { declarationsIn, isInstantiated } from "../reading/contracts/implementers";
import { kept } from "../reading/program/kept";
import type { Model } from "../reading/program/model";
import { displayName, nameNode } from "../reading/syntax/names";
import { canCorrect } from "../refactorings/correct-flag";
import type { Report, Rule } from "./rule";
import { canRemove } from "./stub-fixes";

export const flagMismatch: Rule = {
  id: "flag-mismatch",
  code: 990106,
  severity: "warning",
  summary: "A flag always says yes, and a member of its capability is a stub.",
  advice: "Implement the member, or make the answer no with correct-flag.",
  manual: {
    details:
      "No guard is written over a flag that lies, so fix these first. A stub of a method lies in the same way where callers check that the method is there, unless all its other methods throw too. A base class that is never instantiated is not reported. It is info where correct-flag cannot change the answer, as where that is computed.",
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
  check: (model, file) => [
    ...mismatches(model).filter(({ node }) => node.getSourceFile() === file),
    ...stubsIn(model, file).flatMap((stub) => reportPresence(model, stub) ?? []),
  ],
};

/** For a method that callers test for, being there is the flag. */
function reportPresence(model: Model, stub: Stub): Report | undefined {
  const tests = unique(presenceTestsPassedBy(model, stub));
  if (tests.length === 0) return undefined;
  const who = displayName(stub.owner);
  const fixes = canCorrect(model, stub.declaration) ? ["correct-flag"] : canRemove(model, stub) ? ["remove-stubs"] : [];
  return {
    node: nameNode(stub.declaration),
    symbol: `${who}.${stub.name}`,
    message: `${who} has '${stub.name}', but it always throws. Callers that check for it will crash.${fixes.length > 0 ? " Leave it out." : ""}`,
    related: tests.map((node) => ({ node, message: `${who} passes this check.` })),
    fixes,
  };
}

/** A base class's answer is for the subclasses that will fill it in. It misleads only where such a class is made. */
function isForSubclasses(model: Model, { implementer: { node }, stubs: [stub] }: Lie, flag: Flag): boolean {
  if (isTemplate(model, node)) return true;
  const inheritsBoth = saysYes(model, stub.owner, flag) === true;
  if (stub.owner !== node && inheritsBoth && stub.unfinished) return true;
  return (stub.owner === node ? stub.kind !== "unsupported" : inheritsBoth) && !isInstantiated(model, node);
}

const mismatches = kept((model): Report[] => {
  const contracts = unique(projectStubs(model).flatMap((stub) => contractsOver(model, stub)));
  const reports = unique(contracts.flatMap((contract) => breakdownsAround(model, contract))).flatMap((breakdown) =>
    breakdown.capabilities.flatMap((capability) =>
      liesAbout(model, breakdown, capability)
        .filter((lie) => capability.flag && !isForSubclasses(model, lie, capability.flag))
        .map(({ implementer, stubs }): Report => {
          const { name = "", question } = capability.flag ?? {};
          const [declared] = declarationsIn(model, implementer.node, question?.member ?? "");
          // An inherited flag is true of its own class. The subclass that made it wrong is the one to fix.
          const isOwn =
            declared !== undefined && (declared.parent === implementer.node || declared.parent === stubs[0].owner);
          const place = isOwn ? declared : (implementer.node as ts.Declaration);
          return {
            node: nameNode(place),
            symbol: `${implementer.name}.${name}`,
            message: `${implementer.name} says yes with '${name}', but ${quoted(stubs.map((stub) => stub.name))} always ${stubs.length === 1 ? "throws" : "throw"}. Callers that check the flag will crash.`,
            related: stubs.map((stub) => ({
              node: nameNode(stub.declaration),
              message: `'${stub.name}' always throws.`,
            })),
            fixes: canCorrect(model, place) ? ["correct-flag"] : [],
          };
        }),
    ),
  );
  const byPlace = [...groupBy(reports, ({ node }) => node).values()];
  return byPlace.flatMap((same) => uniqueBy(same, ({ symbol }) => symbol.slice(symbol.indexOf("."))));
});
