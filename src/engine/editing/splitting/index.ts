// Divides a contract into one interface for each capability. Its name stays, for their combination.
import ts from "typescript";
import { breakdownOf, introduces, pendingCapabilities, type Breakdown } from "../../analysis/capabilities/capabilities";
import { oversized } from "../../analysis/capabilities/oversized";
import { coreNameIdeas, Namer } from "../../analysis/topics/naming";
import { contractFor } from "../../analysis/uses/declarations-at";
import { list } from "../../basics/wording";
import {
  ancestryOf,
  contractOf,
  contractsIn,
  isContractDeclaration,
  type Contract,
} from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import type { Draft } from "../drafts/draft";
import type { Edit } from "../edits/edit";
import { chosenBreakdown, type ChosenCapability } from "./chosen";
import { declareOptional } from "./declare-optional";
import { extractInterfaces } from "./extract-interfaces";
import { moveMembers } from "./move-members";

/** A contract stays oversized until its stubs are gone, but is split only once. */
export function isDueForSplit(model: Model, contract: Contract): boolean {
  const breakdown = oversized(model, contract);
  return breakdown !== undefined && pendingCapabilities(model, breakdown).length > 0;
}

export function oversizedIn(model: Model, file: ts.SourceFile): Contract[] {
  return contractsIn(model, file).filter(
    (contract) => contract.declaration.getSourceFile() === file && isDueForSplit(model, contract),
  );
}

export function splitObstacle(model: Model, contract: Contract): Refusal | undefined {
  const { name, declaration } = contract;
  if (!model.canEdit(declaration))
    return new Refusal(`${name} is declared in a file that cannot be edited`, declaration);
  const breakdown = breakdownOf(model, contract);
  if (pendingCapabilities(model, breakdown).length > 0) return undefined;
  const { capabilities } = breakdown;
  if (capabilities.length === 0) {
    return new Refusal(
      `Nothing separates the members of ${name}: no implementer lacks any, and no clients use parts of it apart`,
      declaration,
    );
  }
  if (capabilities.every(({ declared }) => declared && declared !== contract))
    return new Refusal(`${name} is already split into ${list(capabilities.map((c) => c.name))}`, declaration);
  const base = ancestryOf(model, contract).find((other) =>
    capabilities.some(({ members }) => members.some((member) => introduces(model, other, member))),
  );
  return base && base !== contract
    ? new Refusal(`The members that differ come from ${base.name}. Split that instead`, base.declaration)
    : new Refusal(`The members of ${name} form one capability, so a split would not simplify anything`, declaration);
}

/** Splits contracts. One whose members depend on another's split waits for a later step. */
export function split(draft: Draft, nodes: readonly ts.Node[], breakdownFor = breakdownOf): Draft {
  const waiting: ts.Node[] = [];
  const written: Breakdown[] = [];
  const next = draft.step((edit) => {
    const { model } = edit;
    const contracts = nodes
      .map((node) => draft.locate(node))
      .flatMap((node) => (node && isContractDeclaration(node) && contractOf(model, node)) || []);
    const namer = new Namer(model);
    for (const contract of new Set(contracts)) {
      if (splitObstacle(model, contract)) continue;
      const awaitsBase = ancestryOf(model, contract).some(
        (base) => base !== contract && contracts.includes(base) && !splitObstacle(model, base),
      );
      if (awaitsBase) {
        waiting.push(contract.declaration);
        continue;
      }
      const breakdown = namedApart(breakdownFor(model, contract), namer);
      write(edit, breakdown);
      written.push(breakdown);
    }
  });
  return declareOptional(waiting.length > 0 && next !== draft ? split(next, waiting, breakdownFor) : next, written);
}

/** Renames the capabilities whose names another split in the same step has taken. */
function namedApart(breakdown: Breakdown, namer: Namer): Breakdown {
  const { contract, capabilities, coreName } = breakdown;
  const take = (name: string): string =>
    namer.take([name, name + contract.name, contract.name + name], contract.declaration);
  return {
    ...breakdown,
    coreName: namer.take([coreName, ...coreNameIdeas(contract)], contract.declaration),
    capabilities: capabilities.map((one) => (one.declared ? one : { ...one, name: take(one.name) })),
  };
}

export function splitAsChosen(draft: Draft, nodes: readonly ts.Node[], chosen: readonly ChosenCapability[]): Draft {
  const breakdowns = nodes
    .filter(isContractDeclaration)
    .map((node) => chosenBreakdown(draft.model, contractFor(draft.model, node), chosen));
  const next = draft.step((edit) => {
    for (const breakdown of breakdowns) write(edit, breakdown);
  });
  return declareOptional(next, breakdowns);
}

function write(edit: Edit, breakdown: Breakdown): void {
  const { declaration } = breakdown.contract;
  if (ts.isClassLike(declaration)) extractInterfaces(edit, breakdown, declaration);
  else moveMembers(edit, breakdown);
}
