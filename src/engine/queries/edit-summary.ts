import type { EditSummary, RefactorResponse } from "../../protocol";
import { isDocumented } from "../analysis/notes/review";
import { stubOf, stubsIn, type Stub } from "../analysis/stubs/stubs";
import { unique } from "../basics/collections";
import type { Draft } from "../editing/drafts/draft";
import { typeLossesOf } from "../editing/drafts/losses";
import { stubsOfFamily } from "../editing/migration/family";
import type { Model } from "../reading/program/model";
import { isMarkedAbstract } from "../reading/syntax/declarations";
import { memberName, qualifiedName } from "../reading/syntax/names";
import { contractAbove } from "../refactorings/migrate";
import { contractPlaceOf } from "./positions";

/** The figures of a finished draft. `left` are the stubs that the refactoring set out to remove, and did not. */
export function summaryOf(draft: Draft, left: readonly Stub[]): EditSummary {
  const { model } = draft.project;
  const { checks, changedErrors, changedExports } = draft.remarks;
  const changed = [...draft.texts.keys()].flatMap((fileName) => model.program.getSourceFile(fileName) ?? []);
  const types = typeLossesOf(draft).map(({ node }) => node);
  return {
    stubsRemoved: changed.flatMap((file) => stubsIn(model, file)).filter((stub) => isGone(draft, stub)).length,
    stubsLeft: left.length,
    checksAdded: checks.length,
    errorsChanged: [...changedErrors].sort(),
    exportsChanged: unique([
      ...types.filter((node) => !model.isInTest(node)).map(qualifiedName),
      ...changedExports,
    ]).sort(),
  };
}

export function isGone(draft: Draft, { declaration, name }: Stub): boolean {
  const located = draft.locate(declaration);
  return !located || memberName(located) !== name || isMarkedAbstract(located);
}

export function endsDocumented(draft: Draft, { declaration }: Stub): boolean {
  const located = draft.locate(declaration);
  const stub = located && stubOf(draft.model, located);
  return stub !== undefined && isDocumented(draft.model, stub);
}

/** An edit of some stubs can look like the whole job. This is the first of their contracts that still has any. */
export function unfinishedAfter(model: Model, draft: Draft, wanted: readonly Stub[]): RefactorResponse["unfinished"] {
  return unique(wanted.flatMap((stub) => contractAbove(model, stub) ?? []))
    .map((contract) => ({
      ...contractPlaceOf(contract),
      stubs: stubsOfFamily(model, contract).filter((stub) => !isGone(draft, stub)).length,
    }))
    .find(({ stubs }) => stubs > 0);
}
