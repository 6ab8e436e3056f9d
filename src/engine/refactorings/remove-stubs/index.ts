import type ts from "typescript";
import { groupBy, unique } from "../../basics/collections";
import { isImplementerNode, type ImplementerNode } from "../../contracts/implementers";
import type { Model } from "../../program/model";
import { Refusal } from "../../program/refusal";
import type { Place, Refactoring } from "../../refactoring-steps/refactoring";
import { asManyAsWork, tryOut } from "../../refactoring-steps/trial";
import { ownStubsOf, stubOf, stubsIn } from "../../stubs/stubs";
import { displayName } from "../../syntax/names";
import { contains } from "../../syntax/nodes";
import { implementerAt } from "../../uses/cursor";
import { giveUpIn } from "../giving-up";
import { introducerOf, obstacleToDeleting, staysWhole } from "../giving-up/stub-obstacles";
import { removeByWeakening, weakeningFor } from "../weakening-clients";
import { obstacleToRemoving, removalObstacle } from "./plan";

export const removeStubs: Refactoring = {
  id: "remove-stubs",
  title: "Remove throwing stubs",
  target: "a class or object literal that has stubs",
  manual: {
    details:
      "Each stub is decided on its own, and one that has to stay is listed with its reason. Where no value of the class can come to a use, the contract is split and the clients ask for less. Otherwise the contract keeps its name and gives up the members, as [Removing stubs](removal.md) describes, and the other implementers' stubs of those members go too. Private helpers and imports that only the stubs used go with them.",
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
    if (!implementer) return [];
    const stubs = ownStubsOf(model, implementer);
    const pointed = stubs.find(({ declaration }) => contains(declaration, node));
    const refusal = pointed && obstacleToRemoving(model, pointed);
    if (pointed && refusal) return [{ node: pointed.declaration, refusal }];
    if (stubs.length > 0) return [placeOf(model, implementer)];
    const reason = `${displayName(implementer)} has no stubs of its own`;
    return asked ? [{ node: implementer, refusal: new Refusal(reason, implementer) }] : [];
  },
  everywhere: (model, file) =>
    unique(stubsIn(model, file).map(({ owner }) => owner))
      .filter((owner) => !staysWhole(model, owner))
      .map((owner) => placeOf(model, owner)),
  stubsAt: (model, node) =>
    isImplementerNode(node) ? ownStubsOf(model, node) : [stubOf(model, node as ts.Declaration) ?? []].flat(),
  perform(run, nodes) {
    const { model } = run.draft;
    const owners = nodes.filter(isImplementerNode);
    const stubs = owners
      .flatMap((owner) => ownStubsOf(model, owner))
      .filter((stub) => {
        const obstacle = obstacleToRemoving(model, stub) ?? obstacleToDeleting(model, stub);
        if (obstacle) run.refuse(stub.declaration, obstacle);
        return !obstacle;
      });
    const ownersOf = (some: readonly { owner: ImplementerNode }[]): ts.Node[] =>
      owners.filter((owner) => some.some((one) => one.owner === owner));
    const byContract = [...groupBy(stubs, ({ owner, name }) => introducerOf(model, owner, name)).values()];
    const provable = byContract.filter((own) => weakeningFor(model, own));
    run.together(() => {
      const weakened = asManyAsWork(provable, (some) =>
        tryOut(run, ownersOf(some.flat()), (trial) => {
          const declarations = some.flat().map(({ declaration }) => declaration);
          return (
            trial.attempt(ownersOf(some.flat()).slice(0, 1), (draft) => removeByWeakening(draft, declarations)).length >
            0
          );
        }),
      );
      giveUpIn(run, byContract.filter((own) => !weakened.includes(own)).flat(), {}, ownersOf);
    });
  },
};

function placeOf(model: Model, owner: ImplementerNode): Place {
  return { node: owner, refusal: removalObstacle(model, owner) };
}
