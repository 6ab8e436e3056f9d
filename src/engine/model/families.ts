import ts from "typescript";
import { unique } from "../collections";
import { hasOwnInterface, type Breakdown } from "./capabilities";
import { ancestryOf, contractsOfType, isClass, membersOf, subtypesOf, type Contract } from "./contracts";
import { cached, type Model } from "./model";
import { establishedBreakdown } from "./oversized";

/**
 * The breakdowns that speak of a contract's members: its own, its bases', and, where it is itself a capability or a
 * core, that of the combination.
 */
export const breakdownsAround = cached((model, contract: Contract): Breakdown[] => {
  const own = ancestryOf(model, contract).flatMap((base) => establishedBreakdown(model, base) ?? []);
  if (isClass(contract) || !model.owns(contract.declaration)) return own;
  const combinations = subtypesOf(model, contract)
    .filter((subtype) => isClass(subtype) || [...membersOf(model, subtype).values()].every((member) => !member.own))
    .flatMap((subtype) => establishedBreakdown(model, subtype) ?? [])
    .filter((breakdown) => hasOwnInterface(model, breakdown, contract));
  return unique([...combinations, ...own]);
});

export function breakdownsOfValue(model: Model, value: ts.Node): Breakdown[] {
  const written = model.checker.getTypeAtLocation(value).getNonNullableType();
  const type = model.checker.getBaseConstraintOfType(written) ?? written;
  return unique(contractsOfType(model, type).flatMap((contract) => breakdownsAround(model, contract)));
}
