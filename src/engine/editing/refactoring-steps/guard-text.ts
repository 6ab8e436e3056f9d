import ts from "typescript";
import type { Capability } from "../../analysis/capabilities/capabilities";
import { splitPrefix } from "../../analysis/topics/naming";
import type { CapabilityCheck } from "../../analysis/uses/capability-checks";
import { testedMembersOf } from "../../analysis/uses/presence-checks";
import { wordsOf } from "../../basics/wording";
import { basesOf, membersOf, type Contract } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import { isReserved } from "../../reading/syntax/names";
import { hasModifier } from "../../reading/syntax/nodes";
import type { Edit } from "../edits/edit";
import { instanceBeside, SmallestTypes, type Instance } from "../edits/smallest-types";
import { quote, styleOf } from "../edits/style";
import { angled } from "../edits/type-parameters";
import { access, flagText } from "./flag-text";
import { block, functionHeader, joinLines, returnAll } from "./layout";

/** What a parameter of a contract's type is called. */
export function valueNameFor({ name }: Contract): string {
  const word = wordsOf(name).findLast((part) => part !== "base") ?? "value";
  return isReserved(word) || word === "member" ? "value" : word;
}

/** The names of a capability's guard and conversion, and its own name without `I` or `Supports`. */
export function helperNameIdeas(capability: string): { guard: string; conversion: string; plain: string } {
  const [, name] = splitPrefix(capability);
  const plain = name.replace(/^Supports(?=[A-Z])/, "");
  return plain === name
    ? { guard: `is${name}`, conversion: `as${name}`, plain }
    : { guard: `supports${plain}`, conversion: `with${plain}`, plain };
}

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
  const { indent } = styleOf(file);
  const value = valueNameFor(breakdown.contract);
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
  const container = [...asked].every((member) => membersOf(model, declared).has(member)) || !whole ? own : whole;
  const input = base
    ? spell(instanceBeside(base, [own]) ?? own)
    : new SmallestTypes(model, edit.imports, scope, [container])
        .promising(asked, new Set(capability.members))
        .write()
        .join(" & ");

  const target = spell(own);
  const list = parameters.map(
    ({ name, constraint }) => name.text + (constraint ? ` extends ${constraint.getText()}` : ""),
  );
  const partial = carriesTypeArguments(model, capability) ? "" : ` & Partial<${target}>`;
  const signature =
    parameters.length === 0
      ? { typeParameters: [`T extends ${input}`], parameters: [`${value}: T`], result: `${value} is T & ${target}` }
      : {
          typeParameters: list,
          parameters: [`${value}: ${input}${partial}`],
          result: `${value} is ${base || container === own ? target : `${input} & ${target}`}`,
        };
  const tests = flag
    ? [flagText(edit, breakdown.contract, flag, value, scope)]
    : testedMembersOf(model, breakdown, capability).map(
        (member) => `typeof ${access(file, value, member)} === ${quote(file, "function")}`,
      );
  // The caller may put `export` before it.
  const header = functionHeader(file, { start: `export function ${name}`, ...signature }, outer);
  return joinLines(file, block(file, header, returnAll(file, tests, outer + indent)), outer).slice("export ".length);
}

/** Whether a generic capability's type arguments can be told from the core alone. If not, clients keep it as a `Partial`. */
export function carriesTypeArguments(model: Model, { declared }: Capability): boolean {
  const count = (contract: Contract | undefined): number => contract?.declaration.typeParameters?.length ?? 0;
  return !declared || count(declared) <= count(basesOf(model, declared)[0]);
}

/** A guard goes to the top level, where it makes no namespace real, unless its type is local to one or to a function. */
export function statementAround(node: ts.Node, type: ts.Node): ts.Node {
  const scope =
    ts.isModuleBlock(type.parent) &&
    !hasModifier(type, ts.SyntaxKind.ExportKeyword) &&
    !type.getSourceFile().isDeclarationFile
      ? type.parent
      : ts.findAncestor(type.parent, ts.isBlock);
  return ts.findAncestor(node, ({ parent }) => parent === scope || ts.isSourceFile(parent)) ?? node;
}
