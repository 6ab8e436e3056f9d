import ts from "typescript";
import { append, groupBy } from "../../basics/collections";
import { isFlagName } from "../../basics/flag-words";
import { remembered } from "../../basics/memo";
import {
  aliasParts,
  ancestryOf,
  contractOfClass,
  subclassesOf,
  type Contract,
} from "../../reading/contracts/contracts";
import { kept } from "../../reading/program/kept";
import { cached, type Model } from "../../reading/program/model";
import { indexOf, type ContractDeclaration } from "../../reading/syntax/file-index";
import { memberName } from "../../reading/syntax/names";
import { stubsIn, type Stub } from "../stubs/stubs";

// Clues that a contract may have capabilities. A contract that shows none never has its type worked out.

/** Every stub in the project, fakes in tests left out. */
export const projectStubs = cached((model): Stub[] =>
  model.files.filter((file) => !model.isInTest(file)).flatMap((file) => stubsIn(model, file)),
);

export const stubsByName = cached((model) => groupBy(projectStubs(model), ({ name }) => name));

export function stubsNamed(model: Model, name: string): Stub[] {
  return stubsByName(model).get(name) ?? [];
}

/** The contracts that a stub stands under: those that demand it, and the class whose default it is. */
export function contractsOver(model: Model, stub: Stub): Contract[] {
  const own = stub.contracts.length === 0 && contractOfClass(model, stub.owner);
  return own ? [own] : [...stub.contracts];
}

export const stubbedContracts = kept((model): ReadonlySet<Contract> => {
  const owners = new Set(projectStubs(model).map(({ owner }) => owner));
  const classes = [...owners].flatMap((owner) => contractOfClass(model, owner) ?? []);
  // A class may inherit a stub from a base that knows nothing of the contract.
  const subclasses = classes
    .flatMap((contract) => subclassesOf(model, contract))
    .flatMap((subclass) => ancestryOf(model, subclass));
  return new Set([...projectStubs(model).flatMap((stub) => stub.contracts), ...classes, ...subclasses]);
});

export function memberNodesOf(type: ContractDeclaration): (ts.TypeElement | ts.ClassElement)[] {
  if (!ts.isTypeAliasDeclaration(type)) return [...type.members];
  return aliasParts(type).flatMap((part) => (ts.isTypeLiteralNode(part) ? [...part.members] : []));
}

/** With parameter properties. */
function membersWrittenIn(type: ContractDeclaration): ts.NamedDeclaration[] {
  const constructor = ts.isClassLike(type) ? type.members.find(ts.isConstructorDeclaration) : undefined;
  return [...memberNodesOf(type), ...(constructor?.parameters.filter((parameter) => parameter.modifiers) ?? [])];
}

export function writtenMembersOf(contract: Contract): ts.NamedDeclaration[] {
  return contract.declarations.flatMap(membersWrittenIn);
}

interface Clues {
  readonly flags: string[];
  readonly optionalMethods: string[];
}

const cluesOf = remembered((type: ContractDeclaration): Clues => {
  const found: Clues = { flags: [], optionalMethods: [] };
  for (const member of membersWrittenIn(type)) {
    const name = memberName(member) ?? "";
    const { type: written, questionToken } = member as ts.PropertySignature;
    const parts = written && ts.isUnionTypeNode(written) ? written.types : written ? [written] : [];
    const isFunction = parts.some((part) => ts.isFunctionTypeNode(part) || ts.isParenthesizedTypeNode(part));
    const isBoolean = !written || /\b(boolean|true|false)\b/.test(written.getText());
    if (questionToken && (ts.isFunctionLike(member) || isFunction)) found.optionalMethods.push(name);
    if ((isBoolean && isFlagName(name)) || /(^c|C)ap(abilitie)?s$|(^f|F)eatures$/.test(name)) found.flags.push(name);
  }
  return found;
});

export function optionalMethodsIn(file: ts.SourceFile): string[] {
  return indexOf(file).types.flatMap((type) => cluesOf(type).optionalMethods);
}

/** The types that have a flag-like member or many optional methods, by those members' names. */
export const projectClues = cached((model): ReadonlyMap<string, ContractDeclaration[]> => {
  const all = new Map<string, ContractDeclaration[]>();
  for (const file of model.files) {
    for (const type of indexOf(file).types) {
      const { flags, optionalMethods } = cluesOf(type);
      for (const name of flags) append(all, name, type);
      if (optionalMethods.length >= model.options.minOptionalMethods)
        for (const name of optionalMethods) append(all, name, type);
    }
  }
  return all;
});

export const hasClues = cached((model, contract: Contract): boolean => {
  const all = ancestryOf(model, contract).flatMap(({ declarations }) => declarations.map(cluesOf));
  const optional = all.reduce((count, { optionalMethods }) => count + optionalMethods.length, 0);
  return (
    stubbedContracts(model).has(contract) ||
    optional >= model.options.minOptionalMethods ||
    all.some(({ flags }) => flags.length > 0)
  );
});
