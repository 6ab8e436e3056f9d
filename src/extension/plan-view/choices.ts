// What a user does on the plan's page, and the choices that come of it.
import type { Plan, ShownStep } from "../../protocol";
import { isChoiceFor, type StepChoice } from "../../protocol/plan";

/** One control has a new value. `step` is a `keyOf`, and `item` the member, doubt or field that the control is for. */
export interface Change {
  readonly kind: "change";
  readonly what: "apply" | "name" | "keeps" | "accept" | "checkOnEntry" | "move";
  readonly step: string;
  readonly item: string;
  readonly value: string | boolean;
}

/** Where a member can move, beside another step. */
export const destinations = { core: "core", own: "own" };

/** The same while a step keeps its first member. */
export function keyOf({ contract, action, members }: ShownStep): string {
  return action === "document" ? `${contract} notes` : `${contract}.${members[0]}`;
}

export function withChange(plan: Plan, choices: readonly StepChoice[], change: Change): readonly StepChoice[] {
  const { what, item, value } = change;
  const stepAt = (key: unknown): ShownStep | undefined => plan.steps.find((one) => keyOf(one) === key);
  const step = stepAt(change.step);
  if (what === "move") {
    const contract = step?.contract ?? plan.target;
    const without = (members: readonly string[]): string[] => members.filter((name) => name !== item);
    const left = (step ? updated(choices, step, () => ({ name: step.name })) : choices)
      .map((one) =>
        one.contract === contract && one.action !== "document" ? { ...one, members: without(one.members) } : one,
      )
      .filter(({ members }) => members.length > 0);
    const target = stepAt(value);
    if (target)
      return updated(left, target, ({ members }) => ({ name: target.name, members: [...without(members), item] }));
    // A member that the plan wants to move would come back, so it stays behind as a step that is off.
    const own = { contract, action: step?.action ?? "narrow", members: [item] };
    return [...left, value === destinations.own ? own : { ...own, apply: false }];
  }
  if (!step) return choices;
  if (what === "apply") return updated(choices, step, () => ({ apply: value === true }));
  if (what === "keeps")
    return plan.steps
      .filter(({ contract, action }) => contract === step.contract && action === "remove")
      .reduce((all, one) => updated(all, one, () => ({ keeps: value === true ? "whole" : "core" })), choices);
  if (what !== "name")
    return updated(choices, step, ({ [what]: list = [] }) => ({
      [what]: [...list.filter((one) => one !== item), ...(value === true ? [item] : [])],
    }));

  const name = String(value).trim() || undefined;
  const namesake = plan.steps.find(
    (one) => one !== step && one.contract === step.contract && name && one.name === name,
  );
  if (!namesake) return updated(choices, step, () => ({ name }));
  // Steps with one name are one capability.
  const others = choices.filter((one) => !isChoiceFor(one, step));
  return updated(others, namesake, ({ members, accept = [] }) => ({
    name,
    members: [...members, ...step.members],
    accept: [...accept, ...step.accept],
  }));
}

function updated(
  choices: readonly StepChoice[],
  step: ShownStep,
  change: (choice: StepChoice) => Partial<StepChoice>,
): StepChoice[] {
  const { contract, action, members } = step;
  const known = choices.find((one) => isChoiceFor(one, step));
  const choice = known ?? { contract, action, members };
  return [...choices.filter((one) => one !== known), { ...choice, ...change(choice) }];
}
