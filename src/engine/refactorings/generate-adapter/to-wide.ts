import ts from "typescript";
import { flagTopicsOf, isPlain, type FlagTopic } from "../../analysis/capabilities/flag-topics";
import { Imports } from "../../editing/edits/imports";
import { instancesAbove } from "../../editing/edits/instances";
import { keyText } from "../../editing/edits/members";
import { quote } from "../../editing/edits/style";
import { nameAt } from "../../editing/edits/transplant";
import { angled, typeParameterNames } from "../../editing/edits/type-parameters";
import { access } from "../../editing/refactoring-steps/flag-text";
import { exportsUncalled, statementAround } from "../../editing/refactoring-steps/helper-placement";
import { oneStatementBlock } from "../../editing/refactoring-steps/layout";
import { checkPicks, refusalFrom, Undecided } from "../../editing/refactoring-steps/refusals";
import { isAdapter } from "../../reading/contracts/adapters";
import { callSignaturesOf, hasUnnamedSignatures, isCallable } from "../../reading/contracts/callables";
import { typeReferencesTo } from "../../reading/contracts/clients";
import {
  contractNamedBy,
  isClass,
  membersOf,
  subtypesOf,
  type Contract,
  type Member,
} from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import { descendants, hasBody, soleExpression } from "../../reading/syntax/nodes";
import { adapterName, forwardProperty, ifPresent, source, type Adapter } from "./adapter";

/** The contracts that extend a capability and demand more, the one with the most members first. */
export function widerThan(model: Model, capability: Contract): Contract[] {
  const has = membersOf(model, capability);
  return subtypesOf(model, capability)
    .filter(
      (wide) =>
        !isClass(wide) && model.canEdit(wide.declaration) && !wide.declaration.getSourceFile().isDeclarationFile,
    )
    .filter((wide) => [...membersOf(model, wide).values()].some(({ name, optional }) => !optional && !has.has(name)))
    .sort((a, b) => membersOf(model, b).size - membersOf(model, a).size);
}

/** The wider contracts for which an adapter can be written. */
export function adaptableTo(model: Model, capability: Contract): Contract[] {
  return widerThan(model, capability).filter((wide) => !refusalFrom(() => planAdapter(model, capability, wide)));
}

export function adapterTo(model: Model, capability: Contract, picked: readonly string[]): Adapter {
  const { name, declaration } = capability;
  const candidates = widerThan(model, capability);
  checkPicks(
    picked,
    candidates.map((wide) => wide.name),
    declaration,
  );
  if (picked.length > 1) throw new Refusal("One adapter gives one contract. Pick only one", declaration);
  const wide =
    candidates.find((other) => other.name === picked[0]) ?? adaptableTo(model, capability)[0] ?? candidates[0];
  if (!wide)
    throw new Undecided(
      `No wider interface extends ${name}. To adapt another type to it, name that with --from`,
      declaration,
    );
  try {
    return planAdapter(model, capability, wide);
  } catch (error) {
    // There may still be a type to adapt from.
    throw error instanceof Refusal ? new Undecided(error.message, error.node) : error;
  }
}

function planAdapter(model: Model, capability: Contract, wide: Contract): Adapter {
  const { declaration } = wide;
  const anchor = statementAround(declaration, declaration);
  const file = anchor.getSourceFile();
  checkNoAdapterYet(model, capability, wide);
  const hidden = [capability, wide].find((type) => !new Imports(model).spell(type.declaration, anchor.parent, false));
  if (hidden) throw new Refusal(`${hidden.name} is not exported, so an adapter cannot name it`, hidden.declaration);
  const typeParameters = declaration.typeParameters ?? [];
  const args = typeParameterNames(declaration);
  const given = instancesAbove(model, { contract: wide, args }).find(({ contract }) => contract === capability);
  if (!given)
    throw new Refusal(
      `The type arguments that ${wide.name} gives ${capability.name} cannot be written here`,
      declaration,
    );
  if (hasUnnamedSignatures(model, wide))
    throw new Refusal(
      `${wide.name} has a call, construct or index signature, which an object literal cannot pass on`,
      declaration,
    );

  const has = membersOf(model, capability);
  const properties = [...membersOf(model, wide).values()].flatMap((member): string[][] => {
    const topics = flagTopicsOf(model, wide).filter(({ flag }) => flag.question.member === member.name);
    const denied = topics.filter(({ members }) => !members.every((name) => has.has(name)));
    const own = has.get(member.name);
    if (denied.length > 0 || (topics.length > 0 && !own))
      return [flagProperty(file, member, topics, denied, own !== undefined)];
    if (!own) return member.optional ? [] : [stub(model, file, capability, member)];
    const [first] = member.declarations;
    if (
      member.declarations.some((node) => !own.declarations.includes(node)) ||
      member.declarations.some((node) => descendants(node, ts.isThisTypeNode).length > 0)
    )
      throw new Refusal(
        `${wide.name} promises more with '${member.name}' than ${capability.name} can give`,
        first ?? declaration,
      );
    if (!isCallable(model, member)) return forwardProperty(model, file, member);
    const method = access(file, source, member.name);
    if (member.optional && model.program.getCompilerOptions().exactOptionalPropertyTypes)
      return [ifPresent(file, member, `${method}.bind(${source})`)];
    return [[`${keyText(file, member.name)}: ${method}${member.optional ? "?" : ""}.bind(${source})`]];
  });
  return {
    name: adapterName(capability, wide),
    anchor,
    exported: exportsUncalled(model, declaration),
    typeParameters,
    properties,
    types: (edit) => [
      nameAt(edit, capability.declaration, anchor.parent) + angled(given.args),
      nameAt(edit, declaration, anchor.parent) + angled(args),
    ],
  };
}

function checkNoAdapterYet(model: Model, capability: Contract, wide: Contract): void {
  for (const { parent: fn } of typeReferencesTo(model, wide)) {
    const literal = hasBody(fn) && soleExpression(fn);
    const taken = hasBody(fn) && fn.parameters[0]?.type;
    if (
      literal &&
      isAdapter(model, literal) &&
      taken &&
      ts.isTypeReferenceNode(taken) &&
      contractNamedBy(model, taken) === capability
    )
      throw new Refusal(`This adapts ${capability.name} to ${wide.name} already`, fn);
  }
}

/** A flag that says no for the `denied` topics, and otherwise what the source says. */
function flagProperty(
  file: ts.SourceFile,
  member: Member,
  topics: readonly FlagTopic[],
  denied: readonly FlagTopic[],
  sourceHasIt: boolean,
): string[] {
  const [first] = topics;
  const key = keyText(file, member.name);
  const called = first?.flag.question.called;
  if (first && isPlain(first.flag))
    return [`${key}: ${called ? "() => " : ""}${(denied.length === 0) !== first.flag.negative}`];
  const read = access(file, source, member.name) + (called ? "()" : "");
  const head = called ? `${key}()` : `get ${key}()`;
  const questions = denied.map(({ flag }) => ({ ...flag.question, negative: flag.negative }));
  if (sourceHasIt && questions.every(({ field, mask }) => field !== undefined && mask === undefined)) {
    const fields = questions.map(({ field = "", negative }) => `${keyText(file, field)}: ${negative}`);
    return oneStatementBlock(file, head, `return { ...${read}, ${fields.join(", ")} }`);
  }
  if (
    sourceHasIt &&
    questions.every(({ field, mask, negative }) => field === undefined && mask !== undefined && !negative)
  )
    return oneStatementBlock(
      file,
      head,
      `return ${read} & ~${questions.reduce((bits, { mask = 0 }) => bits | mask, 0)}`,
    );
  throw new Refusal(`The adapter could not give a true answer for '${member.name}'`, member.declarations[0] ?? file);
}

function stub(model: Model, file: ts.SourceFile, capability: Contract, member: Member): string[] {
  const key = keyText(file, member.name);
  const error = `new Error(${quote(file, `${capability.name} does not support ${member.name}`)})`;
  if (!isCallable(model, member)) return oneStatementBlock(file, `get ${key}(): never`, `throw ${error}`);
  const signatures = callSignaturesOf(model, member);
  const rejects = signatures.every((signature) => signature.getReturnType().getSymbol()?.name === "Promise");
  return oneStatementBlock(file, `${key}()`, rejects ? `return Promise.reject(${error})` : `throw ${error}`);
}
