import ts from "typescript";
import { unique } from "../collections";
import { breakdownOf, capabilityWith, hasOwnInterface, introduces, optionalMethodsOf, type Breakdown } from "./capabilities";
import { ancestryOf, contractsOfType, isClass, membersOf, subtypesOf, type Contract } from "./contracts";
import { cached, type Model } from "./model";
import { establishedBreakdown, oversized } from "./oversized";

/**
 * The breakdowns that speak of a contract's members: its own, its bases', and, where it is itself a capability or a
 * core, that of the combination.
 */
export const breakdownsAround = cached((model, contract: Contract): Breakdown[] => {
  // The contract that brings a member in has the first word on it, and a subtype only repeats that.
  const own = ancestryOf(model, contract).flatMap((base) => establishedBreakdown(model, base) ?? []).reverse().sort((a, b) => Number(isOnePart(a)) - Number(isOnePart(b)));
  if (isClass(contract) || !model.owns(contract.declaration) || oversized(model, contract)) return own;
  const combinations = subtypesOf(model, contract)
    .filter((subtype) => isClass(subtype) || [...membersOf(model, subtype).values()].every((member) => !member.own))
    .flatMap((subtype) => establishedBreakdown(model, subtype) ?? [])
    .filter((breakdown) => hasOwnInterface(model, breakdown, contract));
  return unique([...combinations, ...own]);
});

/** Whether a breakdown is that of a capability's own interface, which knows nothing of its siblings. */
function isOnePart({ contract, capabilities }: Breakdown): boolean {
  return capabilities.some(({ declared }) => declared === contract);
}

function contractsOfValue(model: Model, value: ts.Node): Contract[] {
  const written = model.checker.getTypeAtLocation(value).getNonNullableType();
  return contractsOfType(model, model.checker.getBaseConstraintOfType(written) ?? written);
}

export function breakdownsOfValue(model: Model, value: ts.Node): Breakdown[] {
  return unique(contractsOfValue(model, value).flatMap((contract) => breakdownsAround(model, contract)));
}

/** The breakdown in which a value's optional method has a capability, though its contract may be too small for a finding. */
export function breakdownWithOptional(model: Model, value: ts.Node, member: string): Breakdown | undefined {
  const bases = contractsOfValue(model, value).flatMap((contract) => ancestryOf(model, contract));
  const owner = bases.find((base) => model.owns(base.declaration) && introduces(model, base, member) && optionalMethodsOf(model, base).includes(member));
  return owner && [...breakdownsOfValue(model, value), breakdownOf(model, owner)].find((found) => capabilityWith(found, member)?.optional);
}
