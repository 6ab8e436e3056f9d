import { isClass, membersOf, type Contract } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { isMarkedAbstract } from "../../reading/syntax/declarations";
import { promisesToFail } from "../stubs/purposeful-errors";
import type { Stub } from "../stubs/stubs";

/** `override begin(): never` turns off a method that works, and tells the compiler so. */
export function overridesWithNever(model: Model, { declaration, contracts, name }: Stub): boolean {
  // A mixin gives a class its method by way of an interface.
  const worksIn = (contract: Contract): boolean =>
    isClass(contract) &&
    !membersOf(model, contract)
      .get(name)
      ?.declarations.some((above) => isMarkedAbstract(above));
  return promisesToFail(declaration) && contracts.some(worksIn);
}
