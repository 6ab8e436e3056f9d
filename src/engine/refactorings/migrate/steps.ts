// The three ways to pick a plan's steps: all, the free ones, and those that a stored plan has on.
import type ts from "typescript";
import type { Choices } from "../../../protocol";
import type { PlanStep, StepAction } from "../../../protocol/plan";
import { membersToDocument } from "../../analysis/notes/review";
import { contractFor } from "../../analysis/uses/declarations-at";
import { groupBy, unique } from "../../basics/collections";
import { plural, quoted } from "../../basics/wording";
import { belongsAbstract } from "../../editing/migration/abstract";
import { applySteps, report, type Applied } from "../../editing/migration/apply";
import { describeStep, fieldsWithManyChecks, growthOf, targetOfContract } from "../../editing/migration/costs";
import { stubsOfFamily } from "../../editing/migration/family";
import { gapOf, type Gap } from "../../editing/migration/gaps";
import { isBlocked, isFree, type Step } from "../../editing/migration/plan";
import { isSparedNullObject } from "../../editing/migration/stub-obstacles";
import { refusalFrom } from "../../editing/refactoring-steps/refusals";
import type { Run } from "../../editing/refactoring-steps/run";
import { writeSupportNotes } from "../../editing/refactoring-steps/support-notes";
import { chosenBreakdown } from "../../editing/splitting/chosen";
import type { Contract } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import { hasClientsToMigrate, narrowClients } from "./narrow";

export function gapsUnder(model: Model, contracts: readonly Contract[]): Gap[] {
  return unique(contracts.flatMap((contract) => stubsOfFamily(model, contract))).map(gapOf);
}

/** The contracts that have no stub to remove, and clients that could ask for less. */
export function narrowable(model: Model, contracts: readonly Contract[]): Contract[] {
  return withoutStubs(model, contracts).filter((contract) => hasClientsToMigrate(model, contract));
}

function withoutStubs(model: Model, contracts: readonly Contract[]): Contract[] {
  return contracts.filter((contract) =>
    stubsOfFamily(model, contract).every(({ owner }) => isSparedNullObject(model, owner)),
  );
}

export function applyAllSteps(run: Run, contracts: readonly Contract[], { capabilities, picked }: Choices): void {
  const { model } = run.draft;
  const [first] = contracts;
  if (!first) return;
  const wrongChoice = capabilities && refusalFrom(() => chosenBreakdown(model, first, capabilities));
  if (wrongChoice) return run.refuse(first.declaration, wrongChoice);
  const gaps = gapsUnder(model, contracts);
  const requests = capabilities?.map((capability) => ({ ...capability, contract: first }));
  const abstract = gaps.flatMap(({ stub }) => (stub && belongsAbstract(model, stub) ? [stub.name] : []));
  const applied = applySteps(run, gaps, {
    requests: requests && [...requests, { contract: first, members: abstract }],
    checkOnEntry: picked,
  });
  finish(
    run,
    contracts,
    applied,
    unique(applied.done.map(({ contract }) => contract)).map((contract) => ({ contract })),
  );
  const planned = new Set(applied.steps.flatMap((step) => [...step.gaps, ...step.remaining]).map(({ stub }) => stub));
  for (const { stub, owner, name } of gaps.filter((gap) => !planned.has(gap.stub)))
    refuse(run, stub?.declaration ?? owner, `'${name}' is in none of the chosen capabilities`);
  for (const step of picked ? [] : applied.done)
    for (const [field, count] of fieldsWithManyChecks(model, step))
      run.notes.add(
        `${field} is checked at ${count} uses. One check where it gets its value could replace them, and may fail earlier. To choose that, pick ${field}.`,
      );

  const stubless = withoutStubs(model, contracts);
  const narrowed = narrowClients(run, capabilities ? stubless : narrowable(model, contracts), capabilities);
  if (contracts.length === 1 && stubless.length > narrowed.length)
    refuse(
      run,
      first.declaration,
      `${first.name} has no stub to remove, no check to narrow and no parameter to weaken`,
    );
}

/** A step that only narrows removes no stub, so it is taken only for a contract that the user has `named`. */
export function applyFreeSteps(run: Run, contracts: readonly Contract[], named: boolean): void {
  const { model } = run.draft;
  const applied = applySteps(run, gapsUnder(model, contracts), {}, isFree);
  finish(
    run,
    contracts,
    applied,
    unique([...contracts, ...applied.steps.map(({ contract }) => contract)]).map((contract) => ({ contract })),
  );
  if (named) narrowClients(run, narrowable(model, contracts), undefined);
  const costly = applied.steps.filter((step) => !isBlocked(step) && !applied.done.includes(step));
  if (costly.length > 0)
    run.notes.add(
      `${plural(costly.length, "step")} would add checks or change the published API, and ${costly.length === 1 ? "was" : "were"} left out. 'ts-capabilities plan' lists the cost of each.`,
    );
}

export function applyStoredPlan(run: Run, contracts: readonly Contract[], plan: readonly PlanStep[]): void {
  const { model } = run.draft;
  const siblingsOf = (contract: Contract): PlanStep[] =>
    plan.filter((step) => step.contract === targetOfContract(contract));
  const wanted = contracts.flatMap((contract) =>
    joinedByName(siblingsOf(contract).filter(({ apply }) => apply)).map((stored) => ({ contract, stored })),
  );
  const ofAction = (...actions: StepAction[]): typeof wanted =>
    wanted.filter(({ stored }) => actions.includes(stored.action));
  const storedAs = (step: Step): PlanStep | undefined =>
    ofAction(step.action).find(
      ({ contract, stored }) =>
        contract === step.contract && stored.members.some((name) => step.members.includes(name)),
    )?.stored;
  const growth = (step: Step): string | undefined => {
    const stored = storedAs(step);
    return stored && growthOf(describeStep(model, step, true), stored, siblingsOf(step.contract));
  };

  run.acceptedFiles = wanted
    .flatMap(({ stored }) => stored.accept)
    .flatMap((id) => /^unseen:[^:]*:([^#]*)$/.exec(id)?.[1] ?? []);
  const requests = ofAction("remove", "abstract").map(({ contract, stored }) => ({ ...stored, contract }));
  const applied = applySteps(run, gapsUnder(model, contracts), { requests }, (step) => !growth(step));
  for (const { contract, stored } of ofAction("remove", "abstract")) {
    const step = applied.steps.find((one) => storedAs(one) === stored);
    const why = !step
      ? `${contract.name} has no such stub of ${quoted(stored.members)} any more`
      : !isBlocked(step) && !applied.done.includes(step) && growth(step);
    const name = stored.name ?? quoted(stored.members);
    if (why) refuse(run, contract.declaration, `The step for ${name} was not applied: ${why}. Make a new plan`);
  }
  finish(
    run,
    contracts,
    applied,
    ofAction("document").map(({ contract, stored }) => ({ contract, members: stored.members })),
  );
  for (const [contract, own] of groupBy(ofAction("narrow"), (one) => one.contract)) {
    const chosen = own.map(({ stored: { name = "", members } }) => ({ name, members }));
    if (narrowClients(run, [contract], chosen).length === 0)
      run.refuse(
        contract.declaration,
        refusalFrom(() => chosenBreakdown(model, contract, chosen)) ??
          new Refusal(`No client of ${contract.name} gains by these capabilities`, contract.declaration),
      );
  }
}

function refuse(run: Run, node: ts.Node, reason: string): void {
  run.refuse(node, new Refusal(reason, node));
}

/** Steps that the user has given one name are one capability. */
function joinedByName(steps: readonly PlanStep[]): PlanStep[] {
  return [...groupBy(steps, (step) => (step.action === "remove" ? (step.name ?? step) : step)).values()].map((same) =>
    same.reduce((a, b) => ({
      ...a,
      members: [...a.members, ...b.members],
      accept: [...a.accept, ...b.accept],
      checkOnEntry: [...(a.checkOnEntry ?? []), ...(b.checkOnEntry ?? [])],
    })),
  );
}

/** Records what was applied, and writes the notes of the stubs that are left. Notes that are there are made true in any case. */
function finish(
  run: Run,
  contracts: readonly Contract[],
  applied: Applied,
  notes: readonly { contract: Contract; members?: readonly string[] }[],
): void {
  const { model } = run.draft;
  report(run, applied, (closed) => {
    const stubs = new Set(closed.map(({ stub }) => stub));
    return contracts
      .filter((contract) => stubsOfFamily(model, contract).some((stub) => stubs.has(stub)))
      .map(({ declaration }) => declaration);
  });
  const all = [...notes, ...applied.done.map(({ contract }) => ({ contract, members: [] }))];
  const drafted = run.draft.step((edit) => {
    for (const { contract, members } of all) {
      const located = run.draft.locate(contract.declaration);
      if (located && edit.model.canEdit(located)) writeSupportNotes(edit, contractFor(edit.model, located), members);
    }
  });
  const documented = unique(notes.map(({ contract }) => contract.declaration)).filter(
    (node) => membersToDocument(model, contractFor(model, node)).length > 0,
  );
  const [first = all[0]?.contract.declaration] = documented;
  if (first && drafted !== run.draft && run.attempt([first], () => drafted).length > 0)
    run.adopt(run.draft, documented.slice(1));
}
