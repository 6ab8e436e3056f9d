import type ts from "typescript";
import { unique } from "../../basics/collections";
import { ancestryOf, contractsOfType, isClass, subtypesOf, type Contract } from "../../reading/contracts/contracts";
import { cached, type Model } from "../../reading/program/model";
import { writtenMembersOf } from "../support/clues";
import {
  breakdownOf,
  capabilityWith,
  hasOwnInterface,
  introduces,
  optionalMethodsOf,
  type Breakdown,
} from "./capabilities";
import { establishedBreakdown, oversized } from "./oversized";

/**
 * The breakdowns that cover a contract's members: its own, its bases', and, where it is itself a capability or a
 * core, that of the combination.
 */
export const breakdownsAround = cached((model, contract: Contract): Breakdown[] => {
  // The contract that introduces a member comes first, since a subtype only repeats its grouping.
  const own = ancestryOf(model, contract)
    .flatMap((base) => establishedBreakdown(model, base) ?? [])
    .reverse();
  if (isClass(contract) || !model.owns(contract.declaration) || oversized(model, contract)) return withoutParts(own);
  const combinations = subtypesOf(model, contract)
    .filter((subtype) => isClass(subtype) || writtenMembersOf(subtype).length === 0)
    .flatMap((subtype) => establishedBreakdown(model, subtype) ?? [])
    .filter((breakdown) => hasOwnInterface(model, breakdown, contract));
  return withoutParts(unique([...combinations, ...own]));
});

/** A capability's own interface has a breakdown too, which knows nothing of its siblings. */
function withoutParts(breakdowns: readonly Breakdown[]): Breakdown[] {
  const isPartOf = (whole: Breakdown, part: Breakdown): boolean =>
    whole !== part && whole.capabilities.some(({ declared }) => declared === part.contract);
  return breakdowns.filter(
    (part) => part.capabilities.length > 1 || !breakdowns.some((whole) => isPartOf(whole, part)),
  );
}

function contractsTyping(model: Model, value: ts.Node): Contract[] {
  const written = model.checker.getTypeAtLocation(value).getNonNullableType();
  const type = model.checker.getBaseConstraintOfType(written) ?? written;
  // A check on a union tells its alternatives apart, which the compiler follows by itself.
  return type.isUnion() ? [] : contractsOfType(model, type);
}

export function breakdownsOfValue(model: Model, value: ts.Node): Breakdown[] {
  return unique(contractsTyping(model, value).flatMap((contract) => breakdownsAround(model, contract)));
}

/** The breakdown in which a value's optional method has a capability, though its contract may be too small for a finding. */
export function breakdownWithOptional(model: Model, value: ts.Node, member: string): Breakdown | undefined {
  const bases = contractsTyping(model, value).flatMap((contract) => ancestryOf(model, contract));
  const owner = bases.find(
    (base) =>
      model.owns(base.declaration) &&
      introduces(model, base, member) &&
      optionalMethodsOf(model, base).includes(member),
  );
  return (
    owner &&
    [...breakdownsOfValue(model, value), breakdownOf(model, owner)].find(
      (found) => capabilityWith(found, member)?.optional,
    )
  );
}
