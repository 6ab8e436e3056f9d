// The type arguments that a mention of a contract passes on to its bases, as text.
import ts from "typescript";
import type { Client } from "../../reading/contracts/clients";
import { contractNamedBy, heritageOf, type Contract, type TypeReference } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import type { ContractDeclaration } from "../../reading/syntax/file-index";
import { descendants } from "../../reading/syntax/nodes";

/** A contract with its type arguments, as they would be written at one place. */
export interface Instance {
  readonly contract: Contract;
  readonly args: readonly string[];
}

export function instanceOf(contract: Contract, reference: TypeReference): Instance {
  return { contract, args: reference.typeArguments?.map((argument) => argument.getText()) ?? [] };
}

/** What a contract's type parameters stand for in an instance of it. */
function valuesOf({ contract, args }: Instance): Map<string, string> {
  const values = new Map<string, string>();
  for (const [index, parameter] of (contract.declaration.typeParameters ?? []).entries()) {
    const value = args[index] ?? (parameter.default && substitute(parameter.default, values));
    if (value !== undefined) values.set(parameter.name.text, value);
  }
  return values;
}

/** An instance, and those of its bases whose type arguments can be spelled at the same place. */
export function instancesAbove(model: Model, start: Instance): Instance[] {
  const found = new Map<Contract, Instance>([[start.contract, start]]);
  for (const instance of found.values()) {
    const values = valuesOf(instance);
    for (const reference of instance.contract.declarations.flatMap(heritageOf)) {
      const contract = contractNamedBy(model, reference);
      if (!contract || found.has(contract)) continue;
      const written = reference.typeArguments ?? [];
      const args = written.map((argument) => substitute(argument, values));
      const defaults = contract.declaration.typeParameters?.map((parameter) => parameter.default?.getText()) ?? [];
      const ownDefaults = (index: number): string | undefined =>
        instance.contract.declaration.typeParameters
          ?.find(({ name }, at) => at >= instance.args.length && name.text === written[index]?.getText())
          ?.default?.getText();
      // An argument that was left to its default stays left to it.
      while (
        args.length > 0 &&
        defaults[args.length - 1] !== undefined &&
        defaults[args.length - 1] === ownDefaults(args.length - 1)
      )
        args.pop();
      if (args.every((argument) => argument !== undefined)) found.set(contract, { contract, args });
    }
  }
  return [...found.values()];
}

/**
 * An instance of a contract that is not among the bases. It takes its type arguments from `known`, by parameter name.
 */
export function instanceBeside(contract: Contract, known: readonly Instance[]): Instance | undefined {
  const values = new Map(known.flatMap((instance) => [...valuesOf(instance)]));
  const args = (contract.declaration.typeParameters ?? []).map(({ name }) => values.get(name.text));
  return args.every((argument) => argument !== undefined) ? { contract, args } : undefined;
}

/** The instances that a declaration extends or implements, at any depth. */
export function inheritedInstancesOf(model: Model, declaration: ContractDeclaration): Instance[] {
  return heritageOf(declaration).flatMap((reference) => {
    const base = contractNamedBy(model, reference);
    return base ? instancesAbove(model, instanceOf(base, reference)) : [];
  });
}

/** The instances that a client's annotation names, with their bases. */
export function instancesOfClient(model: Model, { parts }: Client): Instance[] {
  return parts.flatMap(({ contract, reference }) => instancesAbove(model, instanceOf(contract, reference)));
}

/** A type's text with type parameters replaced; undefined where it names a type that may be out of scope elsewhere. */
function substitute(type: ts.TypeNode, values: ReadonlyMap<string, string>): string | undefined {
  let text = "";
  let done = type.getStart();
  for (const reference of descendants(type, ts.isTypeReferenceNode)) {
    const name = reference.typeName.getText();
    const value =
      values.get(name) ??
      (/^(Promise|Array|Record|Partial|Readonly|Map|Set|Uint8Array|Error|Date)$/.test(name) ? name : undefined);
    if (value === undefined) return undefined;
    const needsParentheses = reference !== type && !ts.isTypeReferenceNode(reference.parent) && /[|&]|=>/.test(value);
    text += type.getSourceFile().text.slice(done, reference.getStart()) + (needsParentheses ? `(${value})` : value);
    done = reference.typeName.end;
  }
  return text + type.getSourceFile().text.slice(done, type.end);
}
