import type ts from "typescript";
import { groupBy, unique } from "../../basics/collections";
import type { Client } from "../../contracts/clients";
import { isImplementerNode, type ImplementerNode } from "../../contracts/implementers";
import type { Draft } from "../../edits/draft";
import type { Model } from "../../program/model";
import { Refusal } from "../../program/refusal";
import type { Place, Refactoring } from "../../refactoring-steps/refactoring";
import { ownStubsOf, stubOf, stubsIn, type Stub } from "../../stubs/stubs";
import { displayName } from "../../syntax/names";
import { implementerAt } from "../../uses/cursor";
import { checkObstacle, retype } from "../retyping";
import { split } from "../split-interface";
import { lostBy, planRemoval, removableIn, removalObstacle, type Planned } from "./plan";
import { writeRemovals } from "./write";

export const removeStubs: Refactoring = {
  id: "remove-stubs",
  title: "Remove throwing stubs",
  target: "a class or object literal that has stubs",
  manual: {
    details:
      "Needless noops, and the private helpers and imports that only the stubs used, go too. A base class's throwing default or abstract member moves to an interface that the supporting subclasses implement. It is refused, with the path, where a flow needs the missing capability or disappears into `any`.",
    example: `
export function first(stream: Stream): number {
  return stream.read();
}

first(new Pipe());
`,
    target: "Pipe",
  },
  at(model, node, asked) {
    const implementer = implementerAt(node);
    if (implementer && ownStubsOf(model, implementer).length > 0) return [placeOf(model, implementer)];
    return implementer && asked
      ? [
          {
            node: implementer,
            refusal: new Refusal(`${displayName(implementer)} has no stubs of its own`, implementer),
          },
        ]
      : [];
  },
  everywhere: (model, file) =>
    unique(stubsIn(model, file).map(({ owner }) => owner)).map((owner) => placeOf(model, owner)),
  perform: (run, nodes) =>
    run.attempt(nodes, (draft, owners) => {
      const stubs = owners.filter(isImplementerNode).flatMap((owner) => removableIn(draft.model, owner));
      return remove(
        draft,
        stubs.map(({ declaration }) => declaration),
      );
    }),
};

function placeOf(model: Model, owner: ImplementerNode): Place {
  return { node: owner, refusal: removalObstacle(model, owner) };
}

/** Removes stubs, each with the rest of its capability. `standIns` are stubs that an earlier step of the edit wrote. */
export function remove(start: Draft, declarations: readonly ts.Node[], standIns = false): Draft {
  const stubsOf = (draft: Draft): Stub[] =>
    declarations
      .map((node) => draft.locate(node))
      .flatMap((node) => (node && stubOf(draft.model, node as ts.Declaration)) || []);
  const plansIn = (draft: Draft): Planned[] => {
    const plans = stubsOf(draft).map((stub) => {
      const planned = planRemoval(draft.model, stub, standIns);
      if (planned instanceof Refusal) throw planned;
      return planned;
    });
    return [...groupBy(plans, ({ deleted: [first] }) => first).values()].flatMap((same) => same.slice(0, 1));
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
