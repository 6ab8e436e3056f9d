// `refactor migrate --plan`: applies the steps that are on, and commits them if asked.
import { existsSync } from "node:fs";
import type ts from "typescript";
import {
  groupBy,
  namesAtStake,
  nodesNamed,
  refactor,
  refactoringWithId,
  type Model,
  type Refactoring,
} from "../engine";
import { withPaths, type PlanStep } from "../protocol/plan";
import type { Config } from "../workspace/config";
import { normalize } from "../surroundings/paths";
import type { Tools } from "./apply-edits";
import { commitFiles, refuseIfDirty } from "./git";
import { readPlan } from "./plan-file";
import { costsOf, gainOf } from "./plan-text";
import { openWorkspace } from "./projects";
import { Result } from "./refactor-result";
import { progress } from "./terminal";

export async function applyPlan(
  path: string,
  flags: Tools & { readonly write?: boolean; readonly commit?: boolean },
): Promise<Result> {
  const plan = readPlan(path);
  if (flags.commit) refuseIfDirty(path);
  const contracts = [...new Set(plan.filter(({ apply }) => apply).map(({ contract }) => contract))];
  // A commit, or the undoing of a failed one, is for one contract. Otherwise one edit and one check do for all.
  const batches = flags.commit || (flags.write && flags.verify) ? contracts.map((contract) => [contract]) : [contracts];
  const total = new Result();
  for (const batch of batches) {
    const result = await migrate(plan, batch).settle(flags);
    if (flags.commit && result.files.size > 0) {
      const message = messageOf(
        plan.filter(({ apply, contract }) => apply && batch.includes(contract)),
        result,
      );
      commitFiles([...result.files.keys()], message);
    }
    total.join(result);
    total.hasFailed ||= result.hasFailed;
  }
  return total;
}

function migrate(plan: readonly PlanStep[], contracts: readonly string[]): Result {
  const [workspace, result] = [openWorkspace(), new Result()];
  const steps = plan.map((step) => withPaths(step, (file) => normalize(file)));
  const gone = (target: string): unknown =>
    result.refused.push({
      target,
      reason: "The contract is not there any more. Make a new plan in this folder",
      path: [],
      rejected: false,
    });
  const targets = contracts.flatMap((target) => {
    const [fileName, name] = [
      normalize(target.slice(0, target.lastIndexOf("#"))),
      target.slice(target.lastIndexOf("#") + 1),
    ];
    if (!existsSync(fileName)) gone(target);
    return existsSync(fileName) ? [{ target, fileName, name, config: workspace.configOf(fileName) }] : [];
  });
  for (const own of groupBy(targets, ({ config }) => config.path).values()) {
    const config = own[0]?.config as Config;
    const nodesAt = ({ program }: Model, { fileName, name }: (typeof own)[number]): ts.Node[] => {
      const file = program.getSourceFile(fileName);
      return file ? nodesNamed(file, name) : [];
    };
    const project = workspace.loadWithDependents(config, [], (model) =>
      namesAtStake(
        model,
        own.flatMap((one) => nodesAt(model, one)),
      ),
    );
    const refactoring = refactoringWithId("migrate") as Refactoring;
    const places = own.flatMap((one) => {
      const found = nodesAt(project.model, one)
        .flatMap((node) => refactoring.at(project.model, node, true))
        .slice(0, 1);
      if (found.length === 0) gone(one.target);
      return found;
    });
    result.add(project, refactor(project, refactoring, places, { plan: steps }, progress));
    result.showTo(workspace, config);
  }
  return result;
}

/** The steps' own words say what was meant. The result's figures and refusals say what was done. */
function messageOf(steps: readonly PlanStep[], result: Result): string {
  const contract = steps[0]?.contract.replace(/^.*#/s, "");
  const { stubsRemoved, checksAdded } = result.summary;
  const isWhole = !result.refused.some(({ reason }) => reason.startsWith("The step for"));
  const subject =
    stubsRemoved > 0
      ? `Remove ${stubsRemoved === 1 ? "a throwing stub" : `${stubsRemoved} throwing stubs`} from ${contract}`
      : steps.every(({ action }) => action === "document") || !isWhole
        ? `Document who supports what in ${contract}`
        : `Split ${contract} by capability`;
  const applied = steps.filter(
    (step) =>
      (step.stubs.length > 0 || step.action === "narrow") &&
      !result.refused.some(({ reason }) => reason.startsWith(`The step for ${step.name} `)),
  );
  const lines = applied.flatMap((step) => [
    `- ${gainOf({ ...step, needsName: false })}`,
    ...costsOf({ ...step, breaks: [], notes: [] }).map((line) => `  ${line}`),
  ]);
  const why =
    stubsRemoved > 0
      ? `${contract} promised members that only throw in some implementers. The compiler now knows who has them.`
      : undefined;
  const effect =
    checksAdded > 0
      ? "A call that failed still fails, at its check: before its arguments are evaluated."
      : "Behaviour is unchanged.";
  const breaking = result.breaks.length > 0 ? `BREAKING CHANGE: ${result.breaks.join(", ")}` : undefined;
  return [subject, why, lines.map(wrap).join("\n"), effect, breaking]
    .flatMap((part) => (part ? [part.startsWith("- ") ? part : wrap(part)] : []))
    .join("\n\n");
}

/** Git's tools expect a message of at most 72 columns. */
function wrap(line: string): string {
  const indent = /^(- | {2})/.test(line) ? "  " : "";
  return line.replace(/(?=.{73})(.{1,70}) /g, `$1\n${indent}`);
}
