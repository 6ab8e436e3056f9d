import type { Refactoring } from "../refactoring";
import { inlineCombination } from "./inline-combination";
import { inlineMirror } from "./inline-mirror";
import { makeAbstract } from "./make-abstract";
import { nameCombination } from "./name-combination";
import { removeRedundantHeritage } from "./remove-redundant-heritage";
import { removeUnusedMember } from "./remove-unused-member";
import { weakenCollection } from "./weaken-collection";

export const moves: readonly Refactoring[] = [
  makeAbstract,
  inlineCombination,
  nameCombination,
  removeRedundantHeritage,
  weakenCollection,
  removeUnusedMember,
  inlineMirror,
];
