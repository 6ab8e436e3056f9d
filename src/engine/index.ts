// What hosts may use of the engine.
export type { Spot } from "./edits/draft";
export type { Project } from "./edits/project";
export { explain, type Explanation } from "./explain";
export { findingsIn, type Finding } from "./findings";
export { matrixAt } from "./matrix";
export { RecentFindings, type PlacedFinding, type Span } from "./recent-findings";
export { Model } from "./model/model";
export { defaultOptions, readOptions, severities, type Options, type Severity } from "./options";
export { changesOf, placesIn, refactor, type FileEdit, type Outcome } from "./refactor";
export type { Place, Refactoring } from "./refactorings/refactoring";
export type { Refused, Target } from "./refactorings/run";
export { refactorings, refactoringWithId, ruleIds, rules } from "./registry";
export { summaryAt } from "./summary";
export { qualifiedName } from "./syntax/names";
export { nodeAt } from "./syntax/nodes";
export { nodesNamed } from "./targets";
export { plural } from "./wording";
