import type ts from "typescript";
import { ownStubsOf, stubOf, stubsIn } from "../analysis/stubs/stubs";
import { implementerAt } from "../analysis/uses/cursor";
import { unique } from "../basics/collections";
import { applySteps, report } from "../editing/migration/apply";
import { gapOf } from "../editing/migration/gaps";
import { isSparedNullObject, obstacleToRemoving, removalObstacle } from "../editing/migration/stub-obstacles";
import type { Place, Refactoring } from "../editing/refactoring-steps/refactoring";
import { isImplementerNode, type ImplementerNode } from "../reading/contracts/implementers";
import type { Model } from "../reading/program/model";
import { Refusal } from "../reading/program/refusal";
import { displayName } from "../reading/syntax/names";
import { contains } from "../reading/syntax/nodes";

export const removeStubs: Refactoring = {
  id: "remove-stubs",
  title: "Remove throwing stubs",
  target: "a class or object literal that has stubs",
  changes: ["stubs", "functions", "conversions", "guards"],
  manual: {
    details:
      "Applies the steps of the [plan](migration.md) that remove the implementer's stubs. The other implementers' stubs of those members go too, and a stub that has to stay is listed with its reason. Private helpers and imports that only the stubs used go with them.",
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
      .filter((owner) => !isSparedNullObject(model, owner))
      .map((owner) => placeOf(model, owner)),
  stubsAt: (model, node) =>
    isImplementerNode(node) ? ownStubsOf(model, node) : [stubOf(model, node as ts.Declaration) ?? []].flat(),
  perform(run, nodes) {
    const { model } = run.draft;
    const owners = nodes.filter(isImplementerNode);
    const stubs = owners.flatMap((owner) => ownStubsOf(model, owner));
    const gaps = stubs.flatMap((stub) => {
      const obstacle = stub.kind === "abstract" && obstacleToRemoving(model, stub);
      if (obstacle) run.refuse(stub.declaration, obstacle);
      return obstacle ? [] : [gapOf(stub)];
    });
    report(
      run,
      applySteps(run, gaps, { owners }),
      (closed) => owners.filter((node) => closed.some(({ owner }) => owner === node)),
      gaps,
    );
  },
};

function placeOf(model: Model, owner: ImplementerNode): Place {
  return { node: owner, refusal: removalObstacle(model, owner) };
}
