import type ts from "typescript";
import { breakdownOf, type Breakdown } from "../analysis/capabilities/capabilities";
import { breakdownsAround } from "../analysis/capabilities/families";
import { implementersOf } from "../analysis/support/all-implementers";
import { shownLevelOf, type ShownLevel } from "../analysis/support/support";
import { clientAt, contractAt, implementerAt } from "../analysis/uses/cursor";
import { breakdownOfClient } from "../analysis/uses/width";
import { basesOf, makesPromises, publicMembersOf, type Contract } from "../reading/contracts/contracts";
import { contractsFulfilledBy } from "../reading/contracts/implementers";
import type { Model } from "../reading/program/model";

/** A contract's capabilities and its support table, as plain data. */
export interface Explanation {
  readonly contract: string;
  readonly core: readonly string[];
  readonly capabilities: readonly {
    readonly name: string;
    readonly needsName: boolean;
    readonly members: readonly string[];
    readonly flag: string | null;
  }[];
  readonly implementers: readonly { readonly name: string; readonly support: Readonly<Record<string, ShownLevel>> }[];
}

/** Explains the contract at a node, or that of the implementer or client there. */
export function explain(model: Model, node: ts.Node): Explanation | undefined {
  const breakdown = breakdownAt(model, node);
  if (!breakdown) return undefined;
  const { contract, core, capabilities } = breakdown;
  const members = publicMembersOf(model, contract).map(({ name }) => name);
  return {
    contract: contract.name,
    core,
    capabilities: capabilities.map(({ name, needsName = false, members: own, flag }) => ({
      name,
      needsName,
      members: own,
      flag: flag?.name ?? null,
    })),
    implementers: implementersOf(model, contract).map((implementer) => ({
      name: implementer.name,
      support: Object.fromEntries(members.map((member) => [member, shownLevelOf(model, implementer, member)])),
    })),
  };
}

export function breakdownAt(model: Model, node: ts.Node): Breakdown | undefined {
  const own = contractAt(model, node);
  if (own && (makesPromises(model, own) || basesOf(model, own).length === 0)) return breakdownOf(model, own);
  const client = clientAt(model, node);
  const implementer = implementerAt(node);
  const contracts: readonly Contract[] =
    client?.parts.map(({ contract }) => contract) ?? (implementer ? contractsFulfilledBy(model, implementer) : []);
  const [first] = contracts;
  const known =
    (client && breakdownOfClient(model, client)) ??
    contracts.flatMap((contract) => breakdownsAround(model, contract))[0];
  return known ?? (first && breakdownOf(model, first));
}
