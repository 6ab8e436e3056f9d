// What a step takes from the users of a published package.
import ts from "typescript";
import { bindingOf } from "../../analysis/flow/flow";
import type { Stub } from "../../analysis/stubs/stubs";
import { unique } from "../../basics/collections";
import { clientsOf, type Client } from "../../reading/contracts/clients";
import { isAbstract, isClass, membersOf, subtypesOf, type Contract } from "../../reading/contracts/contracts";
import { isPublic } from "../../reading/contracts/public-api";
import type { Model } from "../../reading/program/model";
import { isField } from "../../reading/program/references";
import { isConst } from "../../reading/program/symbols";
import { qualifiedName } from "../../reading/syntax/names";
import { nameOfGap } from "./gaps";
import { contractKeeps, type Move } from "./move";

/** The members that leave a public type, and the public annotations that ask for more or give less. */
export function breaksOf(
  model: Model,
  move: Move,
  clients: ReadonlySet<Client>,
  whole: Contract | undefined,
): string[] {
  const losing = [move.contract, ...subtypesOf(model, move.contract)].filter(
    (type) => isPublic(model, type.declaration) && (!whole || isClass(type)),
  );
  const members = losing.flatMap((type) =>
    move.names
      .filter((name) => isPublicMember(model, type, name) && !contractKeeps(model, move, type, name))
      .map((name) => `${type.name}.${name}`),
  );
  // A function's result type can always get stronger. A method's cannot, since users may override it.
  const changed = whole
    ? clientsOf(model, whole).filter(
        (client) => !clients.has(client) && (!ts.isParameter(client.slot) || isField(client.slot)),
      )
    : [...clients].filter(({ slot }) => !ts.isFunctionDeclaration(slot) && !isConst(slot));
  const isPublicSlot = ({ slot }: Client): boolean => {
    const fn = ts.isParameter(slot) ? slot.parent : slot;
    const binding = ts.isFunctionLike(fn) && !ts.isConstructorDeclaration(fn) ? bindingOf(fn) : fn;
    return binding !== undefined && isPublic(model, binding);
  };
  return unique([...members, ...changed.filter(isPublicSlot).map(({ slot }) => qualifiedName(slot))]);
}

/** A new abstract member breaks each subclass that has none, and a class that becomes abstract breaks each `new`. */
export function breaksOfAbstract(model: Model, contract: Contract, stubs: readonly Stub[]): string[] {
  if (!isPublic(model, contract.declaration)) return [];
  const members = stubs.filter(({ declaration }) => isPublic(model, declaration)).map(nameOfGap);
  return [...(isAbstract(contract) || stubs.length === 0 ? [] : [`new ${contract.name}`]), ...members];
}

export function isPublicMember(model: Model, contract: Contract, name: string): boolean {
  return (membersOf(model, contract).get(name)?.declarations ?? []).some((one) => isPublic(model, one));
}
