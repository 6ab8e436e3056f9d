import type ts from "typescript";
import type { Client } from "../../contracts/clients";
import type { Draft } from "../../drafts/draft";
import type { Model } from "../../program/model";
import { Refusal } from "../../program/refusal";
import { relocate } from "../../refactoring-steps/single-target";
import { stubOf, type Stub } from "../../stubs/stubs";
import { checkObstacle, retype } from "../retyping";
import { split } from "../split-interface";
import { lostBy, withConsequences, type Planned } from "./consequences";
import { removalsOf } from "./removal";
import { writeRemovals } from "./write";

// Removes stubs with no run-time check, where the flow of values proves that none is ever called. The contract is split,
// and its name stays for the whole. The clients that an implementer reaches ask for less.

/** How some stubs can all go this way; undefined where one cannot. */
export function weakeningFor(model: Model, stubs: readonly Stub[]): Planned[] | undefined {
  const plans: Planned[] = [];
  for (const removal of removalsOf(model, stubs) ?? []) {
    const planned = withConsequences(model, removal);
    if (!planned) return undefined;
    plans.push(planned);
  }
  return plans.length > 0 ? plans : undefined;
}

export function removeByWeakening(start: Draft, declarations: readonly ts.Node[]): Draft {
  const plansIn = (draft: Draft): Planned[] => {
    const stubs = declarations.flatMap((node) => stubOf(draft.model, relocate(draft, node as ts.Declaration)) ?? []);
    const plans = stubs.length === declarations.length && weakeningFor(draft.model, stubs);
    if (!plans) throw new Refusal("A value that lacks the member may come to a use of it", declarations[0] as ts.Node);
    return plans;
  };
  const contracts = plansIn(start).map(({ breakdown }) => breakdown.contract.declaration);
  let removals: Planned[] = [];
  return retype(
    split(start, contracts),
    (draft) => {
      removals = plansIn(draft);
      const banned = new Map<Client, Set<string>>();
      for (const removal of removals) {
        for (const client of removal.weakened)
          banned.set(client, new Set([...(banned.get(client) ?? []), ...lostBy(removal)]));
      }
      const checks = removals.flatMap((removal) => removal.checks);
      return { clients: [...banned.keys()], banned, checks, narrows: (check) => !checkObstacle(draft.model, check) };
    },
    (edit) => writeRemovals(edit, removals),
  );
}
