import type { ImplementerNode } from "../../contracts/implementers";
import { cached, type Model } from "../../program/model";
import { Refusal } from "../../program/refusal";
import { ownStubsOf, stubOf, type Stub } from "../../stubs/stubs";
import { memberName } from "../../syntax/names";
import { consequencesOf, type Consequences } from "./consequences";
import { removalOf, type Removal } from "./losses";

export type Planned = Removal & Consequences;

/** How a stub can go, with the rest of its capability, or why it cannot. */
export function planRemoval(model: Model, stub: Stub, isStandIn = false): Planned | Refusal {
  const found = removalOf(model, stub);
  if (found instanceof Refusal) return found;
  const standIns =
    isStandIn && [...found.deleted].every((member) => member.parent === stub.owner || !stubOf(model, member));
  const removal = standIns ? { ...found, standIns } : found;
  const consequences = consequencesOf(model, removal);
  return consequences instanceof Refusal ? consequences : { ...removal, ...consequences };
}

/** Stubs that wait for a subclass or an author stay, unless they are all that there is. */
export function removableIn(model: Model, owner: ImplementerNode): Stub[] {
  const stubs = ownStubsOf(model, owner);
  const missing = stubs.filter(({ kind, planned }) => kind !== "abstract" && !planned);
  return missing.length > 0 ? missing : stubs;
}

export const removalObstacle = cached((model, owner: ImplementerNode): Refusal | undefined => {
  for (const stub of removableIn(model, owner)) {
    const planned = planRemoval(model, stub);
    if (planned instanceof Refusal) return planned;
  }
  return undefined;
});

export function lostBy({ members, noops }: Planned): string[] {
  return [...members, ...noops.flatMap((noop) => memberName(noop) ?? [])];
}
