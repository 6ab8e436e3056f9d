// The plan of a migration, as hosts show and store it.
import type ts from "typescript";
import type { PlanStep } from "../../protocol/plan";
import { groupBy, unique } from "../basics/collections";
import { pendingCapabilities } from "../capabilities/capabilities";
import { isContractDeclaration } from "../contracts/contracts";
import { describeStep } from "../migration/costs";
import { isFree, planSteps, type Step } from "../migration/plan";
import { canDocument } from "../notes/review";
import { exactModelOf, type Model } from "../program/model";
import { neededPartOf } from "../refactorings/migrate/narrow";
import { gapsUnder, narrowable } from "../refactorings/migrate/steps";
import { contractFor } from "../uses/declarations-at";

/** The free steps are on, and the stubs that they leave are documented. `named` says that the user picked the contracts. */
export function planOf(given: Model, nodes: readonly ts.Node[], named: boolean): PlanStep[] {
  const model = exactModelOf(given);
  const contracts = nodes.filter(isContractDeclaration).map((node) => contractFor(model, node));
  const steps = planSteps(model, gapsUnder(model, contracts));
  const closed = new Set(steps.filter(isFree).flatMap(({ gaps }) => gaps));
  const open = steps.flatMap((step) =>
    [...step.gaps, ...step.held].flatMap((gap) => (closed.has(gap) ? [] : [{ contract: step.contract, gap }])),
  );
  const plain = { held: [], holds: [], breaks: [] };
  const notes = [...groupBy(open, ({ contract }) => contract)].flatMap(([contract, own]): Step[] => {
    const gaps = own.map(({ gap }) => gap).filter(({ stub }) => stub && canDocument(model, stub));
    return gaps.length > 0
      ? [{ ...plain, contract, action: "document", members: unique(gaps.map(({ name }) => name)), gaps }]
      : [];
  });
  const narrowings = narrowable(model, contracts).flatMap((contract) =>
    pendingCapabilities(model, neededPartOf(model, contract)).map(({ name, needsName, members }): Step => ({
      ...plain,
      contract,
      action: "narrow",
      name,
      needsName,
      members,
      gaps: [],
    })),
  );
  return [
    ...[...steps, ...notes].map((step) => describeStep(model, step, isFree(step))),
    ...narrowings.map((step) => describeStep(model, step, named)),
  ].sort((a, b) => (a.contract === b.contract ? 0 : a.contract < b.contract ? -1 : 1));
}
