import type ts from "typescript";
import type { Summary } from "../../protocol";
import { list } from "../basics/wording";
import type { Breakdown, Capability } from "../capabilities/capabilities";
import { breakdownsAround } from "../capabilities/families";
import { establishedBreakdown } from "../capabilities/oversized";
import { contractsFulfilledBy, type ImplementerNode } from "../contracts/implementers";
import type { Model } from "../program/model";
import { lacks, supportOf } from "../support/support";
import { displayName } from "../syntax/names";
import { clientAt, contractAt, enclosingImplementer, implementerAt } from "../uses/cursor";
import { usageOf, type Width } from "../uses/width";
import { positionOfName } from "./positions";

/** The capabilities under the cursor: what a contract offers, an implementer has, or a client uses. */
export function summaryAt(model: Model, node: ts.Node): Summary | undefined {
  const client = clientAt(model, node);
  const usage = client && usageOf(model, client);
  if (usage) return ofClient(usage);
  const contract = contractAt(model, node);
  const own = contract && establishedBreakdown(model, contract);
  if (own) return ofContract(own);
  const implementer = implementerAt(node) ?? enclosingImplementer(node);
  const [above] = implementer
    ? contractsFulfilledBy(model, implementer).flatMap((base) => breakdownsAround(model, base))
    : [];
  if (implementer && above) return ofImplementer(model, implementer, above);
  const [whole] = contract ? breakdownsAround(model, contract) : [];
  return whole && ofContract(whole);
}

function summarize(
  kind: Summary["kind"],
  name: string,
  { contract }: Breakdown,
  text: string,
  states: [Capability, string][],
): Summary {
  const capabilities = states.map(([{ name: own, members, flag }, state]) => ({
    name: own,
    members,
    flag: flag?.name ?? null,
    state,
  }));
  return {
    kind,
    name,
    contract: contract.name,
    contractAt: positionOfName(contract.declaration),
    text: `${name}: ${text}`,
    capabilities,
  };
}

function namesOf(capabilities: readonly Capability[]): string {
  return list(
    capabilities.map(({ name }) => name),
    3,
  ).replace(/ and (?!\d)/, ", ");
}

function ofContract(breakdown: Breakdown): Summary {
  const { contract, capabilities } = breakdown;
  return summarize(
    "contract",
    contract.name,
    breakdown,
    namesOf(capabilities),
    capabilities.map((capability) => [capability, "offered"]),
  );
}

function ofImplementer(model: Model, node: ImplementerNode, breakdown: Breakdown): Summary {
  const states = breakdown.capabilities.map((capability): [Capability, string] => {
    const supports = capability.members.map((member) => supportOf(model, node, member));
    return [
      capability,
      supports.some(lacks) ? "lacks" : supports.some(({ level }) => level === "conditional") ? "conditional" : "has",
    ];
  });
  const has = states.filter(([, state]) => state !== "lacks").map(([capability]) => capability);
  const lacking = breakdown.capabilities.filter((capability) => !has.includes(capability));
  const text = [has.length > 0 && `has ${namesOf(has)}`, lacking.length > 0 && `lacks ${namesOf(lacking)}`]
    .filter(Boolean)
    .join(" · ");
  return summarize("implementer", displayName(node), breakdown, text, states);
}

function ofClient({ client, breakdown, asked, needed, optional, needs }: Width): Summary {
  const required = needed.filter((capability) => !optional.includes(capability));
  const uses = required.length > 0 ? `uses ${namesOf(required)}` : "uses only the core";
  const checked = optional.length > 0 ? `, ${namesOf(optional)} if checked` : "";
  const text = `${needs.escape ? "may use all" : uses + checked} · asks for ${client.type.getText()}`;
  const stateOf = (capability: Capability): string =>
    needs.escape
      ? "unknown"
      : required.includes(capability)
        ? "used"
        : optional.includes(capability)
          ? "used under a check"
          : "unused";
  return summarize(
    "client",
    client.name,
    breakdown,
    text,
    asked.map((capability) => [capability, stateOf(capability)]),
  );
}
