import ts from "typescript";
import { unique } from "../collections";
import { capabilityWith } from "../model/capabilities";
import { membersOf } from "../model/contracts";
import { breakdownsAround } from "../model/families";
import { saysYes } from "../model/flag-links";
import { contractsFulfilledBy, elementsOf, implementersOf, type ImplementerNode } from "../model/implementers";
import type { Model } from "../model/model";
import { removalObstacle } from "../model/removals";
import { ownStubsOf } from "../model/stubs";
import { isNoop, lacks, supportOf } from "../model/support";
import { functionOf } from "../model/symbols";
import { indexOf } from "../syntax/file-index";
import { displayName, memberName, nameNode } from "../syntax/names";
import { describeRule, type Report, type Rule } from "./rule";

export const emptyStub: Rule = {
  ...describeRule("empty-stub"),
  check(model, file) {
    const { types, literals } = indexOf(file);
    const lacking = unique([...literals.values()].flat()).filter((literal) => ownStubsOf(model, literal).length > 0);
    return [...types.filter(ts.isClassLike), ...lacking].flatMap((owner) =>
      elementsOf(owner).flatMap(
        (member) => (functionOf(member) && isNoop(member) && reportOn(model, owner, member)) || [],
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
  if (!contract || !promise || functionOf(promise)) return undefined; // overriding a working member turns it off on purpose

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
  if (capability ? !lacksCapability : !isBare || !worksElsewhere()) return undefined;

  const who = displayName(owner);
  return {
    node: nameNode(member),
    symbol: `${who}.${name}`,
    message: `${who}.${name} does nothing, and is there only because ${contract.name} demands it.${capability ? ` ${who} is not ${capability.name}.` : ""}`,
    related: [{ node: nameNode(promise), message: `${contract.name} demands '${name}' here.` }],
    fixes: hasStubs && !removalObstacle(model, owner) ? ["remove-stubs"] : [],
  };
}
