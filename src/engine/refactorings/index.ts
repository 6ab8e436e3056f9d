import type { Refactoring } from "../refactoring-steps/refactoring";
import { extractCapability } from "./extract-capability";
import { extractCommonMember } from "./extract-common-member";
import { extractReadonlyView } from "./extract-readonly-view";
import { generateAdapter } from "./generate-adapter";
import { implementCapabilities } from "./implement-capabilities";
import { inlineCombination } from "./inline-combination";
import { inlineMirror } from "./inline-mirror";
import { interfaceToFunction } from "./interface-to-function";
import { makeAbstract } from "./make-abstract";
import { memberToFunction } from "./member-to-function";
import { moveToOptionalCapability } from "./move-to-optional-capability";
import { nameCombination } from "./name-combination";
import { removeRedundantHeritage } from "./remove-redundant-heritage";
import { removeUnusedMember } from "./remove-unused-member";
import { weakenCollection } from "./weaken-collection";

export const moves: readonly Refactoring[] = [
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
