import ts from "typescript";
import { flagWords, isFlagName, isTableName } from "../../basics/flag-words";
import { wordsOf } from "../../basics/wording";
import { isMethod, publicMembersOf, type Contract, type Member } from "../../reading/contracts/contracts";
import { kept } from "../../reading/program/kept";
import type { Model } from "../../reading/program/model";
import { lastName, memberName } from "../../reading/syntax/names";
import { unwrap } from "../../reading/syntax/nodes";
import { implementersOf } from "../support/all-implementers";
import { checksOfMember } from "./accesses";
import { keysOfTable } from "./answers";
import { isOneBit, question, type Question } from "./checks";

/** A question whose answer says whether other members work. */
export interface Flag {
  readonly question: Question;
  /** As messages show it: `canSeek`, `capabilities.seek`, `caps & Cap.Seek`. */
  readonly name: string;
  /** Yes means that the members do not work, as with `isReadOnly`. */
  readonly negative: boolean;
}

/** The yes-or-no questions that a contract can be asked. */
export const questionsOf = kept((model, contract: Contract): Question[] => {
  const all = publicMembersOf(model, contract).flatMap((member) => questionsOfMember(model, contract, member));
  return [...new Map(all.map((asked) => [asked.key, asked])).values()];
});

function questionsOfMember(model: Model, contract: Contract, member: Member): Question[] {
  const { checker } = model;
  const { name } = member;
  const called = isMethod(model, member);
  const declared = checker.getTypeOfSymbol(member.symbol).getNonNullableType();
  const signature = called ? declared.getCallSignatures()[0] : undefined;
  const takesArgument = signature !== undefined && signature.parameters.length > 0;
  if (takesArgument && !isFlagName(name) && !isTableName(name)) return [];
  const result = signature ? signature.getReturnType().getNonNullableType() : declared;
  const awaited = result.getSymbol()?.name === "Promise" || undefined;
  const type = (awaited && checker.getAwaitedType(result)?.getNonNullableType()) || result;
  const asked = (isWanted: (one: Question) => boolean): Question[] =>
    checksOfMember(model, contract, name, (check) => isWanted(check.question)).map((check) =>
      question(name, { ...check.question, awaited }),
    );

  if (takesArgument) return isBoolean(type) ? asked(({ value, by }) => value !== undefined && !by) : [];
  // A method with another name may do work and report success, as `next()` and `close()` do.
  if (isBoolean(type))
    return !called || isFlagName(name) || /^(is|has)[A-Z]/.test(name) ? [question(name, { called, awaited })] : [];
  const modes = isMode(type)
    ? asked(
        ({ by, field, value }) =>
          by === "===" &&
          field === undefined &&
          unionPartsOf(type).some((part) => part.isLiteral() && part.value === value),
      )
    : [];
  if (unionPartsOf(type).every((part) => part.flags & ts.TypeFlags.NumberLike)) {
    const bits = enumMembersOf(type).flatMap((operand) => {
      const mask = checker.getConstantValue(operand);
      return typeof mask === "number" && isOneBit(mask) ? [question(name, { called, awaited, operand, mask })] : [];
    });
    return [...asked(({ mask }) => mask !== undefined), ...bits, ...modes];
  }
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return modes;
  if (checker.isArrayLikeType(type) || /^(Readonly)?Set$/.test(type.getSymbol()?.name ?? ""))
    return asked(({ by }) => by === "has" || by === "includes");
  const fields = type.getProperties();
  if (fields.some((field) => field.flags & ts.SymbolFlags.Method) || (called && awaited && !isTableName(name)))
    return [];
  const named = fields.filter((field) => isBoolean(checker.getTypeOfSymbol(field).getNonNullableType()));
  const entry = type.getStringIndexType();
  const isTable = entry !== undefined && unionPartsOf(entry).some(isBoolean);
  const keys = isTable
    ? [
        ...asked(({ field, operand }) => field !== undefined && !operand).flatMap(({ field }) => field ?? []),
        ...implementersOf(model, contract).flatMap(({ node }) => keysOfTable(model, node, name)),
      ]
    : [];
  return [...named.map((field) => field.name), ...keys].map((field) => question(name, { called, awaited, field }));
}

function unionPartsOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

function isMode(type: ts.Type): boolean {
  return type.isUnion() && type.types.every((part) => part.isLiteral());
}

export function isBoolean(type: ts.Type): boolean {
  return unionPartsOf(type).every((part) => part.flags & ts.TypeFlags.BooleanLike);
}

/** The members of an enum that is written as bits. In a counting enum 1, 2 and 4 are no masks. */
function enumMembersOf(type: ts.Type): readonly ts.EnumMember[] {
  const members = type.getSymbol()?.declarations?.find(ts.isEnumDeclaration)?.members ?? [];
  return members.length > 0 && members.every((member) => member.initializer) ? members : [];
}

/** The name that tells what a question is about: the mask's, the argument's, the field's or the member's. */
export function topicOf({ member, field, operand }: Question): string {
  if (!operand) return field ?? member;
  if (ts.isEnumMember(operand)) return memberName(operand) ?? member;
  return ts.isStringLiteralLike(operand) ? operand.text : (lastName(unwrap(operand))?.text ?? member);
}

export function flagName(asked: Question): string {
  const { member, field, operand, mask, by } = asked;
  const written =
    operand && (ts.isEnumMember(operand) ? `${operand.parent.name.text}.${topicOf(asked)}` : operand.getText());
  const read = field ? `${member}${asked.called ? "()" : ""}.${field}` : member;
  if (mask !== undefined) return `${read} & ${written}`;
  if (by) return by === "===" ? `${read} === ${written}` : `${read}.${by}(${written})`;
  return written ? `${member}(${written})` : read;
}

/** Whether a question is worded as one about what an object can do, whatever the evidence. */
export function hasFlagName(asked: Question): boolean {
  return isFlagName(topicOf(asked)) || isFlagName(asked.member) || isTableName(asked.member);
}

/** The same without `printable` and `readOnly`, which are as often what a user has asked for. */
export function isWordedAsPromise(asked: Question): boolean {
  return (
    [topicOf(asked), asked.member].flatMap(wordsOf).some((word) => flagWords.has(word)) || isTableName(asked.member)
  );
}

/** The words that say what a flag is about, without those that only mark it as a flag. */
export function topicWords(asked: Question): string[] {
  const words = wordsOf(topicOf(asked));
  const joined = words.join("");
  if (/readonly|immutable|frozen/.test(joined)) return ["write"];
  if (/writeonly/.test(joined)) return ["read"];
  const topic = words.filter(
    (word) => !flagWords.has(word) && !/^(is|has|be|no|not|non|cap|enabled|disabled|available)$/.test(word),
  );
  return topic.map((word) => word.replace(/^un(?=\w+ble$)/, ""));
}
