import type { Refactoring } from "./refactoring-steps/refactoring";
import { moves } from "./refactorings";
import { addGuard } from "./refactorings/add-guard";
import { intersectionParameter } from "./refactorings/intersection-parameter";
import { migrate } from "./refactorings/migrate";
import { narrowCheck } from "./refactorings/narrow-check";
import { removeStubs } from "./refactorings/remove-stubs";
import { splitInterface } from "./refactorings/split-interface";
import { capabilityCheck } from "./rules/capability-check";
import { emptyStub } from "./rules/empty-stub";
import { flagMismatch } from "./rules/flag-mismatch";
import { oversizedInterface } from "./rules/oversized-interface";
import type { Rule } from "./rules/rule";
import { staleCheck } from "./rules/stale-check";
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
  addGuard,
  ...moves,
];

export function refactoringWithId(id: string): Refactoring | undefined {
  return refactorings.find((refactoring) => refactoring.id === id);
}
