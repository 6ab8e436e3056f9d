import ts from "typescript";
import { nameGroups } from "../../analysis/capabilities/capabilities";
import type { Flag } from "../../analysis/flags/flags";
import { isOpenModule } from "../../analysis/proofs/loading";
import { Namer } from "../../analysis/topics/naming";
import { contractFor } from "../../analysis/uses/declarations-at";
import type { Draft } from "../../editing/drafts/draft";
import type { Edit } from "../../editing/edits/edit";
import { indentOf } from "../../editing/edits/lines";
import { quote, styleOf } from "../../editing/edits/style";
import { nameAt } from "../../editing/edits/transplant";
import { angled, typeParameterNames, withoutVariance } from "../../editing/edits/type-parameters";
import { guardHelper } from "../../editing/refactoring-steps/capability-guard";
import { access } from "../../editing/refactoring-steps/flag-text";
import { helperNameIdeas } from "../../editing/refactoring-steps/guard-text";
import {
  anchorAmong,
  exportsUncalled,
  placeHelpers,
  type Helper,
} from "../../editing/refactoring-steps/helper-placement";
import { functionText, ifStatement } from "../../editing/refactoring-steps/layout";
import { contractIn, declaredIn } from "../../editing/refactoring-steps/relocation";
import { signatureLinesOf } from "../../editing/refactoring-steps/signatures";
import { TypeWriter } from "../../editing/refactoring-steps/type-writer";
import { isCallable } from "../../reading/contracts/callables";
import { isContractDeclaration, type Contract, type Member } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import type { ContractDeclaration } from "../../reading/syntax/file-index";
import { isIdentifierName } from "../../reading/syntax/names";

/** Members that get an interface of their own, and that not every value has. */
export interface GuardedCapability {
  readonly declaringType: ContractDeclaration;
  readonly name: string;
  readonly members: readonly Member[];
  /** Without one, the members are optional and the guard tests their presence. */
  readonly flag?: Flag;
}

export function capabilityName(model: Model, contract: Contract, members: readonly Member[], flag?: Flag): string {
  const group = { members: members.map(({ name }) => name), flag };
  return new Namer(model).takeFor(contract, group).name;
}

/** Writes a sub-interface in which the members are required. */
export function declareSubInterface(edit: Edit, { declaringType, name, members }: GuardedCapability): void {
  const writer = new TypeWriter(edit, declaringType);
  const lines = members.flatMap((member) => signatureLinesOf(edit, member));
  writer.declare(name, [writer.self(contractFor(edit.model, declaringType))], lines);
  writer.writeBelow();
}

/**
 * Whether to write a guard. An ambient declaration can contain no code, a module that is used as an object must gain no
 * export, and an optional property narrows without a guard.
 */
export function canHaveGuard(model: Model, { declaringType, members, flag }: GuardedCapability): boolean {
  const isNameable =
    !ts.isModuleBlock(declaringType.parent) || ts.getCombinedModifierFlags(declaringType) & ts.ModifierFlags.Export;
  const isAmbient =
    declaringType.getSourceFile().isDeclarationFile ||
    ts.findAncestor(
      declaringType,
      (node) =>
        (ts.isModuleDeclaration(node) && !ts.isIdentifier(node.name)) ||
        (node.flags & ts.NodeFlags.GlobalAugmentation) !== 0,
    );
  return (
    !isAmbient &&
    !!isNameable &&
    !isOpenModule(model, declaringType.getSourceFile()) &&
    (flag !== undefined || members.every((member) => isCallable(model, member)))
  );
}

/** Adds the guard of a capability that the last step declared, and for each method a helper that falls back. */
export function addGuardFor(draft: Draft, guarded: GuardedCapability, withFallback = false): Draft {
  const { model } = draft;
  const { name, flag } = guarded;
  const contract = contractIn(draft, guarded.declaringType);
  const node = declaredIn(draft, guarded.declaringType.getSourceFile(), name);
  if (!isContractDeclaration(node)) return draft;
  const declared = contractFor(model, node);
  const anchor = anchorAmong([node, contract.declaration], node.getSourceFile(), node) ?? node;
  const members = guarded.members.map((member) => member.name);
  const capability = { name, members, flag, optional: !flag, declared };
  const namer = new Namer(model);
  const guard = namer.take([helperNameIdeas(name).guard], anchor);
  const isExported = exportsUncalled(model, node);
  return draft.step((edit) => {
    const breakdown = nameGroups(model, contract, "none", [], []);
    const fallbacks = (withFallback ? members.filter(isIdentifierName) : []).map((member): Helper => ({
      name: namer.take([`${member}Or`], anchor),
      isExported,
      text: (_anchor, start) => fallbackText(edit, anchor, start, guard, [contract, declared], member),
    }));
    const helpers = [guardHelper(edit, { capability, breakdown }, declared, guard, isExported), ...fallbacks];
    placeHelpers(edit, helpers, { anchor, capability: node });
  });
}

function fallbackText(
  edit: Edit,
  anchor: ts.Node,
  start: string,
  guard: string,
  types: readonly [Contract, Contract],
  member: string,
): string {
  const file = anchor.getSourceFile();
  const { indent, semicolon } = styleOf(file);
  const [whole, part] = types.map(
    ({ declaration }) => nameAt(edit, declaration, anchor.parent) + angled(typeParameterNames(declaration)),
  );
  const typeParameters = types[0].declaration.typeParameters?.map((parameter) => withoutVariance(parameter.getText()));
  const method = `${part}[${quote(file, member)}]`;
  const parameters = [`value: ${whole}`, `fallback: ${method}`, `...args: Parameters<${method}>`];
  const outer = indentOf(anchor);
  const header = { start, typeParameters, parameters, result: `ReturnType<${method}>` };
  const body = [
    ...ifStatement(file, `!${guard}(value)`, [`return fallback(...args)${semicolon}`], outer + indent),
    `return ${access(file, "value", member)}(...args)${semicolon}`,
  ];
  return functionText(anchor, header, body);
}
