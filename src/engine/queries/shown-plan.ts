// One contract's plan, with all that an editor needs to show it and to let the user change it.
import type ts from "typescript";
import type { Plan, PlanRequest, ShownStep } from "../../protocol";
import { positionOfPlace } from "../../protocol/plan";
import { breakdownOf, introduces } from "../analysis/capabilities/capabilities";
import { stubAround } from "../analysis/uses/cursor";
import { contractFor } from "../analysis/uses/declarations-at";
import { describeStep, fieldsWithManyChecks, notesOf, targetOfContract } from "../editing/migration/costs";
import { nameOfGap, signatureOnlyMember, type Gap } from "../editing/migration/gaps";
import { wholeObstacle } from "../editing/migration/keeps";
import { isBlocked, isFree } from "../editing/migration/plan";
import { refusalFrom } from "../editing/refactoring-steps/refusals";
import { chosenBreakdown } from "../editing/splitting/chosen";
import { isContractDeclaration, publicMembersOf, type Contract } from "../reading/contracts/contracts";
import { exactModelOf, type Model } from "../reading/program/model";
import { migrate } from "../refactorings/migrate";
import { breakdownAt } from "./explain";
import { migrationSteps, splitSteps, type ChosenStep } from "./plan";
import { contractPlaceOf, excerptIn, lineIn, positionOfName } from "./positions";

export function planAt(given: Model, node: ts.Node, { goal, choices }: PlanRequest): Plan | undefined {
  const model = exactModelOf(given);
  const migrated = goal === "migrate" ? migrate.at(model, node, true)[0] : undefined;
  const declaration = migrated?.node ?? breakdownAt(model, node)?.contract.declaration;
  if (!declaration || !isContractDeclaration(declaration)) return undefined;
  const contract = contractFor(model, declaration);
  const chosen =
    goal === "migrate"
      ? migrationSteps(model, [contract], true, choices)
      : splitSteps(model, breakdownOf(model, contract), true, choices);

  const isSplit = goal === "split" || chosen.some(({ step }) => step.action === "narrow");
  const canJoin = (name: string): boolean =>
    isSplit ? introduces(model, contract, name) : signatureOnlyMember(model, contract, name) !== undefined;
  const core = publicMembersOf(model, contract)
    .map(({ name }) => name)
    .filter((name) => canJoin(name) && !chosen.some(({ step }) => step.members.includes(name)));
  const steps = chosen.map((one) => shownStep(model, one));
  const stub = stubAround(model, node);
  return {
    ...contractPlaceOf(contract),
    target: targetOfContract(contract),
    steps,
    core,
    problem: splitProblem(model, contract, chosen) ?? (steps.length === 0 ? migrated?.refusal?.message : undefined),
    stub: stub && nameOfGap(stub),
    lines: linesAt(
      model,
      steps.flatMap(({ checks, obstacles }) => [...checks, ...obstacles.flatMap(({ at }) => at ?? [])]),
    ),
  };
}

function shownStep(model: Model, { step, apply, choice }: ChosenStep): ShownStep {
  const { contract, removal, keeps, gaps, remaining } = step;
  const named = (gap: Gap): ShownStep["going"][number] => ({
    name: nameOfGap(gap),
    at: positionOfName(gap.stub?.declaration ?? gap.owner),
  });
  const checkOnEntry = choice?.checkOnEntry ?? [];
  return {
    ...describeStep(model, step, apply),
    // The other notes tell how to edit a stored plan.
    notes: notesOf({ ...step, needsName: false }),
    accept: choice?.accept ?? [],
    checkOnEntry,
    cost: isBlocked(step) ? "blocked" : isFree(step) ? "free" : "costly",
    going: gaps.map(named),
    staying: remaining.map(named),
    fields: [...new Set([...checkOnEntry, ...fieldsWithManyChecks(model, step).map(([field]) => field)])],
    canKeepWhole: keeps === "whole" || (removal !== undefined && !wholeObstacle(model, contract, [removal.move])),
  };
}

function splitProblem(model: Model, contract: Contract, chosen: readonly ChosenStep[]): string | undefined {
  const parts = chosen.flatMap(({ step: { action, name = "", members }, apply }) =>
    apply && action === "narrow" ? [{ name, members }] : [],
  );
  if (parts.some(({ name }) => name === "")) return "Give the new capability a name";
  return parts.length > 0 ? refusalFrom(() => chosenBreakdown(model, contract, parts))?.message : undefined;
}

/** The line of code at each `file:line:column`. */
function linesAt({ program }: Model, places: readonly string[]): Plan["lines"] {
  const entries = places.map((place): [string, string] => {
    const { file: fileName, line } = positionOfPlace(place);
    const file = program.getSourceFile(fileName);
    return [place, file ? excerptIn(file, lineIn(file, line)?.start ?? 0).text : ""];
  });
  return Object.fromEntries(entries);
}
