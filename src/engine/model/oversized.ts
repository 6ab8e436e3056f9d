import { groupBy } from "../collections";
import { isTested } from "../syntax/branches";
import { wordsOf } from "../wording";
import { checksOfMember } from "./accesses";
import {
  breakdownOf,
  hasNoops,
  introduces,
  optionalMethodsOf,
  pendingCapabilities,
  type Breakdown,
} from "./capabilities";
import { isClass, isMethod, makesPromises, publicMembersOf, type Contract } from "./contracts";
import { declaredGroups } from "./declared";
import { splitByClients, usagesOf } from "./groups-by-clients";
import { lacks } from "./groups-by-support";
import { implementersOf } from "./implementers";
import { cached, type Model } from "./model";
import type { Stub } from "./stubs";
import { hasGaps, supportOf } from "./support";

/** The breakdown of a contract that promises more than its implementers give or its clients want. */
export const oversized = cached((model, contract: Contract): Breakdown | undefined => {
  if (!model.owns(contract.declaration) || !mayHaveCapabilities(model, contract) || isVisitor(model, contract))
    return undefined;
  const breakdown = breakdownOf(model, contract);
  const pending = pendingCapabilities(model, breakdown);
  if (pending.length === 0) return undefined;
  const convincing: Record<Breakdown["basis"], () => boolean> = {
    stubs: () => tellingStubs(model, breakdown).length > 0,
    flags: () => pending.some(({ flag }) => flag),
    optional: () => isPileOfOptionals(model, breakdown),
    clients: () => isUsedInParts(model, contract),
    declared: () => false,
    none: () => false,
  };
  return convincing[breakdown.basis]() ? breakdown : undefined;
});

/** A cheap test that most types fail, so that their tables are never built. */
export const mayHaveCapabilities = cached((model, contract: Contract): boolean => {
  if (!makesPromises(model, contract) || publicMembersOf(model, contract).length < 2) return false;
  if (optionalMethodsOf(model, contract).length >= model.options.minOptionalMethods) return true;
  return isLarge(model, contract) || hasGaps(model, contract) || hasNoops(model, contract);
});

/** The breakdown of a contract whose capabilities are beyond doubt: it is oversized, or was split already. */
export const establishedBreakdown = cached((model, contract: Contract): Breakdown | undefined => {
  const found = oversized(model, contract);
  if (found) return found;
  const isCombination =
    declaredGroups(model, contract).length > 0 && publicMembersOf(model, contract).every((m) => !m.own);
  if (!isCombination && !(makesPromises(model, contract) && hasGaps(model, contract))) return undefined;
  const breakdown = breakdownOf(model, contract);
  const hasFlag = breakdown.capabilities.some(({ flag }) => flag);
  if (breakdown.basis === "declared")
    return breakdown.capabilities.length > 1 || hasFlag || hasGaps(model, contract) ? breakdown : undefined;
  return hasFlag || breakdown.capabilities.some(({ declared }) => declared) ? breakdown : undefined;
});

/** The stubs that show a capability to be missing for good, of members that the contract itself brings in. */
export function tellingStubs(model: Model, breakdown: Breakdown): Stub[] {
  const { contract } = breakdown;
  const implementers = implementersOf(model, contract);
  const names = pendingCapabilities(model, breakdown)
    .flatMap(({ members }) => members)
    .filter((name) => introduces(model, contract, name));
  const stubs = new Set<Stub>();
  for (const name of names) {
    const cells = implementers.map(({ node }) => supportOf(model, node, name));
    const works = cells.some((cell) => !lacks(cell) && !cell.deferred);
    // A base class's default that nothing here overrides is there for other packages, which cannot be seen.
    for (const { stub, deferred } of cells)
      if (stub && !deferred && !stub.planned && (works || stub.kind !== "default")) stubs.add(stub);
  }
  // One "not implemented" is unfinished work. Several in one implementer are a capability that it does not have.
  const byOwner = [...groupBy(stubs, (stub) => stub.owner).values()];
  return byOwner.filter((own) => own.length > 1 || own[0]?.kind !== "todo").flat();
}

function isLarge(model: Model, contract: Contract): boolean {
  const members = publicMembersOf(model, contract).filter((member) => member.own);
  if (isClass(contract) || members.length < model.options.minMembers) return false;
  const methods = members.filter((member) => isMethod(model, member) && !member.optional);
  return methods.length >= Math.max(model.options.minMembers, members.length * 0.6);
}

function isUsedInParts(model: Model, contract: Contract): boolean {
  const split = isLarge(model, contract) ? splitByClients(model, contract) : undefined;
  if (!split) return false;
  const size = publicMembersOf(model, contract).length;
  const solid = split.groups.filter(({ members }) => members.length > 1);
  const grouped = solid.reduce((sum, { members }) => sum + members.length, 0);
  return solid.length > 1 && grouped >= size * 0.6 && split.asked <= 0.5 && usagesOf(model, contract).length >= 2;
}

const hookVerbs = new Set(["on", "before", "after", "will", "did", "handle", "visit", "enter", "exit", "leave"]);

/** Visitors and listeners have a member for each case. Skipping some is how they are meant to be used. */
function isVisitor(model: Model, contract: Contract): boolean {
  const methods = publicMembersOf(model, contract).filter((member) => isMethod(model, member));
  const hooks = methods.filter(({ name }) => hookVerbs.has(wordsOf(name)[0] ?? ""));
  return hooks.length > methods.length * 0.7 || /Visitor$/.test(contract.name);
}

function isPileOfOptionals(model: Model, { contract, capabilities }: Breakdown): boolean {
  const optional = capabilities
    .flatMap(({ members }) => members)
    .filter((name) => !hookVerbs.has(wordsOf(name)[0] ?? ""));
  const members = publicMembersOf(model, contract);
  const hasRequiredMethod = members.some((member) => !member.optional && isMethod(model, member));
  const isBag = members.filter((member) => member.optional && !isMethod(model, member)).length > optional.length;
  if (optional.length < model.options.minOptionalMethods || !hasRequiredMethod || isBag) return false;
  const implemented = implementersOf(model, contract).some(({ node }) =>
    optional.some((name) => !lacks(supportOf(model, node, name))),
  );
  const isChecked = (name: string): boolean =>
    checksOfMember(model, contract, name).some(
      ({ node, compares, question }) => compares || (question.called ? node.getText().includes("?.(") : isTested(node)),
    );
  return implemented && optional.some(isChecked);
}
