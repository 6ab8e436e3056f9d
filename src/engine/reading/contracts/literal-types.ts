import ts from "typescript";
import { unique } from "../../basics/collections";
import type { Model } from "../program/model";
import { plainCalleeOf } from "../program/symbols";
import { memberName } from "../syntax/names";
import { valueParameters } from "../syntax/nodes";
import { contractNamedBy, membersOf, type Contract, type Member } from "./contracts";

/** The contract that a literal's parameter is declared as. The checker would first infer every argument of the call. */
export function contractWrittenFor(model: Model, literal: ts.ObjectLiteralExpression): Contract | undefined {
  const call = literal.parent;
  if (!ts.isCallExpression(call) || call.arguments.some(ts.isSpreadElement)) return undefined;
  const fn = plainCalleeOf(model, call);
  const parameters = fn ? valueParameters(fn) : [];
  const { type, dotDotDotToken } = parameters[call.arguments.indexOf(literal)] ?? {};
  const contract = type && !dotDotDotToken && ts.isTypeReferenceNode(type) ? contractNamedBy(model, type) : undefined;
  return contract && !ts.isTypeAliasDeclaration(contract.declaration) ? contract : undefined;
}

export function hasRequiredMembers(model: Model, literal: ts.ObjectLiteralExpression, contract: Contract): boolean {
  if (literal.properties.some(ts.isSpreadAssignment)) return true;
  const names = new Set(literal.properties.map(memberName));
  return [...membersOf(model, contract).values()].every(
    (member) => member.optional || keysOf(member).some((key) => names.has(key)),
  );
}

/** The ways in which a member's name is written: `write`, and `[Op.Write]` where the contract has that. */
export function keysOf({ name, declarations }: Member): string[] {
  return unique([name, ...declarations.flatMap((declaration) => memberName(declaration) ?? [])]);
}
