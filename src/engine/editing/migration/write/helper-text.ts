// What a migration's guards test, and the code of its conversions.
import ts from "typescript";
import type { Flag } from "../../../analysis/flags/flags";
import { unseenValuesOf } from "../../../analysis/proofs/unseen-values";
import { declarationsUnder } from "../../../analysis/support/member-family";
import { isCallable } from "../../../reading/contracts/callables";
import { annotationOf } from "../../../reading/contracts/clients";
import {
  basesOf,
  contractNamedBy,
  heritageOf,
  isClass,
  membersOf,
  typeOfContract,
  type Contract,
  type TypeReference,
} from "../../../reading/contracts/contracts";
import type { Model } from "../../../reading/program/model";
import { hasModifier, isPrivate } from "../../../reading/syntax/declarations";
import { displayName, lastName, memberName } from "../../../reading/syntax/names";
import { descendants, hasBody, isThis, returnedExpressions, walk } from "../../../reading/syntax/nodes";
import type { Change } from "../../edits/changes";
import { hasMultilineTemplate, indentOf } from "../../edits/lines";
import { quote, styleOf } from "../../edits/style";
import { nameAt, transplant } from "../../edits/transplant";
import { angled, constrainedText, typeParameterNames } from "../../edits/type-parameters";
import { guardText, valueNameFor, type Presence } from "../../refactoring-steps/guard-text";
import type { Helper } from "../../refactoring-steps/helper-placement";
import { functionText, ifStatement } from "../../refactoring-steps/layout";
import { relocate } from "../../refactoring-steps/relocation";
import { stubsOf } from "../gaps";
import { contractNow, interfaceOf, type NamedRemoval, type WriteContext } from "./context";

export type HelperKind = "flagGuard" | "guard" | "conversion";

/** The names of the helpers that are to be written. */
export type HelperNames = Partial<Record<HelperKind, string>>;

export function helperOf(
  context: WriteContext,
  removal: NamedRemoval,
  kind: HelperKind,
  names: HelperNames,
  isExported: boolean,
): Helper {
  const { move, whole, errorNeeds } = removal;
  const flag = kind === "flagGuard" ? removal.uses.flag : undefined;
  const taken = whole ?? (move.declared && basesOf(context.start, move.declared)[0]) ?? move.contract;
  const value = [valueNameFor(taken), "value"].find((name) => !errorNeeds.map(displayName).includes(name)) ?? "checked";
  const text = (anchor: ts.Node, start: string): string => {
    const { capability, ...types } = typesOf(context, removal, anchor.parent, flag);
    if (kind !== "conversion") {
      const test = flag
        ? { flag, contract: contractNow(context, move.contract) }
        : presenceOf(context, removal, capability);
      return guardText(context.edit, anchor, start, { ...types, value }, test);
    }
    const file = anchor.getSourceFile();
    const { semicolon, indent } = styleOf(file);
    const failure = linesOf(failureText(context, removal, value, anchor.parent) + semicolon);
    const { typeParameters, input, output } = types;
    return functionText(anchor, { start, typeParameters, parameters: [`${value}: ${input}`], result: output }, [
      ...ifStatement(file, `!${names.guard}(${value})`, failure, indentOf(anchor) + indent),
      `return ${value}${semicolon}`,
    ]);
  };
  return { name: names[kind] ?? "", isExported, text };
}

/**
 * A helper's parameter has the capability's base type. It is generic only if those types are, or a member returns
 * `this`.
 */
function typesOf(
  context: WriteContext,
  removal: NamedRemoval,
  at: ts.Node,
  flag: Flag | undefined,
): { typeParameters: string[]; input: string; capability: string; output: string } {
  const { edit } = context;
  const [own, contract] = [interfaceOf(context, removal), contractNow(context, removal.move.contract)];
  const spell = ({ declaration }: Contract): string =>
    nameAt(edit, declaration, at, false, contract.declaration) + angled(typeParameterNames(declaration));
  const bases = own.declarations.flatMap(heritageOf);
  const needsContract = flag !== undefined && !membersOf(edit.model, own).has(flag.question.member);
  const typeParameters = ((needsContract ? contract : own).declaration.typeParameters ?? []).map((parameter) =>
    constrainedText(parameter, (type) => transplant(edit, type, at)),
  );
  const baseText = (base: TypeReference): string => {
    const named = contractNamedBy(edit.model, base);
    const given = base.typeArguments?.map((argument) => transplant(edit, argument, at)) ?? [];
    return named
      ? nameAt(edit, named.declaration, at, false, contract.declaration) + angled(given)
      : transplant(edit, base, at);
  };
  const input = needsContract ? spell(contract) : bases.map(baseText).join(" & ") || "object";
  const capability = spell(own);
  const isFluent = removal.move.names.some((name) =>
    membersOf(edit.model, own)
      .get(name)
      ?.declarations.some((one) => descendants(one, ts.isThisTypeNode).length > 0),
  );
  if (isFluent && typeParameters.length === 0)
    return { typeParameters: [`T extends ${input}`], input: "T", capability, output: `T & ${capability}` };
  return { typeParameters, input, capability, output: needsContract ? `${input} & ${capability}` : capability };
}

function presenceOf(
  { start, keepsOptional }: WriteContext,
  { move, uses, isOffered }: NamedRemoval,
  capability: string,
): Presence {
  const isForAll = isOffered || uses.checked.length === 0 || uses.checked.some((need) => need.node === need.value);
  const used = move.names.filter((name) => isForAll || uses.checked.some((need) => need.name === name));
  const areKnown = !unseenValuesOf(start, move.contract) && !(isOffered && isClass(move.contract));
  const isPlainMethod = (name: string): boolean => {
    const member = membersOf(start, move.contract).get(name);
    return (
      member !== undefined &&
      isCallable(start, member) &&
      !declarationsUnder(start, move.contract, name).some(ts.isAccessor)
    );
  };
  const methods = used.filter(isPlainMethod);
  return {
    methods,
    others: used.filter((name) => !methods.includes(name)),
    castTo: keepsOptional ? undefined : capability,
    isPicked: !isComparableToPartial(start, move.contract),
    isAnyEnough: !areKnown,
    isListed: methods.length > maxInlineTests,
  };
}

/**
 * Whether a value can be cast to a `Partial` of a subtype. It does not fit that where an inherited member returns
 * `this`, and the `Partial` does not fit it where it has private members. Most event emitters do both.
 */
function isComparableToPartial(model: Model, contract: Contract): boolean {
  const members = typeOfContract(model, contract)
    .getProperties()
    .flatMap(({ declarations = [] }) => declarations);
  const isNominal = (member: ts.Declaration): boolean =>
    isPrivate(member) || hasModifier(member, ts.SyntaxKind.ProtectedKeyword);
  const givesThis = (member: ts.Declaration): boolean => {
    const type = annotationOf(member);
    if (type) return descendants(type, ts.isThisTypeNode).length > 0;
    return hasBody(member) && returnedExpressions(member).some(isThis);
  };
  return !members.some(isNominal) || !members.some((member) => !isNominal(member) && givesThis(member));
}

/** More tests than this read better as a list of names. */
const maxInlineTests = 4;

function failureText(
  { edit, draft }: WriteContext,
  { error, move, name }: NamedRemoval,
  value: string,
  at: ts.Node,
): string {
  const file = at.getSourceFile();
  // A member that was missing gave a TypeError.
  if (!error)
    return `throw new ${stubsOf(move.members).length > 0 ? "Error" : "TypeError"}(${quote(file, `This ${move.contract.name} does not implement ${name}`)})`;
  const { keyword, expression, given, reworded } = error.thrown;
  const located = relocate(draft, expression);
  const shift = located.getStart() - expression.getStart();
  const change = (node: ts.Node, text: string): Change => ({
    start: node.getStart() + shift,
    end: node.end + shift,
    text,
  });
  const changes = reworded ? [change(reworded.node, quote(file, reworded.text))] : [];
  walk(expression, (node) => {
    if (node === reworded?.node) return false;
    const argument =
      ts.isIdentifier(node) &&
      [...given].find(([parameter]) => memberName(parameter) === node.text && lastName(node.parent) !== node)?.[1];
    const key = ts.isShorthandPropertyAssignment(node.parent) ? `${node.getText()}: ` : "";
    if (argument && !(ts.isPropertyAssignment(node.parent) && node.parent.name === node))
      changes.push(change(node, key + argument.getText()));
    else if (isThis(node)) changes.push(change(node, value));
    else if (ts.isStringLiteral(node))
      changes.push(
        change(node, node.getText().startsWith(styleOf(file).quote) ? node.getText() : quote(file, node.text)),
      );
    return true;
  });
  return keyword + transplant(edit, located, at, { changes });
}

/** A statement's lines without the indentation of its old place. A template's own line breaks stay as they are. */
function linesOf(statement: string): string[] {
  if (hasMultilineTemplate(statement)) return [statement];
  const lines = statement.split(/\r?\n/);
  const indent = Math.min(...lines.slice(1).map((line) => line.search(/\S|$/)));
  return lines.map((line, index) => (index === 0 ? line : line.slice(indent)));
}
