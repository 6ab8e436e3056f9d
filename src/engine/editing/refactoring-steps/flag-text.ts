import ts from "typescript";
import { isBoolean, type Flag } from "../../analysis/flags/flags";
import { membersOf, type Contract } from "../../reading/contracts/contracts";
import { constantOf } from "../../reading/program/constants";
import { Refusal } from "../../reading/program/refusal";
import { declarationAt } from "../../reading/program/symbols";
import { isIdentifierName, lastName } from "../../reading/syntax/names";
import type { Edit } from "../edits/edit";
import { quote } from "../edits/style";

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
  const { member, called, field, mask, operand, by } = question;
  if (question.awaited) throw new Refusal(`'${member}' answers with a promise, and a guard cannot wait`, at);
  const symbol = membersOf(edit.model, contract).get(member)?.symbol;
  let type = symbol && checker.getTypeOfSymbol(symbol);
  const mayLack = (): boolean => type !== undefined && type !== type.getNonNullableType() && !isBoolean(type);
  let read = access(file, value, member);
  let chained = false;
  if (called) {
    chained = mayLack();
    read += `${chained ? "?." : ""}(${operand && mask === undefined && !by ? operandText(edit, operand, at) : ""})`;
    type = type?.getNonNullableType().getCallSignatures()[0]?.getReturnType();
  }
  if (field !== undefined) {
    const inner = type?.getNonNullableType().getProperty(field);
    // An entry of a table is read by its key, and may be missing whatever its type says.
    const step = inner ? access(file, "", field) : `[${quote(file, field)}]`;
    read += mayLack() ? `?.${step.replace(/^\./, "")}` : step;
    chained ||= mayLack() || !inner;
    type = inner ? checker.getTypeOfSymbol(inner) : type?.getNonNullableType().getStringIndexType();
  }
  if (by === "===" && operand) return `${read} ${negative ? "!==" : "==="} ${operandText(edit, operand, at)}`;
  if (by && operand) read += `${mayLack() ? "?" : ""}.${by}(${operandText(edit, operand, at)})`;
  const isExact = !chained && !mayLack();
  if (mask !== undefined && operand)
    return `(${isExact ? read : `(${read} ?? 0)`} & ${operandText(edit, operand, at)}) ${negative ? "===" : "!=="} 0`;
  // Any truthy entry of a table, such as "emulated", passes a check of it.
  if (!by && type && !isBoolean(type.getNonNullableType())) return `${negative ? "!" : "!!"}${read}`;
  return negative ? `!${read}` : isExact ? read : `${read} === true`;
}

/** A mask or argument, by name if this file can import it, and otherwise by value. */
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
