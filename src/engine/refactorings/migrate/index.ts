import ts from "typescript";
import { breakdownsAround } from "../../analysis/capabilities/families";
import { establishedBreakdown, oversized } from "../../analysis/capabilities/oversized";
import { ownStubsOf, type Stub } from "../../analysis/stubs/stubs";
import { contractAt, implementerAt, stubAround } from "../../analysis/uses/cursor";
import { contractFor } from "../../analysis/uses/declarations-at";
import { unique } from "../../basics/collections";
import { belongsAbstract } from "../../editing/migration/abstract";
import { fieldsWithManyChecks } from "../../editing/migration/costs";
import { dueIn, stubsOfFamily } from "../../editing/migration/family";
import { planSteps } from "../../editing/migration/plan";
import { introducerOf, isSparedNullObject, stubObstacle } from "../../editing/migration/stub-obstacles";
import type { Place, Refactoring } from "../../editing/refactoring-steps/refactoring";
import { splitObstacle } from "../../editing/splitting";
import { contractOf, isContractDeclaration, type Contract } from "../../reading/contracts/contracts";
import { exactModelOf, type Model } from "../../reading/program/model";
import { hasClientsToMigrate } from "./narrow";
import { applyAllSteps, applyFreeSteps, applyStoredPlan, gapsUnder, narrowable } from "./steps";

export const migrate: Refactoring = {
  id: "migrate",
  title: "Migrate to capabilities",
  target: "an interface, an object type alias, a base class, or a stub under one",
  changes: ["stubs", "functions", "conversions", "guards"],
  manual: {
    details:
      "Applies every step of the contract's [plan](migration.md) that is not blocked, as one edit, and lists the stubs that stay with their reasons. That may add run-time checks and change a published API, which it says first; `--safe` applies only the steps that do neither. Where it would remove no stub, narrow no check and weaken no parameter, it writes nothing.",
    example: `
export function rewind(stream: Stream): void {
  stream.seek(0);
}

export function restart(stream: Stream): number {
  if (stream.canSeek) stream.seek(0);
  return stream.read();
}

restart(new Pipe());
`,
    target: "Stream",
  },
  at(model, node, asked) {
    const contract = contractAt(model, node);
    if (!contract) {
      const owner = asked ? implementerAt(node) : undefined;
      const stub = asked ? (stubAround(model, node) ?? (owner && ownStubsOf(model, owner)[0])) : undefined;
      const above = stub && contractAbove(model, stub);
      return above ? [placeOf(model, above)] : [];
    }
    const isDue =
      oversized(model, contract) ??
      (establishedBreakdown(model, contract) && stubsOfFamily(model, contract).length > 0);
    return isDue || asked ? [placeOf(model, contract)] : [];
  },
  everywhere: (model, file) => dueIn(model, file).map((contract) => ({ node: contract.declaration })),
  takesCapabilities: true,
  followsPlan: true,
  hasWork(model, node) {
    const contract = isContractDeclaration(node) && contractFor(model, node);
    return !contract || stubsOfFamily(model, contract).length > 0 || hasClientsToMigrate(model, contract);
  },
  stubsAt: (model, node) => (isContractDeclaration(node) ? stubsOfFamily(model, contractFor(model, node)) : []),
  perform(run, nodes, choices) {
    const { model } = run.draft;
    const contracts = nodes.filter(isContractDeclaration).map((node) => contractFor(model, node));
    if (choices.plan) applyStoredPlan(run, contracts, choices.plan);
    else if (choices.safe) applyFreeSteps(run, contracts, choices.all !== true);
    else if (narrowable(model, contracts).length === 0) applyAllSteps(run, contracts, choices);
    // Splitting, narrowing and retyping would each check the contract's dependents again.
    else run.checkOnce((trial) => applyAllSteps(trial, contracts, choices));
  },
};

/** Whether some stub may be removable. It makes no plan, so it is fast enough for a finding. */
export function canMigrate(model: Model, contract: Contract): boolean {
  return stubsOfFamily(model, contract).some(
    (stub) => !isSparedNullObject(model, stub.owner) && (!stubObstacle(model, stub) || belongsAbstract(model, stub)),
  );
}

/** The contract that requires a stub's member. After a split, that is the combination. */
export function contractAbove(model: Model, stub: Stub): Contract | undefined {
  const root = introducerOf(model, stub.owner, stub.name);
  // A dependency's interface has no plan of its own, so the class that has to implement it stands in.
  if (!root || !model.canEdit(root.declaration))
    return ts.isClassLike(stub.owner) ? contractOf(model, stub.owner) : root;
  const whole = breakdownsAround(model, root).find(({ capabilities }) =>
    capabilities.some(({ declared }) => declared === root),
  );
  return whole?.contract ?? root;
}

function placeOf(model: Model, contract: Contract): Place {
  const stubs = stubsOfFamily(model, contract);
  return {
    node: contract.declaration,
    refusal: stubs.length > 0 || establishedBreakdown(model, contract) ? undefined : splitObstacle(model, contract),
    // Lazy, because menus do not need it and it takes a whole plan.
    get question() {
      const exact = exactModelOf(model);
      const steps = planSteps(exact, gapsUnder(exact, [contractFor(exact, contract.declaration)]));
      const options = unique(steps.flatMap((step) => fieldsWithManyChecks(exact, step)).map(([field]) => field));
      const prompt = "Check a field once, where it gets its value? That check may fail earlier.";
      return options.length > 0 ? { prompt, options, optional: true, otherwise: "No, check at each use" } : undefined;
    },
  };
}
