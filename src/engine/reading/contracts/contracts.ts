import ts from "typescript";
import { append, closure, unique } from "../../basics/collections";
import { kept, type Declared } from "../program/kept";
import { cached, type Model } from "../program/model";
import { functionOfSymbol, initializerOf, propertyName, quickSymbol, symbolAt, symbolOfType } from "../program/symbols";
import { hasModifier, isMarkedAbstract, isPrivate } from "../syntax/declarations";
import { indexOf, type ContractDeclaration } from "../syntax/file-index";
import { displayName, lastName } from "../syntax/names";
import { contains, presentParts, returnedExpressions, unwrap } from "../syntax/nodes";

/** An interface, object type alias or class. A concrete class counts only where it is used as a type. */
export interface Contract extends Declared {
  readonly name: string;
  readonly symbol: ts.Symbol;
  /** The class where there is one, else the first declaration. */
  readonly declaration: ContractDeclaration;
  readonly declarations: readonly ContractDeclaration[];
}

export interface Member {
  readonly name: string;
  readonly symbol: ts.Symbol;
  /** Overloads and accessors, in source order. */
  readonly declarations: readonly ts.Declaration[];
  readonly optional: boolean;
  /** Declared by the contract itself, not inherited. */
  readonly own: boolean;
  readonly protected: boolean;
}

export function isContractDeclaration(node: ts.Node): node is ContractDeclaration {
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node) || ts.isClassLike(node);
}

const contractOfSymbol = cached((model, symbol: ts.Symbol): Contract | undefined => {
  const declarations = (symbol.declarations ?? []).filter(isContractDeclaration);
  const declaration = declarations.find(ts.isClassLike) ?? declarations[0];
  if (!declaration) {
    const value = symbol.valueDeclaration && initializerOf(symbol.valueDeclaration);
    return value && ts.isClassExpression(value) ? contractOf(model, value) : undefined;
  }
  if (ts.isTypeAliasDeclaration(declaration)) {
    const parts = aliasParts(declaration);
    if (!parts.every((part) => ts.isTypeLiteralNode(part) || ts.isTypeReferenceNode(part))) return undefined;
    // An alias of one named type promises nothing of its own.
    if (parts.length === 1 && parts.every(ts.isTypeReferenceNode)) return undefined;
  }
  return { name: displayName(declaration), symbol, declaration, declarations, findAgain };
});

function findAgain(model: Model, declaration: ts.Node): Contract | undefined {
  return contractOf(model, declaration as ContractDeclaration);
}

export function contractOf(model: Model, declaration: ContractDeclaration): Contract | undefined {
  if (ts.isTypeAliasDeclaration(declaration) && ts.isTypeReferenceNode(declaration.type))
    return contractNamedBy(model, declaration.type);
  const symbol = symbolOfType(model, declaration);
  return symbol && contractOfSymbol(model, symbol);
}

/** Undefined for any node but a class. */
export function contractOfClass(model: Model, node: ts.Node): Contract | undefined {
  return ts.isClassLike(node) ? contractOf(model, node) : undefined;
}

export function contractsOfType(model: Model, type: ts.Type): Contract[] {
  const literal = type.getSymbol()?.declarations?.[0];
  const alias = literal && ts.isTypeLiteralNode(literal) && ts.isTypeAliasDeclaration(literal.parent) && literal.parent;
  const named = [type.aliasSymbol, type.getSymbol()].map((symbol) => symbol && contractOfSymbol(model, symbol));
  const contract = named.find(Boolean) ?? (alias ? contractOf(model, alias) : undefined);
  if (contract) return [contract];
  return type.isUnionOrIntersection() ? type.types.flatMap((part) => contractsOfType(model, part)) : [];
}

export type TypeReference = ts.TypeReferenceNode | ts.ExpressionWithTypeArguments;

export function referenceName(reference: TypeReference): ts.Node {
  return ts.isTypeReferenceNode(reference) ? reference.typeName : reference.expression;
}

/** The contract that a written type names, through imports and plain aliases. */
export function contractNamedBy(model: Model, reference: TypeReference): Contract | undefined {
  const seen = new Set<TypeReference>();
  for (let at = reference; !seen.has(at);) {
    seen.add(at);
    const name = referenceName(at);
    const isValue =
      ts.isHeritageClause(at.parent) &&
      at.parent.token === ts.SyntaxKind.ExtendsKeyword &&
      ts.isClassLike(at.parent.parent);
    const symbol = isValue ? quickSymbol(model, name as ts.Expression) : symbolAt(model, lastName(name) ?? name);
    const contract = symbol && contractOfSymbol(model, symbol);
    const alias = symbol?.declarations?.find(ts.isTypeAliasDeclaration);
    if (contract || !alias || !ts.isTypeReferenceNode(alias.type)) return contract;
    at = alias.type;
  }
  return undefined;
}

export function aliasParts(alias: ts.TypeAliasDeclaration): readonly ts.TypeNode[] {
  return ts.isIntersectionTypeNode(alias.type) ? alias.type.types : [alias.type];
}

export function heritageOf(declaration: ContractDeclaration): TypeReference[] {
  if (ts.isTypeAliasDeclaration(declaration)) return aliasParts(declaration).filter(ts.isTypeReferenceNode);
  return (declaration.heritageClauses ?? []).flatMap((clause) => [...clause.types]);
}

export const basesOf = kept((model, contract: Contract): Contract[] =>
  unique(
    contract.declarations.flatMap(heritageOf).flatMap((reference) => {
      const name = referenceName(reference);
      if (ts.isCallExpression(name)) return mixedInto(model, name);
      return contractNamedBy(model, reference) ?? basesBehindVariable(model, name);
    }),
  ),
);

/** What `extends Base` brings where `Base` is a mixin's parameter, or a constant that holds a mixin's result. */
function basesBehindVariable(model: Model, name: ts.Node): Contract[] {
  const variable = ts.isIdentifier(name) ? symbolAt(model, name)?.valueDeclaration : undefined;
  if (!variable) return [];
  const value = initializerOf(variable);
  if (value && ts.isCallExpression(value)) return mixedInto(model, value);
  if (!ts.isParameter(variable)) return [];
  const type = model.checker.getApparentType(model.checker.getTypeAtLocation(variable));
  return type.getConstructSignatures().flatMap((signature) => {
    const instance = signature.getReturnType();
    return contractsOfType(model, model.checker.getBaseConstraintOfType(instance) ?? instance);
  });
}

/** The classes in `extends Mixin(Base)`: the one that the mixin returns, and its argument. Their type would be far more expensive. */
function mixedInto(model: Model, call: ts.CallExpression): Contract[] {
  const mixin = functionOfSymbol(quickSymbol(model, call.expression));
  const returned = mixin ? returnedExpressions(mixin) : [];
  return [...returned, ...call.arguments].map(unwrap).flatMap((node) => {
    if (ts.isCallExpression(node)) return call.arguments.includes(node) ? mixedInto(model, node) : [];
    const symbol = quickSymbol(model, node);
    const contract = ts.isClassExpression(node) ? contractOf(model, node) : symbol && contractOfSymbol(model, symbol);
    return contract && isClass(contract) ? [contract] : [];
  });
}

/** The contract, then everything that it extends or implements. */
export const ancestryOf = cached((model, contract: Contract): Contract[] =>
  closure([contract], (next) => basesOf(model, next)),
);

export function contractsIn(model: Model, file: ts.SourceFile): Contract[] {
  return unique(indexOf(file).types.flatMap((declaration) => contractOf(model, declaration) ?? []));
}

const subtypeTable = cached((model) => {
  const table = new Map<Contract, Contract[]>();
  for (const declaration of model.files.flatMap((file) => indexOf(file).types)) {
    const contract = heritageOf(declaration).length > 0 && contractOf(model, declaration);
    if (contract) for (const base of basesOf(model, contract)) append(table, base, contract);
  }
  return table;
});

/** Everything in the project that extends or implements the contract, at any depth. */
export const subtypesOf = kept((model, contract: Contract): Contract[] =>
  closure([contract], (next) => subtypeTable(model).get(next) ?? []).slice(1),
);

/** The class that a class extends. */
export function superclassOf(model: Model, contract: Contract): Contract | undefined {
  const { declaration } = contract;
  const clause =
    ts.isClassLike(declaration) && declaration.heritageClauses?.find((c) => c.token === ts.SyntaxKind.ExtendsKeyword);
  const reference = clause ? clause.types[0] : undefined;
  return reference && contractNamedBy(model, reference);
}

export function subclassesOf(model: Model, contract: Contract): Contract[] {
  return subtypesOf(model, contract).filter(isClass);
}

export function subclassesOfClass(model: Model, node: ts.Node): Contract[] {
  const contract = contractOfClass(model, node);
  return contract ? subclassesOf(model, contract) : [];
}

export function isClass(contract: Contract): boolean {
  return ts.isClassLike(contract.declaration);
}

export function isAbstract(contract: Contract): boolean {
  return isMarkedAbstract(contract.declaration);
}

/** False for a class that nothing can be said to implement but itself. */
export function makesPromises(model: Model, contract: Contract): boolean {
  return !isClass(contract) || isAbstract(contract) || subclassesOf(model, contract).length > 0;
}

export function typeOfContract(model: Model, contract: Contract): ts.Type {
  return model.checker.getDeclaredTypeOfSymbol(contract.symbol);
}

/** The members by name, inherited ones included. */
export const membersOf = cached((model, contract: Contract): ReadonlyMap<string, Member> => {
  const members = new Map<string, Member>();
  for (const symbol of model.checker.getPropertiesOfType(typeOfContract(model, contract))) {
    const declarations = symbol.declarations ?? [];
    if (declarations.some(isPrivate)) continue;
    const name = propertyName(model, symbol);
    members.set(name, {
      name,
      symbol,
      declarations,
      optional: (symbol.flags & ts.SymbolFlags.Optional) !== 0,
      own: declarations.some((member) => contract.declarations.some((owner) => contains(owner, member))),
      protected: declarations.some((member) => hasModifier(member, ts.SyntaxKind.ProtectedKeyword)),
    });
  }
  return members;
});

export function publicMembersOf(model: Model, contract: Contract): Member[] {
  return [...membersOf(model, contract).values()].filter((member) => !member.protected);
}

/** Whether a member is a method, or a property declared to hold a function. */
export function isMethod(model: Model, member: Member): boolean {
  if (member.symbol.flags & ts.SymbolFlags.Method) return true;
  return member.declarations.some((declaration) => {
    const { type } = declaration as ts.PropertySignature;
    const value = initializerOf(declaration);
    if (!type) return value !== undefined && ts.isFunctionLike(value);
    const present = presentParts(type);
    return present.length > 0 && present.every((part) => isFunctionType(model, part));
  });
}

function isFunctionType(model: Model, type: ts.TypeNode): boolean {
  if (ts.isParenthesizedTypeNode(type)) return isFunctionType(model, type.type);
  if (!ts.isTypeReferenceNode(type)) return ts.isFunctionTypeNode(type);
  const alias = symbolAt(model, type.typeName)?.declarations?.find(ts.isTypeAliasDeclaration);
  return alias !== undefined && ts.isFunctionTypeNode(alias.type);
}
