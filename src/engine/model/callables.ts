import type ts from "typescript";
import type { Member } from "./contracts";
import type { Model } from "./model";

/** The ways to call a member where it is present. A property that may also hold data has none. */
export function callSignaturesOf(model: Model, member: Member): readonly ts.Signature[] {
  return model.checker.getTypeOfSymbol(member.symbol).getNonNullableType().getCallSignatures();
}

export function isCallable(model: Model, member: Member): boolean {
  return callSignaturesOf(model, member).length > 0;
}
