import { isClass, membersOf, type Contract } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { isMarkedAbstract } from "../../reading/syntax/declarations";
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
  // A mixin gives a class its method by way of an interface.
  const worksIn = (contract: Contract): boolean =>
    isClass(contract) &&
    !membersOf(model, contract)
      .get(name)
      ?.declarations.some((above) => isMarkedAbstract(above));
  return promisesToFail(declaration) && contracts.some(worksIn);
}
