// Applies a plan. A member that the final checks turn down gets an obstacle, and the others are planned again.
import type ts from "typescript";
import { Obstacle } from "../../analysis/proofs/obstacle";
import { ownedMember, type MemberNode } from "../../analysis/uses/declarations-at";
import { unique, uniqueBy } from "../../basics/collections";
import { list, plural } from "../../basics/wording";
import { refuseIf } from "../../reading/program/refusal";
import { nodeAt } from "../../reading/syntax/nodes";
import { Draft } from "../drafts/draft";
import { tryEdit, type Fault } from "../drafts/faults";
import type { Suspect } from "../drafts/type-check";
import type { ScriptChange } from "../emit-check/forms";
import { relocate } from "../refactoring-steps/relocation";
import type { Run } from "../refactoring-steps/run";
import { notesOf } from "./costs";
import { culpritsAmong, withCause } from "./culprits";
import { nameOfGap, type Gap } from "./gaps";
import { isBlocked, planSteps, type PlanOptions, type Step } from "./plan";
import { writeRemovals } from "./write";
import { writeAbstract } from "./write/abstract";

export interface Applied {
  readonly draft: Draft;
  /** The last plan, with the steps that were left out. */
  readonly steps: readonly Step[];
  readonly done: readonly Step[];
}

type Checks = Pick<Run, "draft" | "changes" | "onStep" | "acceptedFiles" | "suspects">;

/** `isWanted` picks among the steps that are not blocked. It sees them without the obstacles from the final checks. */
export function applySteps(
  run: Checks,
  gaps: readonly Gap[],
  options: PlanOptions,
  isWanted: (step: Step) => boolean = () => true,
): Applied {
  const start = run.draft;
  const rejected = new Map<string, Obstacle>();
  const attempt = (steps: readonly Step[], suspects = run.suspects): Draft | Fault[] =>
    tryWriting(run, steps, options.keepsOptional === true, suspects);
  for (;;) {
    run.onStep("Planning the steps");
    const steps = planSteps(start.model, gaps, { ...options, rejected, stopsAtFirst: !options.requests });
    const late = [...rejected.values()];
    const asPlanned = (step: Step): Step => ({
      ...step,
      obstacles: step.obstacles.filter((one) => !late.includes(one.obstacle)),
    });
    const done = steps.filter((step) => !isBlocked(step) && isWanted(asPlanned(step)));
    if (done.length === 0) return { draft: start, steps, done };
    run.onStep(
      `Writing and checking ${plural(done.length, "step")} for ${list(unique(done.map(({ contract }) => contract.name)))}`,
    );
    const result = attempt(done);
    if (result instanceof Draft) return { draft: result, steps, done };
    for (const { key, fault } of culpritsAmong(done, result, attempt))
      if (!rejected.has(key)) rejected.set(key, obstacleOf(start, fault, done[0] as Step));
  }
}

function tryWriting(
  run: Checks,
  steps: readonly Step[],
  keepsOptional: boolean,
  suspects?: readonly Suspect[],
): Draft | Fault[] {
  const { draft: start, acceptedFiles } = run;
  const subject = (steps[0] as Step).contract.declaration;
  const changes = steps.some(({ removal }) => removal?.tests.length) ? [...run.changes, "tests" as const] : run.changes;
  const result = tryEdit(start, () => write(start, steps, keepsOptional), subject, {
    changes,
    acceptedFiles,
    suspects,
  });
  return result instanceof Draft ? result : [result.fault, ...(suspects ? [] : result.more)];
}

function obstacleOf({ project }: Draft, fault: Fault, { contract }: Step): Obstacle {
  const file = project.model.program.getSourceFile(fault.at.fileName);
  return new Obstacle(fault.kind, withCause(fault), file ? nodeAt(file, fault.at.position) : contract.declaration);
}

function write(start: Draft, steps: readonly Step[], keepsOptional: boolean): Draft {
  const removals = steps.flatMap(({ removal, name = "", keeps, contract, isChosen }) =>
    removal ? [{ ...removal, name, isChosen, whole: keeps === "whole" ? contract : undefined }] : [],
  );
  const removed = removals.length > 0 ? writeRemovals(start, removals, keepsOptional) : start;
  const abstract = steps.flatMap(({ action, gaps }) => (action === "abstract" ? gaps : []));
  const stubs = uniqueBy(
    abstract.flatMap(({ stub }) => stub ?? []),
    nameOfGap,
  );
  const located = stubs.map(({ declaration }) =>
    ownedMember(removed.model, relocate(removed, declaration as MemberNode)),
  );
  return located.length > 0 ? writeAbstract(removed, located) : removed;
}

/** Each gap that stays open, with its first reason. */
function refusalsOf(steps: readonly Step[]): [Gap, Obstacle][] {
  return steps.flatMap(({ remaining, obstacles }) =>
    remaining.flatMap((gap): [Gap, Obstacle][] => {
      const found =
        obstacles.find((one) => one.gap === gap) ?? obstacles.find((one) => one.member === gap.name && !one.gap);
      return found ? [[gap, found.obstacle]] : [];
    }),
  );
}

/** Records a plan's result in a run. `targetsOf` maps the closed gaps to the run's places. */
export function report(
  run: Run,
  { draft, steps, done }: Applied,
  targetsOf: (closed: readonly Gap[]) => readonly ts.Node[],
  wanted?: readonly Gap[],
): void {
  for (const [gap, obstacle] of refusalsOf(steps))
    if (wanted?.includes(gap) ?? true) run.refuse(gap.stub?.declaration ?? gap.owner, obstacle);
  run.adopt(draft, targetsOf(done.flatMap(({ gaps }) => gaps)));
  run.breaks.push(...done.flatMap(({ breaks }) => breaks));
  for (const note of done.flatMap(notesOf)) run.notes.add(note);
}

/** Takes members that some implementers lack out of their contracts. Throws the first reason why it cannot. */
export function closeGaps(
  draft: Draft,
  gaps: readonly Gap[],
  changes: readonly ScriptChange[],
  keepsOptional = false,
): Draft {
  const applied = applySteps({ draft, changes, onStep: () => undefined, acceptedFiles: [] }, gaps, {
    keepsOptional,
  });
  refuseIf(refusalsOf(applied.steps)[0]?.[1]);
  return applied.draft;
}
