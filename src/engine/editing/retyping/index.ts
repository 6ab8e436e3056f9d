import { liesAbout } from "../../analysis/capabilities/flag-lies";
import type { CapabilityCheck } from "../../analysis/uses/capability-checks";
import { narrowingObstacle } from "../../analysis/uses/narrowing";
import { unique } from "../../basics/collections";
import { ancestryOf, membersOf, type Contract } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { Refusal, refuseIf } from "../../reading/program/refusal";
import type { Draft } from "../drafts/draft";
import { Edit } from "../edits/edit";
import { isDueForSplit, split } from "../splitting";
import { addGuards } from "./guards";
import { Retyping, type RetypeRequest } from "./retyping";

/**
 * Weakens clients and narrows checks, after adding the splits and guards that they need. Each of those makes a new
 * program, so `ask` is called once for each. `finish` adds to the last step.
 */
export function retype(
  start: Draft,
  ask: (draft: Draft) => RetypeRequest,
  finish?: (edit: Edit, plan: Retyping) => void,
): Draft {
  const survey = new Retyping(new Edit(start.model), ask(start));
  const withTypes = split(
    start,
    contractsToSplit(start.model, survey).map(({ declaration }) => declaration),
  );

  const withGuards = withTypes.step((edit) => {
    const plan = new Retyping(edit, ask(withTypes));
    for (const check of plan.checks) refuseIf(guardingObstacle(edit.model, check));
    addGuards(
      edit,
      plan.checks.filter((check) => !plan.guardFor(check)),
    );
  });

  return withGuards.step((edit) => {
    const plan = new Retyping(edit, ask(withGuards));
    plan.write();
    finish?.(edit, plan);
  });
}

function contractsToSplit(model: Model, plan: Retyping): Contract[] {
  const ofClients = plan.reached.flatMap(({ client, needed }) =>
    client.parts
      .flatMap(({ contract }) => ancestryOf(model, contract))
      .filter(
        (contract) =>
          isDueForSplit(model, contract) &&
          (needed.size === 0 || [...needed].some((name) => membersOf(model, contract).has(name))),
      ),
  );
  return unique([
    ...plan.checks.flatMap(({ breakdown, capability }) => (capability.declared ? [] : [breakdown.contract])),
    ...ofClients,
  ]);
}

/**
 * Why a check cannot become a guard: its form, or a flag that is true for a stub, which would make the guard unsound.
 */
export function guardingObstacle(model: Model, found: CapabilityCheck): Refusal | undefined {
  const refusal = narrowingObstacle(model, found);
  if (refusal) return refusal;
  const [lie] = liesAbout(model, found.breakdown, found.capability);
  if (!lie) return undefined;
  const [{ name, declaration }] = lie.stubs;
  return new Refusal(
    `${lie.implementer.name} says yes with '${found.capability.flag?.name}', yet its '${name}' always throws, so a guard would be unsound`,
    declaration,
  );
}
