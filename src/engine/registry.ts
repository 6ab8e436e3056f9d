import type { Refactoring } from "./editing/refactoring-steps/refactoring";
import { addGuard } from "./refactorings/add-guard";
import { checkFirst } from "./refactorings/check-first";
import { correctFlag } from "./refactorings/correct-flag";
import { documentSupport } from "./refactorings/document-support";
import { extractCapability } from "./refactorings/extract-capability";
import { extractCommonMember } from "./refactorings/extract-common-member";
import { extractReadonlyView } from "./refactorings/extract-readonly-view";
import { forwardCapability } from "./refactorings/forward-capability";
import { generateAdapter } from "./refactorings/generate-adapter";
import { implementCapabilities } from "./refactorings/implement-capabilities";
import { inlineCombination } from "./refactorings/inline-combination";
import { inlineMirror } from "./refactorings/inline-mirror";
import { interfaceToFunction } from "./refactorings/interface-to-function";
import { intersectionParameter } from "./refactorings/intersection-parameter";
import { makeAbstract } from "./refactorings/make-abstract";
import { memberToFunction } from "./refactorings/member-to-function";
import { migrate } from "./refactorings/migrate";
import { moveToOptionalCapability } from "./refactorings/move-to-optional-capability";
import { nameCombination } from "./refactorings/name-combination";
import { narrowCheck } from "./refactorings/narrow-check";
import { passSupportedValue } from "./refactorings/pass-supported-value";
import { removeRedundantHeritage } from "./refactorings/remove-redundant-heritage";
import { removeStubs } from "./refactorings/remove-stubs";
import { removeUnusedMember } from "./refactorings/remove-unused-member";
import { splitInterface } from "./refactorings/split-interface";
import { useCapability } from "./refactorings/use-capability";
import { guardUse } from "./refactorings/use-capability/guard-use";
import { weakenCollection } from "./refactorings/weaken-collection";
import { capabilityCheck } from "./rules/capability-check";
import { droppedCapability } from "./rules/dropped-capability";
import { emptyStub } from "./rules/empty-stub";
import { flagMismatch } from "./rules/flag-mismatch";
import { oversizedInterface } from "./rules/oversized-interface";
import type { Rule } from "./rules/rule";
import { staleCheck } from "./rules/stale-check";
import { staleSupport } from "./rules/stale-support";
import { throwingStub } from "./rules/throwing-stub";
import { uncheckedCapability } from "./rules/unchecked-capability";
import { unsupportedCall } from "./rules/unsupported-call";
import { wideParameter } from "./rules/wide-parameter";

export const rules: readonly Rule[] = [
  oversizedInterface,
  throwingStub,
  unsupportedCall,
  flagMismatch,
  staleCheck,
  droppedCapability,
  staleSupport,
  capabilityCheck,
  uncheckedCapability,
  wideParameter,
  emptyStub,
];

export const refactorings: readonly Refactoring[] = [
  splitInterface,
  narrowCheck,
  intersectionParameter,
  removeStubs,
  migrate,
  documentSupport,
  useCapability,
  guardUse,
  addGuard,
  forwardCapability,
  correctFlag,
  checkFirst,
  passSupportedValue,
  implementCapabilities,
  moveToOptionalCapability,
  extractCapability,
  makeAbstract,
  memberToFunction,
  extractCommonMember,
  generateAdapter,
  inlineCombination,
  nameCombination,
  removeRedundantHeritage,
  interfaceToFunction,
  extractReadonlyView,
  weakenCollection,
  removeUnusedMember,
  inlineMirror,
];

export function refactoringWithId(id: string): Refactoring | undefined {
  return refactorings.find((refactoring) => refactoring.id === id);
}
