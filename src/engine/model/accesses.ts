import ts from "typescript";
import { isAccess, type Access } from "../syntax/names";
import { unwrap } from "../syntax/nodes";
import { checkInPattern, checkOn, type Check } from "./checks";
import { membersOf, type Contract } from "./contracts";
import { allImplementersOf, declarationsIn } from "./implementers";
import { cached, type Model } from "./model";
import { referencesToAny, type Reference } from "./references";

const table = cached((_model, _contract: Contract) => new Map<string, Reference[]>());

/** Every mention of a contract's member, through the contract's type or an implementer's. */
function mentionsOf(model: Model, contract: Contract, name: string): Reference[] {
  const known = table(model, contract);
  let mentions = known.get(name);
  if (!mentions) {
    const declarations = new Set([
      ...(membersOf(model, contract).get(name)?.declarations ?? []),
      ...allImplementersOf(model, contract).flatMap(({ node }) => declarationsIn(model, node, name)),
    ]);
    known.set(name, (mentions = referencesToAny(model, [name], declarations)));
  }
  return mentions;
}

export function accessesOf(model: Model, contract: Contract, name: string): Access[] {
  return mentionsOf(model, contract, name).filter(isAccess);
}

/** Every read of a member, seen as a check. */
export function checksOfMember(model: Model, contract: Contract, name: string): Check[] {
  return mentionsOf(model, contract, name).flatMap((mention) => {
    if (ts.isBindingElement(mention)) return checkInPattern(mention) ?? [];
    return (isAccess(mention) && checkOn(model, unwrap(mention.expression))) || [];
  });
}
