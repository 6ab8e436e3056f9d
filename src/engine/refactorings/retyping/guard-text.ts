import ts from "typescript";
import { wordsOf } from "../../basics/wording";
import type { Capability } from "../../capabilities/capabilities";
import { basesOf, membersOf, type Contract } from "../../contracts/contracts";
import { Covers, instanceBeside, type Instance } from "../../edits/covers";
import type { Edit } from "../../edits/edit";
import { quote, styleOf } from "../../edits/style";
import { angled } from "../../edits/type-parameters";
import { isBoolean, type Flag } from "../../flags/flags";
import { constantOf } from "../../program/constants";
import type { Model } from "../../program/model";
import { Refusal } from "../../program/refusal";
import { declarationAt } from "../../program/symbols";
import { isIdentifierName, lastName } from "../../syntax/names";
import type { CapabilityCheck } from "../../uses/capability-checks";

export const reserved =
  /^(function|class|import|export|package|interface|enum|delete|switch|default|case|new|in|for|if|do|try|catch|return|const|var|let|static|public|private|void|this|super|with|yield|await|debugger|arguments|eval)$/;

export function guardText(
  edit: Edit,
  { capability, breakdown }: Pick<CapabilityCheck, "capability" | "breakdown">,
  declared: Contract,
  name: string,
  scope: ts.Node,
  outer: string,
): string {
  const { model } = edit;
  const file = scope.getSourceFile();
  const { newline, indent, semicolon } = styleOf(file);
  const word = wordsOf(breakdown.contract.name).findLast((part) => part !== "base") ?? "value";
  const value = reserved.test(word) ? "value" : word;
  const spell = ({ contract, args }: Instance): string => {
    const spelling = edit.imports.spell(contract.declaration, scope, false, breakdown.contract.declaration);
    if (!spelling)
      throw new Refusal(`${contract.name} cannot be named in the file that needs the guard`, contract.declaration);
    return spelling.use() + angled(args);
  };

  const parameters = declared.declaration.typeParameters ?? [];
  const own: Instance = { contract: declared, args: parameters.map((parameter) => parameter.name.text) };
  const whole = instanceBeside(breakdown.contract, [own]);
  const { flag } = capability;
  const asked = new Set(flag ? [flag.question.member] : capability.members);
  const [base] = capability.optional ? [...basesOf(model, declared), breakdown.contract] : [];
  const holder = [...asked].every((member) => membersOf(model, declared).has(member)) || !whole ? own : whole;
  const input = base
    ? spell(instanceBeside(base, [own]) ?? own)
    : new Covers(model, edit.imports, scope, [holder]).cover(asked, new Set(capability.members)).write().join(" & ");

  const target = spell(own);
  const list = parameters.map(
    ({ name, constraint }) => name.text + (constraint ? ` extends ${constraint.getText()}` : ""),
  );
  const head =
    parameters.length === 0
      ? `<T extends ${input}>(${value}: T): ${value} is T & ${target}`
      : `${angled(list)}(${value}: ${input}${carriesTypeArguments(model, capability) ? "" : ` & Partial<${target}>`}): ${value} is ${target}`;
  const test = flag
    ? flagText(edit, breakdown.contract, flag, value, scope)
    : capability.members
        .map((member) => `typeof ${access(file, value, member)} === ${quote(file, "function")}`)
        .join(" && ");
  return `function ${name}${head} {${newline}${outer}${indent}return ${test}${semicolon}${newline}${outer}}`;
}

/** Whether a generic capability's type arguments can be told from the core alone. If not, clients keep it as a `Partial`. */
export function carriesTypeArguments(model: Model, { declared }: Capability): boolean {
  const count = (contract: Contract | undefined): number => contract?.declaration.typeParameters?.length ?? 0;
  return !declared || count(declared) <= count(basesOf(model, declared)[0]);
}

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
