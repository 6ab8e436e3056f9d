import ts from "typescript";
import { membersOf } from "../contracts/contracts";
import type { Model } from "../program/model";
import { functionOf } from "../program/symbols";
import { promisesToFail } from "../stubs/purposeful-errors";
import type { Stub } from "../stubs/stubs";
import { isNullObject } from "./null-objects";

/** Whether a stub is no fault of the project's design, so that it deserves a note and no warning. */
export function isDeliberate(model: Model, stub: Stub): boolean {
  const isDemandedByDependency = stub.contracts.some(({ declaration }) => !model.owns(declaration));
  return isDemandedByDependency || turnsOffOpenly(model, stub) || isNullObject(model, stub.owner);
}

/** `override begin(): never` turns off a method that works, and tells the compiler so. */
export function turnsOffOpenly(model: Model, { declaration, contracts, name }: Stub): boolean {
  const inherited = contracts.flatMap((contract) => membersOf(model, contract).get(name)?.declarations ?? []);
  return promisesToFail(declaration) && inherited.some((above) => ts.isClassLike(above.parent) && functionOf(above));
}
