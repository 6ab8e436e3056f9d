import ts from "typescript";
import { groupBy } from "../../basics/collections";
import { breakdownOf, capabilityWith, type Breakdown, type Capability } from "../../capabilities/capabilities";
import { breakdownsAround } from "../../capabilities/families";
import { contractOf, isClass } from "../../contracts/contracts";
import {
  classesImplementing,
  contractsFulfilledBy,
  implementerOf,
  ownDeclarations,
  type ImplementerNode,
} from "../../contracts/implementers";
import { saysYes } from "../../flags/flag-links";
import type { Model } from "../../program/model";
import { unseenValuesOf } from "../../safety/unseen-values";
import type { Stub } from "../../stubs/stubs";
import { contractsOver } from "../../support/clues";
import { introducerOf, obstacleToDeleting } from "../giving-up/stub-obstacles";

/** One capability that an implementer, with its subclasses, stops pretending to have. */
export interface Removal {
  readonly owner: ImplementerNode;
  readonly breakdown: Breakdown;
  readonly capability: Capability;
  readonly deleted: ReadonlySet<ts.Declaration>;
  /** The names of the deleted stubs. */
  readonly members: ReadonlySet<string>;
  /** The owner and its subclasses. */
  readonly lacking: readonly ImplementerNode[];
}

/** The removals of some stubs; undefined where one of them is tied to more than interfaces. */
export function removalsOf(model: Model, stubs: readonly Stub[]): Removal[] | undefined {
  const removals: Removal[] = [];
  for (const [owner, own] of groupBy(stubs, (stub) => stub.owner)) {
    const contract = ts.isClassLike(owner) && contractOf(model, owner);
    const lacking = contract ? classesImplementing(model, contract) : [owner];
    const relatives = [...lacking, ...classesAbove(model, owner)].filter((node) => node !== owner);
    if (own.some((stub) => obstacleToDeleting(model, stub))) return undefined;
    if (own.some(({ name }) => relatives.some((node) => ownDeclarations(node, name).length > 0))) return undefined;
    for (const [capability, group] of groupBy(own, (stub) => homeOf(model, stub)?.capability)) {
      const breakdown = group[0] && homeOf(model, group[0])?.breakdown;
      if (!capability || !breakdown || capability.optional || isClass(breakdown.contract)) return undefined;
      const { flag } = capability;
      // A guard reads the flag, so it must never let a value without the members through.
      const mayLie = (node: ImplementerNode): boolean =>
        flag !== undefined && !implementerOf(model, node).abstract && saysYes(model, node, flag) !== false;
      if (flag?.question.awaited || lacking.some(mayLie) || unseenValuesOf(model, breakdown.contract)) return undefined;
      const members = new Set(group.map(({ name }) => name));
      const deleted = new Set([...members].flatMap((name) => ownDeclarations(owner, name)));
      removals.push({ owner, breakdown, capability, deleted, members, lacking });
    }
  }
  return removals;
}

/** The capability that a stub belongs to. */
function homeOf(model: Model, stub: Stub): { breakdown: Breakdown; capability: Capability } | undefined {
  const introducer = introducerOf(model, stub.owner, stub.name);
  const around = contractsOver(model, stub)
    .reverse()
    .flatMap((contract) => breakdownsAround(model, contract));
  const found = [...around, ...(introducer ? [breakdownOf(model, introducer)] : [])].flatMap((breakdown) => {
    const capability = capabilityWith(breakdown, stub.name);
    return capability ? [{ breakdown, capability }] : [];
  });
  return found.find(({ capability }) => capability.declared) ?? found[0];
}

export function classesAbove(model: Model, node: ImplementerNode): ts.ClassLikeDeclaration[] {
  return contractsFulfilledBy(model, node)
    .map(({ declaration }) => declaration)
    .filter(ts.isClassLike);
}
