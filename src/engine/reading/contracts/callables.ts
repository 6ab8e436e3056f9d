import type ts from "typescript";
import type { Model } from "../program/model";
import { typeOfContract, type Contract, type Member } from "./contracts";

/** The ways to call a member where it is present. A property that may also hold data has none. */
export function callSignaturesOf(model: Model, member: Member): readonly ts.Signature[] {
  return model.checker.getTypeOfSymbol(member.symbol).getNonNullableType().getCallSignatures();
}

export function isCallable(model: Model, member: Member): boolean {
  return callSignaturesOf(model, member).length > 0;
}

/** Whether a contract has a call, construct or index signature. */
export function hasUnnamedSignatures(model: Model, contract: Contract): boolean {
  const type = typeOfContract(model, contract);
  return (
    [type.getCallSignatures(), type.getConstructSignatures(), model.checker.getIndexInfosOfType(type)].flat().length > 0
  );
}
