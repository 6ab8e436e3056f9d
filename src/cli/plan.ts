import { Command } from "commander";
import { placesIn, planOf, refactoringWithId, type Refactoring } from "../engine";
import { withPaths, type PlanStep } from "../protocol/plan";
import { InputError } from "../workspace/errors";
import { shown } from "../surroundings/paths";
import { formatOption } from "./flags";
import { planJson, writePlan } from "./plan-file";
import { planText } from "./plan-text";
import { openWorkspace, projectsHere } from "./projects";
import { resolveTarget, targetHelp } from "./target";
import { note, print, printJson, progress } from "./terminal";

export function planCommand(): Command {
  return new Command("plan")
    .description("list the steps of a migration, with what each gains and costs")
    .argument("[target]", `a contract, as ${targetHelp}; the default is every contract under the current folder`)
    .option("--out <file>", "store the plan, to edit it and apply it with 'refactor migrate --plan'")
    .addOption(formatOption(["text", "json"]))
    .action((target: string | undefined, { out, format }: { out?: string; format: "text" | "json" }) => {
      const steps = (target === undefined ? stepsHere() : stepsAt(target)).map((step) => withPaths(step, shown));
      if (out !== undefined) writePlan(out, steps);
      if (format === "json") printJson(planJson(steps));
      else print(planText(steps, target, out));
      if (out !== undefined && format === "json") note(`Stored the plan in ${out}.`);
    });
}

const migrate = (): Refactoring => refactoringWithId("migrate") as Refactoring;

function stepsAt(target: string): PlanStep[] {
  const { project, node } = resolveTarget(openWorkspace(), target, true);
  const nodes = migrate()
    .at(project.model, node, true)
    .map((place) => place.node);
  if (nodes.length === 0) throw new InputError(`'${target}' is not ${migrate().target}`);
  return planOf(project.model, nodes, true);
}

function stepsHere(): PlanStep[] {
  const steps: PlanStep[] = [];
  for (const { project, files, done } of projectsHere(openWorkspace(), true)) {
    progress("Planning", done);
    const nodes = placesIn(project.model, migrate(), files).map((place) => place.node);
    // Two projects can both see a contract, which is planned once.
    const known = new Set(steps.map(({ contract }) => contract));
    steps.push(...planOf(project.model, nodes, false).filter(({ contract }) => !known.has(contract)));
  }
  return steps;
}
