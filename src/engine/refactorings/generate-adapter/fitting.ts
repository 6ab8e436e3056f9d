import ts from "typescript";
import { isAssignable } from "../../analysis/support/mutators";
import { callSignaturesOf, isCallable } from "../../reading/contracts/callables";
import { membersOf, publicMembersOf, type Contract, type Member } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";

/** A type to adapt from. */
export interface Foreign {
  readonly contract: Contract;
  /** What its type parameters stand for, by name. */
  readonly values: ReadonlyMap<string, string>;
}

/** The foreign members that could implement a member: the one of the same name if it fits, else every unclaimed fit. */
export function candidatesFor(
  model: Model,
  capability: Contract,
  member: Member,
  { contract, values }: Foreign,
): string[] {
  const fitting = publicMembersOf(model, contract)
    .filter((other) => canStandFor(model, member, other, values))
    .map(({ name }) => name);
  if (fitting.includes(member.name)) return [member.name];
  return member.optional ? [] : fitting.filter((name) => !membersOf(model, capability).has(name));
}

/** Whether `other` takes the same arguments as a member and gives what it promises. */
function canStandFor(model: Model, member: Member, other: Member, values: ReadonlyMap<string, string>): boolean {
  const { checker } = model;
  const textOf = (type: ts.Type): string => checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
  // The checker cannot instantiate a generic type on request, so types with type parameters are compared as written.
  const isSame = (mine: ts.Type, theirs: ts.Type): boolean =>
    textOf(mine) === textOf(theirs).replace(/[\w$]+/g, (word) => values.get(word) ?? word);
  const gives = (mine: ts.Type, theirs: ts.Type): boolean =>
    isSame(mine, theirs) || checker.isTypeAssignableTo(theirs, mine);
  if (other.optional || isCallable(model, member) !== isCallable(model, other)) return false;
  const expected = callSignaturesOf(model, member)[0];
  if (!expected)
    return (
      gives(checker.getTypeOfSymbol(member.symbol), checker.getTypeOfSymbol(other.symbol)) &&
      (!isAssignable(model, member) || isAssignable(model, other))
    );
  return callSignaturesOf(model, other).some((offered) => {
    const takesAll = expected.parameters.every((_, index) => {
      const [mine, theirs] = [expected.getTypeParameterAtPosition(index), offered.getTypeParameterAtPosition(index)];
      return isSame(mine, theirs) || checker.isTypeAssignableTo(mine, theirs);
    });
    const result = expected.getReturnType();
    return (
      hasRoomFor(model, expected, offered) &&
      takesAll &&
      ((result.flags & ts.TypeFlags.Void) !== 0 || gives(result, offered.getReturnType()))
    );
  });
}

function hasRoomFor({ checker }: Model, expected: ts.Signature, offered: ts.Signature): boolean {
  const declaration = offered.getDeclaration();
  const required = declaration.parameters.filter((own) => !own.dotDotDotToken && !checker.isOptionalParameter(own));
  const count = expected.parameters.length;
  return required.length <= count && (count <= declaration.parameters.length || ts.hasRestParameter(declaration));
}

/** A user's choice need only be of the same kind and take as many arguments. The compiler judges its types. */
export function isShapedLike(model: Model, member: Member, other: Member): boolean {
  const expected = callSignaturesOf(model, member)[0];
  const offered = callSignaturesOf(model, other);
  return expected ? offered.some((signature) => hasRoomFor(model, expected, signature)) : !isCallable(model, other);
}
