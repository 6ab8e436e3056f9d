// The plan of a migration, as hosts show and store it.
import type ts from "typescript";
import { isChoiceFor, type PlanStep, type StepChoice } from "../../protocol/plan";
import { pendingCapabilities, type Breakdown } from "../analysis/capabilities/capabilities";
import { canDocument } from "../analysis/notes/review";
import { contractFor } from "../analysis/uses/declarations-at";
import { groupBy, unique } from "../basics/collections";
import { describeStep, targetOfContract } from "../editing/migration/costs";
import { isBlocked, isFree, planSteps, type Step } from "../editing/migration/plan";
import { isContractDeclaration, membersOf, type Contract } from "../reading/contracts/contracts";
import { exactModelOf, type Model } from "../reading/program/model";
import { neededPartOf } from "../refactorings/migrate/narrow";
import { gapsUnder, narrowable } from "../refactorings/migrate/steps";

export interface ChosenStep {
  readonly step: Step;
  readonly apply: boolean;
  readonly choice?: StepChoice;
}

const plain = { gaps: [], remaining: [], obstacles: [], breaks: [] };

/** The free steps are on, and the stubs that they leave are documented. `named` says that the user picked the contracts. */
export function planOf(given: Model, nodes: readonly ts.Node[], named: boolean): PlanStep[] {
  const model = exactModelOf(given);
  const contracts = nodes.filter(isContractDeclaration).map((node) => contractFor(model, node));
  return migrationSteps(model, contracts, named, [])
    .map(({ step, apply }) => describeStep(model, step, apply))
    .sort((a, b) => (a.contract === b.contract ? 0 : a.contract < b.contract ? -1 : 1));
}

/** The same steps, with what the user has chosen in place of what is proposed. */
export function migrationSteps(
  model: Model,
  contracts: readonly Contract[],
  named: boolean,
  choices: readonly StepChoice[],
): ChosenStep[] {
  const gaps = gapsUnder(model, contracts);
  const proposed = planSteps(model, gaps);
  const requests = [...groupBy(proposed, ({ contract }) => contract)].flatMap(([contract, own]) =>
    regrouped(model, contract, own, choices),
  );
  const steps = (choices.length > 0 ? planSteps(model, gaps, { requests }) : proposed).map((step): ChosenStep => {
    const choice = choiceFor(step, choices);
    return { step, choice, apply: !isBlocked(step) && (choice?.apply ?? isFree(step)) };
  });

  const closed = new Set(steps.flatMap(({ step, apply }) => (apply ? step.gaps : [])));
  const open = steps.flatMap(({ step }) =>
    [...step.gaps, ...step.remaining].flatMap((gap) => (closed.has(gap) ? [] : [{ contract: step.contract, gap }])),
  );
  const notes = [...groupBy(open, ({ contract }) => contract)].flatMap(([contract, own]): ChosenStep[] => {
    const left = own.map(({ gap }) => gap).filter(({ stub }) => stub && canDocument(model, stub));
    const members = unique(left.map(({ name }) => name));
    const step: Step = { ...plain, contract, action: "document", members, gaps: left };
    return left.length > 0 ? [{ step, apply: choiceFor(step, choices)?.apply ?? true }] : [];
  });
  const narrowings = narrowable(model, contracts).flatMap((contract) =>
    splitSteps(model, neededPartOf(model, contract), named, choices),
  );
  return [...steps, ...notes, ...narrowings];
}

/** One step for each interface that a split would add. A group that the user has started has no name yet. */
export function splitSteps(
  model: Model,
  breakdown: Breakdown,
  isOn: boolean,
  choices: readonly StepChoice[],
): ChosenStep[] {
  const { contract } = breakdown;
  const proposed = pendingCapabilities(model, breakdown);
  const groups = regrouped(model, contract, proposed, choices);
  const place = ({ members }: Pick<Step, "members">): number => {
    const index = proposed.findIndex((one) => one.members[0] === members[0]);
    return index < 0 ? proposed.length : index;
  };
  return groups
    .sort((a, b) => place(a) - place(b))
    .map(({ members, name, apply = isOn }) => {
      const like = proposed.find((one) => one.members.every((member) => members.includes(member)));
      const naming = name === undefined ? { name: like?.name, needsName: like ? like.needsName : true } : { name };
      const step: Step = { ...plain, ...naming, contract, action: "narrow", members };
      return { step, apply, choice: choiceFor(step, choices) };
    });
}

/** The user's groups, and what is left of the proposed ones. Members that an edit has taken away drop out. */
function regrouped(
  model: Model,
  contract: Contract,
  proposed: readonly Pick<Step, "members">[],
  choices: readonly StepChoice[],
): (Omit<StepChoice, "contract" | "action"> & { contract: Contract })[] {
  const chosen = choices.filter((one) => one.contract === targetOfContract(contract) && one.action !== "document");
  const isOpen = (name: string): boolean => !chosen.some(({ members }) => members.includes(name));
  return [
    ...chosen.map((one) => ({ ...one, members: one.members.filter((name) => membersOf(model, contract).has(name)) })),
    ...proposed.map(({ members }) => ({ members: members.filter(isOpen) })),
  ].flatMap((group) => (group.members.length > 0 ? [{ ...group, contract }] : []));
}

function choiceFor({ contract, action, members }: Step, choices: readonly StepChoice[]): StepChoice | undefined {
  return choices.find((choice) => isChoiceFor(choice, { contract: targetOfContract(contract), action, members }));
}
