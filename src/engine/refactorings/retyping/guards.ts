import ts from "typescript";
import { Covers, instanceBeside, type Instance } from "../../edits/covers";
import type { Edit } from "../../edits/edit";
import type { Spelling } from "../../edits/imports";
import { canLoad } from "../../edits/modules";
import { Refusal } from "../../model/refusal";
import { indentOf, quote, styleOf } from "../../edits/style";
import { angled } from "../../edits/type-parameters";
import type { Capability } from "../../model/capabilities";
import { asksAbout, type CapabilityCheck } from "../../model/capability-checks";
import { constantOf } from "../../model/constants";
import { basesOf, membersOf, type Contract } from "../../model/contracts";
import { isBoolean, type Flag } from "../../model/flags";
import { holderOf } from "../../model/flow";
import { guardsAsking, type Guard } from "../../model/guards";
import type { Model } from "../../model/model";
import { Namer, splitPrefix } from "../../model/naming";
import { declarationAt, isExported, requiredMembersOf } from "../../model/symbols";
import { isIdentifierName, lastName } from "../../syntax/names";
import { quoted, wordsOf } from "../../wording";
import { spellingsOf } from "../../syntax/file-index";

/** A guard that can stand in for a check, and how to call it from there. */
export interface UsableGuard {
  readonly guard: Guard;
  readonly spelling: Spelling;
  /** The members that its argument must have. */
  readonly asks: readonly string[];
}

export function findGuard(edit: Edit, { capability, check }: CapabilityCheck): UsableGuard | undefined {
  const { model } = edit;
  const { flag, members, declared } = capability;
  for (const guard of guardsAsking(model, (name) => (flag ? name === flag.question.member : members.includes(name)))) {
    const { checks, declaration, parameter } = guard;
    const reads = checks.every((own) => asksAbout(capability, own) && own.positive !== (flag?.negative ?? false));
    if (
      !reads ||
      !checks.some(({ question }) => question.key === check.question.key) ||
      !members.every((name) => guard.grants.has(name))
    )
      continue;
    const holder = holderOf(declaration);
    const isFunction = holder && (ts.isFunctionDeclaration(holder) || ts.isVariableDeclaration(holder));
    if (!isFunction || !parameter || declaration.parameters.length > 1 || guard.predicate.assertsModifier) continue;
    if (model.isInTest(holder) && holder.getSourceFile() !== check.node.getSourceFile()) continue;

    const written = model.checker.getTypeAtLocation(parameter);
    const type = (model.checker.getBaseConstraintOfType(written) ?? written).getNonNullableType();
    const asks = [...requiredMembersOf(model, type)];
    // One that takes only values which have the capability anyway would narrow nothing.
    const spelling =
      !members.some((name) => asks.includes(name)) &&
      edit.imports.spell(holder, check.node, true, declared?.declaration);
    if (spelling) return { guard, spelling, asks };
  }
  return undefined;
}

/** Writes guards beside their capabilities, or in the checking file where importing one would change what runs. */
export function addGuards(edit: Edit, checks: readonly CapabilityCheck[]): void {
  const { model } = edit;
  const namer = new Namer(model);
  const written = new Map<Capability, Map<ts.SourceFile, string>>();
  const ordered = [...checks].sort(
    (a, b) => a.breakdown.capabilities.indexOf(a.capability) - b.breakdown.capabilities.indexOf(b.capability),
  );
  for (const found of ordered) {
    const { capability, check, breakdown } = found;
    const { declared } = capability;
    if (!declared)
      throw new Refusal(
        `${breakdown.contract.name} cannot be split, so there is no type to narrow to`,
        breakdown.contract.declaration,
      );
    const home = declared.declaration.getSourceFile();
    const file = check.node.getSourceFile();
    const isPublic = isExported(model, declared.declaration);
    const shared =
      model.canEdit(home) && (home === file || (isPublic && !home.isDeclarationFile && canLoad(model, file, home)));
    const names = written.get(capability) ?? new Map<ts.SourceFile, string>();
    written.set(capability, names);
    if (names.has(shared ? home : file)) continue;

    const [, adjective] = splitPrefix(capability.name);
    const wish = /^Supports/.test(adjective) ? adjective.replace("S", "s") : `is${adjective}`;
    // A file that cannot import the guard gets a copy of its own, under the same name.
    const isCopy = !shared && spellingsOf(file, wish).length === 0 && spellingsOf(home, wish).length > 0;
    const name =
      [...names.values()][0] ?? (isCopy ? wish : namer.take([wish, `${wish}${breakdown.contract.name}`], check.node));
    names.set(shared ? home : file, name);
    const beside = [breakdown.contract, ...breakdown.capabilities.flatMap((other) => other.declared ?? [])].map(
      (contract) => contract.declaration,
    );
    const last = beside
      .filter((node) => node.getSourceFile() === home)
      .sort((a, b) => a.end - b.end)
      .at(-1);
    const anchor = statementAround(shared && last ? last : check.node, declared.declaration);
    edit.insertBelow(
      anchor,
      (shared && isPublic ? "export " : "") + guardText(edit, found, declared, name, anchor.parent, indentOf(anchor)),
    );
    if (capability.optional && capability.members.length > 1) {
      edit.note(`${name} tests for ${quoted(capability.members)}, which every known implementer has all or none of.`);
    }
  }
}

/** A guard goes to the top level, where it makes no namespace real, unless its type is local to a function. */
export function statementAround(node: ts.Node, type: ts.Node): ts.Node {
  const scope = ts.findAncestor(type.parent, ts.isBlock);
  return ts.findAncestor(node, ({ parent }) => parent === scope || ts.isSourceFile(parent)) ?? node;
}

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

/** Makes a guard's yes say more than a type that has the capability already, so that its no is not `never`. */
export function keepElseBranch(edit: Edit, { guard }: UsableGuard, { capability, check }: CapabilityCheck): void {
  const { flag } = capability;
  const type = guard.predicate.type;
  if (!flag || !type || (ts.isIntersectionTypeNode(type) && type.types.some(ts.isTypeLiteralNode))) return;
  const { member, called, field, operand } = flag.question;
  if (operand || !edit.model.canEdit(type)) {
    throw new Refusal(
      `'${check.subject.getText()}' has to keep its type, and would be 'never' where the guard says no`,
      check.node,
    );
  }
  const answer = field === undefined ? `${!flag.negative}` : `{ readonly ${field}: ${!flag.negative} }`;
  edit.insert(type.getSourceFile(), type.end, ` & { ${called ? `${member}()` : `readonly ${member}`}: ${answer} }`);
}
