import ts from "typescript";
import { membersOf, type Contract } from "../contracts/contracts";
import type { Edit } from "../edits/edit";
import { quote } from "../edits/style";
import { isBoolean, type Flag } from "../flags/flags";
import { constantOf } from "../program/constants";
import { declarationAt } from "../program/symbols";
import { isIdentifierName, lastName } from "../syntax/names";

export function access(file: ts.SourceFile, value: string, member: string): string {
  if (isIdentifierName(member)) return `${value}.${member}`;
  return member.startsWith("[") ? value + member : `${value}[${quote(file, member)}]`;
}

/** The expression that is true when a flag says that its members work. */
export function flagText(
  edit: Edit,
  contract: Contract,
  { question, negative }: Flag,
  value: string,
  at: ts.Node,
): string {
  const { checker } = edit.model;
  const file = at.getSourceFile();
  const { member, called, field, mask, operand } = question;
  const symbol = membersOf(edit.model, contract).get(member)?.symbol;
  let type = symbol && checker.getTypeOfSymbol(symbol);
  const mayLack = (): boolean => type !== undefined && type !== type.getNonNullableType() && !isBoolean(type);
  let read = access(file, value, member);
  let chained = false;
  if (called) {
    chained = mayLack();
    read += `${chained ? "?." : ""}(${operand && mask === undefined ? operandText(edit, operand, at) : ""})`;
    type = type?.getNonNullableType().getCallSignatures()[0]?.getReturnType();
  }
  if (field !== undefined) {
    read = access(file, read + (mayLack() ? "?" : ""), field).replace("?[", "?.[");
    chained ||= mayLack();
    const inner = type?.getNonNullableType().getProperty(field);
    type = inner && checker.getTypeOfSymbol(inner);
  }
  const isExact = !chained && !mayLack();
  if (mask !== undefined && operand)
    return `(${isExact ? read : `(${read} ?? 0)`} & ${operandText(edit, operand, at)}) ${negative ? "===" : "!=="} 0`;
  return negative ? `!${read}` : isExact ? read : `${read} === true`;
}

/** A mask or argument by its name where that can be had in this file, else by its value. */
function operandText(edit: Edit, operand: ts.Expression | ts.EnumMember, at: ts.Node): string {
  const { model } = edit;
  const name = ts.isEnumMember(operand) ? undefined : lastName(operand);
  const declaration = ts.isEnumMember(operand) ? operand : name && declarationAt(model, name);
  const isEnum = declaration !== undefined && ts.isEnumMember(declaration);
  const isNameable = declaration && (isEnum || ts.isVariableDeclaration(declaration));
  const spelling = isNameable && edit.imports.spell(isEnum ? declaration.parent : declaration, at, true);
  if (spelling) return spelling.use() + (isEnum ? `.${declaration.name.getText()}` : "");
  const value = ts.isEnumMember(operand) ? model.checker.getConstantValue(operand) : constantOf(model, operand);
  return typeof value === "string" ? quote(at.getSourceFile(), value) : String(value);
}
