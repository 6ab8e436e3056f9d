import ts from "typescript";
import { capabilityWith } from "../analysis/capabilities/capabilities";
import { breakdownsAround } from "../analysis/capabilities/families";
import { saysYes } from "../analysis/flags/flag-links";
import { stubOf, stubsIn } from "../analysis/stubs/stubs";
import { implementersOf } from "../analysis/support/all-implementers";
import { isNoop, lacks, logsUnsupported, supportOf } from "../analysis/support/support";
import { isTemplate } from "../analysis/support/templates";
import { droppingWrappersIn } from "../analysis/uses/dropped-members";
import { unique } from "../basics/collections";
import { removalObstacle } from "../editing/migration/stub-obstacles";
import { contractOfClass, membersOf } from "../reading/contracts/contracts";
import {
  classesImplementing,
  contractsFulfilledBy,
  elementsOf,
  overridesOf,
  type ImplementerNode,
} from "../reading/contracts/implementers";
import type { Model } from "../reading/program/model";
import { functionOf } from "../reading/program/symbols";
import { indexOf } from "../reading/syntax/file-index";
import { displayName, memberName, nameNode } from "../reading/syntax/names";
import type { Report, Rule } from "./rule";

export const emptyStub: Rule = {
  id: "empty-stub",
  code: 990109,
  severity: "hint",
  summary: "A member does nothing, and is there only because a contract demands it.",
  advice: "Split the contract, and declare only the capabilities that the class has.",
  manual: {
    details:
      'Members for which doing nothing is a fine answer, such as `close` or an event handler, are reported only as part of a capability that the class lacks. One that logs "not supported" and returns an empty value is info, since its callers go on as if it had worked. That holds for a base class\'s default too.',
    example: `
export class Counter implements Stream {
  readonly canSeek = false;
  read(): number {
    return 2;
  }
  seek(): void {}
}
`,
  },
  check(model, file) {
    const { types } = indexOf(file);
    const lacking = unique(stubsIn(model, file).map(({ owner }) => owner)).filter(ts.isObjectLiteralExpression);
    const dropped = droppingWrappersIn(model, file).flatMap(({ drops }) => drops.map(({ declaration }) => declaration));
    return [...types.filter(ts.isClassLike), ...lacking].flatMap((owner) =>
      elementsOf(owner).flatMap(
        (member) =>
          (functionOf(member) &&
            isNoop(member) &&
            !stubOf(model, member) &&
            !dropped.includes(member) &&
            reportOn(model, owner, member)) ||
          [],
      ),
    );
  },
};

/** Doing nothing is a fine way to close, to listen and to visit. */
const mayDoNothing =
  /^(close|dispose|destroy|release|flush|init|initialize|\[Symbol\..*)$|^(on|before|after|visit|enter|exit|handle|did|will)[A-Z]/;

function reportOn(model: Model, owner: ImplementerNode, member: ts.Declaration): Report | undefined {
  const name = memberName(member) ?? "";
  const contracts = contractsFulfilledBy(model, owner).filter(
    (contract) => membersOf(model, contract).get(name)?.optional === false,
  );
  const [contract] = contracts;
  const promise = contract && membersOf(model, contract).get(name)?.declarations[0];
  const logs = logsUnsupported(member);
  if (!contract && logs) return reportDefault(model, owner, member);
  if (!contract || !promise || (functionOf(promise) && !logs)) return undefined; // overriding a working member turns it off on purpose

  const capability = contracts
    .flatMap((base) => breakdownsAround(model, base))
    .map((found) => capabilityWith(found, name))
    .find(Boolean);
  const hasStubs = capability?.members.some((other) => lacks(supportOf(model, owner, other)));
  const lacksCapability = hasStubs || (capability?.flag && saysYes(model, owner, capability.flag) === false);
  const isBare = /^\{\s*\}$/.test(functionOf(member)?.body.getText() ?? "") && !mayDoNothing.test(name);
  const others = (): ImplementerNode[] => implementersOf(model, contract).map(({ node }) => node);
  const worksElsewhere = (): boolean =>
    others().some(
      (node) => supportOf(model, node, name).level === "implemented" && !supportOf(model, node, name).deferred,
    );
  if (!logs && (capability ? !lacksCapability : !isBare || !worksElsewhere())) return undefined;

  const who = displayName(owner);
  return {
    node: nameNode(member),
    symbol: `${who}.${name}`,
    message: `${who}.${name} ${logs ? "only logs that it is not supported" : "does nothing"}, and is there only because ${contract.name} demands it.${capability ? ` ${who} is not ${capability.name}.` : ""}`,
    severity: logs ? "info" : undefined,
    related: [{ node: nameNode(promise), message: `${contract.name} demands '${name}' here.` }],
    fixes: hasStubs && !removalObstacle(model, owner) ? ["remove-stubs"] : [],
  };
}

/** A base class's own default, which some subclass replaces and some object in use is left with. */
function reportDefault(model: Model, owner: ImplementerNode, member: ts.Declaration): Report | undefined {
  const name = memberName(member) ?? "";
  const base = contractOfClass(model, owner);
  const working = overridesOf(model, member).find((override) => !isNoop(override));
  const isLeftWithIt = (node: ImplementerNode): boolean =>
    !isTemplate(model, node) && supportOf(model, node, name).declaration === member;
  if (!base || !working || !classesImplementing(model, base).some(isLeftWithIt)) return undefined;
  return {
    node: nameNode(member),
    symbol: `${base.name}.${name}`,
    message: `${base.name}.${name} only logs that it is not supported, unless a subclass overrides it.`,
    severity: "info",
    related: [{ node: nameNode(working), message: `${displayName(working.parent)} overrides it here.` }],
    fixes: [],
  };
}
