// What hosts may use of the engine.
export type { Spot } from "./editing/drafts/draft";
export { parsingKeyOf, type Neighbour, type Project } from "./editing/drafts/project";
export { explain, type Explanation } from "./queries/explain";
export { findingsIn, reportOf, type Finding } from "./queries/findings";
export { matrixAt } from "./queries/matrix";
export { EditingSession } from "./queries/editing-session";
export { Model, type DeclaredStyle, type ModelSettings, type SkippedFile } from "./reading/program/model";
export { aliasFor, isAsset } from "./reading/program/specifiers";
export {
  defaultOptions,
  readEntry,
  readOptions,
  severities,
  type Options,
  type Severity,
} from "./reading/program/options";
export { changesOf, firstNewName, placesIn, refactor, type FileEdit, type Outcome } from "./queries/refactor";
export type { Place, Refactoring } from "./editing/refactoring-steps/refactoring";
export type { Refused, Target } from "./editing/refactoring-steps/run";
export { refactorings, refactoringWithId, rules } from "./registry";
export { ruleIds } from "../protocol/rule-table";
export { supportTableAt } from "./queries/support-table";
export { summaryAt } from "./queries/summary";
export { qualifiedName } from "./reading/syntax/names";
export { nodeAt } from "./reading/syntax/nodes";
export { best, groupBy, unique } from "./basics/collections";
export { packageNameIn } from "./basics/paths";
export { once } from "./basics/memo";
export { nodesNamed, typeFoundAgain } from "./queries/targets";
export { list, plural } from "./basics/wording";
export { descriptionAt, summariesIn } from "./queries/description";
export { errorFixesAt, findingsAt, fixesAt, offersAt, placesToOffer, waysOutAt } from "./queries/offers";
export { excerptIn, lineIn, offsetIn, positionIn } from "./queries/positions";
export { silence, silencesOf } from "./queries/silences";
export { planOf } from "./queries/plan";
export { namesAtStake } from "./queries/names-at-stake";
export { planAt } from "./queries/shown-plan";
export { importsOf } from "./reading/program/module-graph";
export { isNamedAsTest } from "./reading/program/test-files";
