import type { ImplementerNode } from "../../contracts/implementers";
import type { Model } from "../../program/model";
import { Refusal } from "../../program/refusal";
import { ownStubsOf, type Stub } from "../../stubs/stubs";
import { displayName } from "../../syntax/names";
import { stubObstacle } from "../giving-up/stub-obstacles";

/** Why none of an implementer's stubs can go. */
export function removalObstacle(model: Model, owner: ImplementerNode): Refusal | undefined {
  const stubs = ownStubsOf(model, owner);
  return stubs.some((stub) => !obstacleToRemoving(model, stub))
    ? undefined
    : stubs[0] && obstacleToRemoving(model, stubs[0]);
}

export function obstacleToRemoving(model: Model, stub: Stub): Refusal | undefined {
  if (stub.kind !== "abstract") return stubObstacle(model, stub);
  return new Refusal(
    `${displayName(stub.owner)}.${stub.name} is there to be overridden, so it is no missing capability. Make it abstract instead`,
    stub.declaration,
  );
}
