import {
  basesOf,
  isClass,
  isMethod,
  makesPromises,
  membersOf,
  publicMembersOf,
  subclassesOf,
  subtypesOf,
  type Contract,
  type Member,
} from "../../reading/contracts/contracts";
import { kept } from "../../reading/program/kept";
import { cached, type Model } from "../../reading/program/model";
import { implementersOf } from "../support/all-implementers";
import { hasClues, stubbedContracts, writtenMembersOf } from "../support/clues";
import { hasGaps, lacks, supportOf } from "../support/support";
import { isBag, isHook, isVisitor } from "../topics/bags";
import {
  breakdownOf,
  hasNoops,
  optionalMethodsOf,
  pendingCapabilities,
  supportGroupsOf,
  type Breakdown,
} from "./capabilities";
import { declaredGroups } from "./declared";
import { isOnlyChained, presenceTestsOf } from "./groups-of-optionals";
import { groupsOfPlaceholders } from "./groups-of-placeholders";
import { partitionOf } from "./parts";
import { stubsAsEvidence } from "./stub-evidence";
import { fractionRequiredAfter, usagesOf } from "./usages";

/**
 * The breakdown of a contract that promises more than its implementers give or its clients want. With stubs it stays
 * so until they are gone or silenced, also where nothing is left to split off.
 */
export const oversized = cached((model, contract: Contract): Breakdown | undefined => {
  if (!model.owns(contract.declaration) || !mayHaveCapabilities(model, contract) || isVisitor(model, contract))
    return undefined;
  const breakdown = breakdownOf(model, contract);
  const pending = pendingCapabilities(model, breakdown);
  if (stubsAsEvidence(model, breakdown).length > 0) return breakdown;
  if (pending.length === 0) return undefined;
  const { evidence } = breakdown;
  const isConvincing =
    evidence === "placeholders" ||
    (evidence === "flags" && pending.some(({ flag }) => flag)) ||
    (evidence === "optional" && isPileOfOptionals(model, breakdown)) ||
    (evidence === "parts" && isUsedInParts(model, contract));
  return isConvincing ? breakdown : undefined;
});

/** Cheap tests that most types fail, so that their tables are never built. */
const mayHaveCapabilities = kept((model, contract: Contract): boolean => {
  const written = writtenMembersOf(contract);
  if (stubbedContracts(model).has(contract) && makesPromises(model, contract)) return true;
  if (written.length < 2) return false;
  if (groupsOfPlaceholders(model, contract).length > 0) return true;
  if (
    hasClues(model, contract) &&
    makesPromises(model, contract) &&
    (hasManyOptionals(model, contract) || isUneven(model, contract))
  )
    return true;
  return written.length >= model.options.minMembers && isUsedInParts(model, contract);
});

const isUneven = kept(
  (model, contract: Contract): boolean =>
    (hasGaps(model, contract) || hasNoops(model, contract)) &&
    supportGroupsOf(model, contract).some(({ optional }) => !optional),
);

/** The breakdown of a contract whose capabilities are beyond doubt: it is oversized, or was split already. */
export const establishedBreakdown = cached((model, contract: Contract): Breakdown | undefined => {
  const found = oversized(model, contract);
  if (found) return found;
  const isBare = !isClass(contract) && writtenMembersOf(contract).length === 0 && basesOf(model, contract).length > 1;
  if (!isBare && !hasClues(model, contract)) return undefined;
  const hasOptionalParts = optionalMethodsOf(model, contract).some((name) =>
    subtypesOf(model, contract).some((subtype) => isRequiredBy(model, subtype, name)),
  );
  const isCombination =
    publicMembersOf(model, contract).every((m) => !m.own) && declaredGroups(model, contract).length > 0;
  if (!isCombination && !hasOptionalParts && !(makesPromises(model, contract) && isUneven(model, contract)))
    return undefined;
  const breakdown = breakdownOf(model, contract);
  const hasFlag = breakdown.capabilities.some(({ flag }) => flag);
  if (breakdown.evidence === "declared") {
    const isMostlyInherited =
      publicMembersOf(model, contract).filter(({ own }) => own).length * 2 < publicMembersOf(model, contract).length;
    return hasFlag || (isMostlyInherited && (breakdown.capabilities.length > 1 || hasGaps(model, contract)))
      ? breakdown
      : undefined;
  }
  return hasFlag || breakdown.capabilities.some(({ declared }) => declared) ? breakdown : undefined;
});

function isRequiredBy(model: Model, subtype: Contract, name: string): boolean {
  return !isClass(subtype) && membersOf(model, subtype).get(name)?.optional === false;
}

/** A clear majority: at just over half, one member more or less would make a finding come and go. */
const most = 0.6;

function isLarge(model: Model, contract: Contract): boolean {
  const members = isClass(contract) ? [] : publicMembersOf(model, contract).filter((member) => member.own);
  if (members.length < model.options.minMembers) return false;
  const methods = members.filter((member) => isMethod(model, member) && !member.optional);
  return methods.length >= Math.max(model.options.minMembers, members.length * most);
}

/** Whether most members fall into parts, and the average client would then ask for half of them at most. */
const isUsedInParts = kept((model, contract: Contract): boolean => {
  const parts = isLarge(model, contract) ? partitionOf(model, contract) : undefined;
  if (!parts || parts.unused.length > publicMembersOf(model, contract).length * (1 - most)) return false;
  const usages = usagesOf(model, contract);
  // Clients that use few of the members show only that the other uses are out of sight.
  const used = new Set(usages.flatMap(({ members }) => members));
  return (
    usages.length > 1 &&
    used.size >= publicMembersOf(model, contract).length * most &&
    fractionRequiredAfter(model, contract, parts) <= 0.5
  );
}, "compared");

function optionalFeaturesOf(model: Model, contract: Contract): string[] {
  return optionalMethodsOf(model, contract).filter((name) => !isHook(membersOf(model, contract).get(name) as Member));
}

function hasManyOptionals(model: Model, contract: Contract): boolean {
  const count = optionalFeaturesOf(model, contract).length;
  if (count < model.options.minOptionalMethods || isBag(model, contract)) return false;
  if (subclassesOf(model, contract).length > 0) return true;
  const members = publicMembersOf(model, contract);
  const isMostlyData = members.filter((member) => member.optional && !isMethod(model, member)).length > count;
  return !isMostlyData && members.some((member) => !member.optional && isMethod(model, member));
}

function isPileOfOptionals(model: Model, { contract, capabilities }: Breakdown): boolean {
  const optional = optionalFeaturesOf(model, contract).filter(
    (name) => capabilities.some(({ members }) => members.includes(name)) && !isOnlyChained(model, contract, name),
  );
  if (optional.length < model.options.minOptionalMethods || !hasManyOptionals(model, contract)) return false;
  const tested = optional.filter((name) => presenceTestsOf(model, contract, name).length > 0);
  // The implementers may all be in other packages. Then the tests have to make the case alone.
  return (
    tested.length >= model.options.minOptionalMethods ||
    (tested.length > 0 &&
      implementersOf(model, contract).some(({ node }) => optional.some((name) => !lacks(supportOf(model, node, name)))))
  );
}
