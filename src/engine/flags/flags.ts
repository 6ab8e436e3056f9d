import ts from "typescript";
import { flagWords, isFlagName } from "../basics/flag-words";
import { wordsOf } from "../basics/wording";
import { isMethod, publicMembersOf, type Contract, type Member } from "../contracts/contracts";
import { declarationsIn, type ImplementerNode } from "../contracts/implementers";
import { constantOf, fixedValueOf } from "../program/constants";
import { cached, type Model } from "../program/model";
import { lastName, memberName } from "../syntax/names";
import { unwrap } from "../syntax/nodes";
import { argumentChecksOf, maskChecksOf } from "./accesses";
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
export const questionsOf = cached((model, contract: Contract): Question[] => {
  const all = publicMembersOf(model, contract).flatMap((member) => questionsOfMember(model, contract, member));
  return [...new Map(all.map((asked) => [asked.key, asked])).values()];
});

function questionsOfMember(model: Model, contract: Contract, member: Member): Question[] {
  const { checker } = model;
  const called = isMethod(model, member);
  const declared = checker.getTypeOfSymbol(member.symbol).getNonNullableType();
  const signature = called ? declared.getCallSignatures()[0] : undefined;
  const type = signature ? signature.getReturnType().getNonNullableType() : declared;
  const asked = (): Question[] => argumentChecksOf(model, contract, member.name).map((check) => check.question);

  if (signature && signature.parameters.length > 0) {
    return isBoolean(type) && isFlagName(member.name) ? asked().filter((q) => q.operand && q.mask === undefined) : [];
  }
  // A method with another name may do work and report success, as `next()` and `close()` do.
  if (isBoolean(type))
    return !called || isFlagName(member.name) || /^(is|has)[A-Z]/.test(member.name)
      ? [question(member.name, { called })]
      : [];
  if ((type.isUnion() ? type.types : [type]).every((part) => part.flags & ts.TypeFlags.NumberLike)) {
    const bits = enumMembersOf(type).flatMap((operand) => {
      const mask = checker.getConstantValue(operand);
      return typeof mask === "number" && isOneBit(mask) ? [question(member.name, { called, operand, mask })] : [];
    });
    const masked = maskChecksOf(model, contract, member.name).map((check) => check.question);
    return [...masked.filter(({ mask }) => mask !== undefined), ...bits];
  }
  const fields = type.flags & ts.TypeFlags.Object ? type.getProperties() : [];
  if (fields.some((field) => field.flags & ts.SymbolFlags.Method)) return [];
  return fields
    .filter((field) => isBoolean(checker.getTypeOfSymbol(field).getNonNullableType()))
    .map((field) => question(member.name, { called, field: field.name }));
}

export function isBoolean(type: ts.Type): boolean {
  return (type.isUnion() ? type.types : [type]).every((part) => part.flags & ts.TypeFlags.BooleanLike);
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
  const { member, field, operand, mask } = asked;
  const written =
    operand && (ts.isEnumMember(operand) ? `${operand.parent.name.text}.${topicOf(asked)}` : operand.getText());
  if (mask !== undefined) return `${member}${field ? `.${field}` : ""} & ${written}`;
  return written ? `${member}(${written})` : field ? `${member}.${field}` : member;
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

/** What an implementer always answers; undefined for a dynamic flag. */
export function constantAnswer(model: Model, node: ImplementerNode, asked: Question): boolean | undefined {
  const declarations = declarationsIn(model, node, asked.member);
  if (declarations.length === 0) return false;
  if (asked.operand && asked.mask === undefined && declarations.length > 1) return undefined;
  const expression = declarations.map((declaration) => fixedValueOf(model, declaration)).find(Boolean);
  const value = expression && constantOf(model, expression, asked.field);
  if (asked.mask === undefined) return typeof value === "boolean" ? value : undefined;
  return typeof value === "number" ? (value & asked.mask) !== 0 : undefined;
}
