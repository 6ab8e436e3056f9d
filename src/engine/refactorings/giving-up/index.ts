import type ts from "typescript";
import type { Question } from "../../../protocol";
import { unique } from "../../basics/collections";
import { Overlap } from "../../edits/changes";
import { Draft } from "../../drafts/draft";
import { removeStatement } from "../../edits/statements";
import { settleUnusedTypes } from "../../drafts/unused-types";
import type { Model } from "../../program/model";
import { Refusal } from "../../program/refusal";
import type { Run } from "../../refactoring-steps/run";
import { stubOf, type Stub } from "../../stubs/stubs";
import { errorsAsObstacles } from "./blame";
import { declareParts, prepareHelperHomes } from "./declare-parts";
import { departuresFor, gapOf, type Departure, type Gap } from "./departures";
import { helperHomesFor } from "./helper-plan";
import { fieldsWithManyChecks, planFor, type GiveUpOptions, type Plan } from "./plan";
import { MemberStays } from "./uses";
import { isEmptyExport, writeHelpers } from "./write-helpers";
import { writeImplementers } from "./write-implementers";
import { retypeLiterals } from "./write-literals";
import { writeDocLinks, writeStrongerSlots, writeTypeLookups } from "./write-types";
import { UseWriter } from "./write-uses";

// Removes stubs without a proof that nothing calls them. The contract keeps its name and gives up the members, which
// move to capabilities that extend it. Each use then gets a guard, a stronger type or a check. See docs/removal.md.

export interface Result {
  readonly draft: Draft;
  readonly closed: readonly Gap[];
  readonly staying: readonly (readonly [Gap, Refusal])[];
}

/** Closes as many of the gaps as it can, in a draft that compiles. One member that has to stay keeps no other. */
export function giveUp(start: Draft, gaps: readonly Gap[], options: GiveUpOptions = {}): Result {
  const found = departuresFor(start.model, gaps);
  const staying = [...found.staying];
  let { departures } = found;
  while (departures.length > 0) {
    const attempt = tryDepartures(start, departures, options);
    if (attempt instanceof Draft) return { draft: attempt, closed: departures.flatMap((one) => one.gaps), staying };
    const blamed = attempt.filter((obstacle) => obstacle.departures.length > 0);
    const obstacles = blamed.length > 0 ? blamed : [culpritAmong(start, departures, options, attempt)];
    for (const departure of departures) {
      const obstacle = obstacles.find((one) => one.departures.includes(departure));
      if (obstacle) staying.push(...departure.gaps.map((gap): [Gap, Refusal] => [gap, obstacle]));
    }
    departures = departures.filter((departure) => !obstacles.some((one) => one.departures.includes(departure)));
  }
  return { draft: start, closed: [], staying };
}

/** Removes stubs, of any earlier draft, as a part of a run. `targetsOf` tells the run's places from those that went. */
export function giveUpIn(
  run: Run,
  stubs: readonly Stub[],
  options: GiveUpOptions,
  targetsOf: (removed: readonly Stub[]) => readonly ts.Node[],
): void {
  const present = new Map(
    stubs.flatMap((stub) => {
      const located = stubIn(run.draft, stub);
      return located ? [[located, stub] as const] : [];
    }),
  );
  const { draft, closed, staying } = giveUp(run.draft, [...present.keys()].map(gapOf), {
    ...options,
    isCheckedLater: run.isCheckedLater,
  });
  for (const [{ stub }, refusal] of staying) if (stub && present.has(stub)) run.refuse(stub.declaration, refusal);
  const removed = closed.flatMap(({ stub }) => (stub && present.get(stub)) ?? []);
  if (removed.length > 0) run.attempt(targetsOf(removed), () => draft);
}

/** What a stub of an earlier draft has become, if it is still one. */
export function stubIn(draft: Draft, { declaration, name }: Stub): Stub | undefined {
  const located = draft.locate(declaration);
  const stub = located && stubOf(draft.model, located);
  return stub?.name === name ? stub : undefined;
}

/** The one check that the user can put in the place of many. */
export function entryQuestion(model: Model, gaps: readonly Gap[]): Question | undefined {
  const fields = fieldsWithManyChecks(model, planFor(model, departuresFor(model, gaps).departures, {}));
  const prompt = "Check a field once, where it gets its value? That check may fail earlier.";
  return fields.size > 0
    ? { prompt, options: [...fields.keys()], optional: true, otherwise: "No, check at each use" }
    : undefined;
}

function tryDepartures(
  start: Draft,
  departures: readonly Departure[],
  options: GiveUpOptions,
  checksOnly?: ts.SourceFile,
): Draft | MemberStays[] {
  const plan = planFor(start.model, departures, options);
  if (plan.obstacles.length > 0) return [...plan.obstacles];
  try {
    const draft = settleUnusedTypes(write(start, plan, options.checkedOnEntry !== undefined));
    const errors = options.isCheckedLater ? [] : errorsAsObstacles(draft, plan, checksOnly);
    return errors.length > 0 ? errors : draft;
  } catch (error) {
    if (error instanceof MemberStays) return [error];
    if (error instanceof Refusal) return [new MemberStays([], error.message, error.node)];
    if (!(error instanceof Overlap)) throw error;
    const reason = "Two changes that this needs fall on the same code";
    return [new MemberStays([], reason, departures[0]?.root.declaration as ts.Node)];
  }
}

/** Halves the members until it has one that fails, or some that fail only together. */
function culpritAmong(
  start: Draft,
  departures: readonly Departure[],
  options: GiveUpOptions,
  [failure]: readonly MemberStays[],
): MemberStays {
  const half = Math.ceil(departures.length / 2);
  for (const some of departures.length > 1 ? [departures.slice(0, half), departures.slice(half)] : []) {
    // Only the file that failed is checked. Whatever is left gets a whole check in the next round.
    const attempt = tryDepartures(start, some, options, failure?.node.getSourceFile());
    if (!(attempt instanceof Draft))
      return attempt.find((one) => one.departures.length > 0) ?? culpritAmong(start, some, options, attempt);
  }
  const { message, node } = failure as MemberStays;
  return new MemberStays(departures.slice(departures.length > 1 ? half : 0), message, node);
}

function write(start: Draft, plan: Plan, isAnswered: boolean): Draft {
  const { model } = start;
  const homes = helperHomesFor(model, plan);
  const declared = start.step((edit) => {
    declareParts(edit, plan);
    prepareHelperHomes(edit, homes);
  });
  const helped = declared.step((edit) => {
    for (const home of homes) writeHelpers(edit, declared, model, plan, home);
  });
  return helped.step((edit) => {
    for (const fileName of unique(homes.map((home) => home.fileName))) {
      const seed = edit.model.program.getSourceFile(fileName)?.statements.find(isEmptyExport);
      if (seed && !model.program.getSourceFile(fileName)) removeStatement(edit, seed);
    }
    writeImplementers(edit, helped, model, plan);
    if (!plan.keepsOptional) retypeLiterals(edit, helped, model, plan);
    writeStrongerSlots(edit, helped, plan.slots);
    writeTypeLookups(edit, helped, model, plan.parts);
    writeDocLinks(edit, plan.parts);
    new UseWriter(edit, helped, model, homes).write(plan);
    for (const [field, count] of isAnswered ? [] : fieldsWithManyChecks(model, plan)) {
      edit.note(
        `${field} is checked at ${count} uses. One check where it gets its value could replace them, and may fail earlier. To choose that, pick ${field}.`,
      );
    }
  });
}

/** Has the contracts do without members that some implementers lack. Throws the first reason why they cannot. */
export function giveUpMissing(start: Draft, gaps: readonly Gap[], options?: GiveUpOptions): Draft {
  const { draft, staying } = giveUp(start, gaps, options);
  if (staying[0]) throw staying[0][1];
  return draft;
}
