// Whether a value that has lost its type can be one of a contract's. It is followed back to where it had one.
import ts from "typescript";
import { closure } from "../../basics/collections";
import {
  ancestryOf,
  contractsOfType,
  subtypesOf,
  typeOfContract,
  type Contract,
} from "../../reading/contracts/contracts";
import { overridesOf } from "../../reading/contracts/implementers";
import { cached, type Model } from "../../reading/program/model";
import { memberUsesOf, readsOf, spellingsInProject } from "../../reading/program/references";
import { declarationAt, declarationOf, functionOf, propertyOf, resolveAlias } from "../../reading/program/symbols";
import { isAmbient } from "../../reading/syntax/declarations";
import { accessName, boundName, isAccess, memberName, type Access } from "../../reading/syntax/names";
import { callOf, hasBody, isAssignment, isCall, unwrap, type Call } from "../../reading/syntax/nodes";
import { allImplementersOf } from "../support/all-implementers";
import { allCallsOf } from "./calls";
import { alternativesOf, outermost } from "./expressions";
import { valuesGivenTo } from "./inflow";

/** The members that lead from a value to the one in question. Calls, elements and promises add no step. */
type MemberPath = readonly string[];

/** Few chains of untyped members are longer, and each step multiplies the places. Past either limit the answer is yes. */
const longestPath = 6;
/** In code that is mostly `any`, everything leads to everything, and the search would never end in a no. */
const mostPlaces = 5000;

const looseTypes =
  ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive | ts.TypeFlags.InstantiableNonPrimitive;

/** Whether an expression or variable may be a value of a contract, one of its classes, or a collection of either. */
export const mayHold = cached(
  (model, contract: Contract, node: ts.Node): boolean =>
    comesFromOutside(model, contract, node) || mayHoldAt(model, contract, node, []),
);

/** The same for what some members lead to from there. */
export function mayHoldAt(model: Model, contract: Contract, node: ts.Node, path: MemberPath): boolean {
  return new Trace(model, contract).reaches(node, path);
}

/** Whether a value is a loose parameter of a function that only other packages call. They may pass anything. */
function comesFromOutside(model: Model, contract: Contract, node: ts.Node): boolean {
  const sources = closure([node], (next): readonly ts.Node[] => {
    if (ts.isIdentifier(next)) return [declarationAt(model, next) ?? next];
    if (ts.isVariableDeclaration(next)) return next.initializer ? [next.initializer] : [];
    return ts.isExpression(next) ? alternativesOf(next) : [];
  });
  return sources.filter(ts.isParameter).some((parameter) => {
    const { calls, handed } = allCallsOf(model, parameter.parent);
    const type = model.checker.getTypeAtLocation(parameter);
    const takesIt = type.flags & looseTypes || model.checker.isTypeAssignableTo(typeOfContract(model, contract), type);
    return calls.length + handed.length === 0 && takesIt;
  });
}

/** The declarations of the types whose values may be the contract's. */
const relativesOf = cached((model, contract: Contract): ReadonlySet<ts.Node> => {
  const above = ancestryOf(model, contract).filter(({ declaration }) => model.owns(declaration));
  return new Set<ts.Node>([
    ...[contract, ...above, ...subtypesOf(model, contract)].flatMap(({ declarations }) => declarations),
    ...allImplementersOf(model, contract).map(({ node }) => node),
  ]);
});

export const isRelative = cached((model, contract: Contract, type: ts.Type): boolean => {
  const relatives = relativesOf(model, contract);
  const named = contractsOfType(model, type).map(({ declaration }) => declaration);
  return [...named, ...(type.getSymbol()?.declarations ?? [])].some((declaration) => relatives.has(declaration));
});

export function isTypedAs(model: Model, contract: Contract, node: ts.Node): boolean {
  return contentsOf(model, model.checker.getTypeAtLocation(node)).some((type) => isRelative(model, contract, type));
}

/** Whether anything of some name in the project is typed as the contract. */
const isKeptUnder = cached((model, contract: Contract, name: string): boolean =>
  spellingsInProject(model, name).some(
    (spelling) =>
      !isAccess(spelling.parent) && memberName(spelling.parent) === name && isTypedAs(model, contract, spelling),
  ),
);

/** What earlier traces have settled about a node and a path: that it may lead to the contract, or that it does not. */
const settledFor = cached<[Contract], Map<ts.Node, Map<string, boolean>>>(() => new Map());

interface Visit {
  readonly node: ts.Node;
  readonly path: MemberPath;
  readonly from: Visit | undefined;
  /** How many places were first reached by way of this one. */
  behind: number;
}

class Trace {
  private readonly pending: Visit[] = [];
  private readonly seen = new Map<ts.Node, Set<string>>();
  private current: Visit | undefined;
  private isFound = false;

  constructor(
    private readonly model: Model,
    private readonly contract: Contract,
  ) {}

  reaches(start: ts.Node, startPath: MemberPath): boolean {
    this.follow(start, startPath);
    for (const [count, visit] of this.pending.entries()) {
      if (count === mostPlaces) return this.settle(this.hubs(), true);
      const { node, path } = (this.current = visit);
      this.model.checkCancelled();
      if (ts.isExpression(node)) this.visitExpression(node, path);
      else if (ts.isSourceFile(node)) this.visitModule(node, path);
      else this.visitDeclaration(node as ts.Declaration, path);
      if (this.isFound) return true;
    }
    return this.isFound || this.settle(this.pending, false);
  }

  private settle(visits: readonly Visit[], answer: boolean): boolean {
    const settled = settledFor(this.model, this.contract);
    for (const { node, path } of visits)
      settled.set(node, (settled.get(node) ?? new Map<string, boolean>()).set(path.join(), answer));
    return answer;
  }

  /** The places that most of a search went through. The next search to get there would run into the limit too. */
  private hubs(): Visit[] {
    for (const { from, behind } of this.pending.toReversed()) if (from) from.behind += behind + 1;
    return this.pending.filter(({ behind }) => behind > this.pending.length / 2);
  }

  private follow(node: ts.Node | undefined, path: MemberPath): void {
    if (!node) return;
    if (path.length > longestPath) return this.visitUnknown(path);
    const paths = this.seen.get(node) ?? new Set<string>();
    const leadsThere = settledFor(this.model, this.contract).get(node)?.get(path.join());
    this.isFound ||= leadsThere === true;
    if (paths.has(path.join()) || leadsThere !== undefined) return;
    this.seen.set(node, paths.add(path.join()));
    this.pending.push({ node, path, from: this.current, behind: 0 });
  }

  /** Looks for the contract in a type. Returns whether the type leaves the question open. */
  private isOpen(type: ts.Type, path: MemberPath): boolean {
    const { model } = this;
    const [name, ...rest] = path;
    const answers = contentsOf(model, type).map((part) => {
      if (part.flags & looseTypes) return true;
      if (!(part.flags & ts.TypeFlags.Object)) return false;
      const isClass = ((part.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class) !== 0;
      if (name === undefined) {
        this.isFound ||= isRelative(model, this.contract, part);
        return !isClass && model.checker.isTypeAssignableTo(typeOfContract(model, this.contract), part);
      }
      const member = propertyOf(model, part, name);
      if (!member?.declarations?.some((declaration) => model.owns(declaration)))
        return this.isOpen(part, rest) || (!member && !isClass);
      if (!this.isOpen(model.checker.getTypeOfSymbol(member), rest)) return false;
      for (const declaration of member.declarations) this.follow(declaration, rest);
      return !isClass;
    });
    return answers.includes(true);
  }

  private visitExpression(node: ts.Expression, path: MemberPath): void {
    const parts = alternativesOf(node);
    for (const part of parts) this.follow(part, path);
    const isOpen = this.isOpen(this.model.checker.getTypeAtLocation(node), path);
    if (!isOpen || parts.length > 0) return;
    if (ts.isIdentifier(node)) this.follow(declarationAt(this.model, node), path);
    else if (isAccess(node)) this.visitAccess(node, path);
    else if (isCall(node)) this.visitCall(node, path);
    else if (ts.isObjectLiteralExpression(node)) this.visitLiteral(node, path);
    else if (hasBody(node)) for (const value of valuesGivenTo(this.model, node)) this.follow(value, path);
  }

  private visitLiteral({ properties }: ts.ObjectLiteralExpression, path: MemberPath): void {
    for (const property of properties) {
      if (ts.isSpreadAssignment(property)) this.follow(property.expression, path);
      else if (path.length === 0 || memberName(property) === path[0]) this.follow(property, path.slice(1));
    }
  }

  private visitAccess(access: Access, path: MemberPath): void {
    const name = accessName(access);
    if (/^(\[|\d)/.test(name)) return this.follow(access.expression, path);
    const declaration = declarationOf(this.model, access);
    // What a library's member gives, such as `get`, may be anything that its object holds.
    if (declaration && !this.model.owns(declaration)) return this.follow(access.expression, path);
    this.follow(declaration, path);
    if (!declaration || !ts.isClassElement(declaration)) this.follow(access.expression, [name, ...path]);
    if (declaration) return;
    for (const { parent: other } of memberUsesOf(this.model, name))
      if (isAssignment(other.parent) && other.parent.left === other) this.checkType(other.parent.right, path);
  }

  private visitCall(call: Call, path: MemberPath): void {
    const { model } = this;
    const callee = unwrap(call.expression);
    const given = call.arguments ?? [];
    if (callee.kind === ts.SyntaxKind.ImportKeyword || callee.getText() === "require") {
      const isDependency = given[0] && ts.isStringLiteralLike(given[0]) && !given[0].text.startsWith(".");
      if (!isDependency && path.length > 0) this.visitUnknown(path);
      return;
    }
    if (callee.getText() === "JSON.parse") return;
    const declaration = declarationOf(model, callee);
    const isOwn = declaration !== undefined && model.owns(declaration);
    this.follow(callee, path);
    if (!isOwn || !functionOf(declaration)) this.visitArguments(call, path);
  }

  /** What code that is not in sight may give back. A standard function mostly hands its arguments on. */
  private visitArguments(call: Call, path: MemberPath): void {
    const callee = declarationOf(this.model, unwrap(call.expression));
    const isTyped = callee && !this.model.owns(callee) && !/^(call|apply)$/.test(memberName(callee) ?? "");
    for (const argument of call.arguments ?? []) {
      if (isTyped) this.follow(argument, path);
      else this.checkType(argument, path);
      const settle = hasBody(argument) && call.expression.getText() === "Promise" && argument.parameters[0];
      for (const read of settle ? readsOf(this.model, settle) : []) this.follow(callOf(read)?.arguments[0], path);
    }
  }

  /** The object of `import * as all` holds whatever its module exports. */
  private visitModule(file: ts.SourceFile, [key, ...rest]: MemberPath): void {
    const { model } = this;
    const module = model.owns(file) ? model.checker.getSymbolAtLocation(file) : undefined;
    const exported = module ? model.checker.getExportsOfModule(module) : [];
    const named = exported.filter(({ name }) => name === key);
    for (const one of named.length > 0 ? named : exported)
      this.follow(resolveAlias(model, one)?.valueDeclaration, rest);
  }

  private visitDeclaration(declaration: ts.Declaration, path: MemberPath): void {
    const { model } = this;
    if (!model.owns(declaration) || !this.isOpen(model.checker.getTypeAtLocation(declaration), path)) return;
    const given = valuesGivenTo(model, declaration);
    for (const value of given) this.follow(value, path);
    for (const override of overridesOf(model, declaration)) this.follow(override, path);
    if (ts.isFunctionLike(declaration)) return;
    this.visitInsertions(declaration, path);
    const { parent } = declaration;
    if (ts.isBindingElement(declaration)) {
      const isNamed = ts.isObjectBindingPattern(parent) && !declaration.dotDotDotToken;
      this.follow(parent.parent, isNamed ? [boundName(declaration), ...path] : path);
    } else if (ts.isParameter(declaration)) this.visitCallbackParameter(declaration, path, given.length > 0);
    else if (ts.isVariableDeclaration(declaration) && ts.isForOfStatement(parent.parent))
      this.follow(parent.parent.expression, path);
    else if (ts.isVariableDeclaration(declaration) && isAmbient(declaration)) this.visitUnknown(path);
  }

  /** `list.push(value)`, `table[key] = value` and `bus.emit(name, value)` put a value where it can be got again. */
  private visitInsertions(declaration: ts.Declaration, path: MemberPath): void {
    for (const read of readsOf(this.model, declaration)) {
      const access = outermost(read).parent;
      if (!isAccess(access) || access.expression !== outermost(read)) continue;
      const call = callOf(access);
      const member = call && declarationOf(this.model, access);
      if (call && !(member && this.model.owns(member))) this.visitArguments(call, path);
      if (ts.isElementAccessExpression(access) && isAssignment(access.parent) && access.parent.left === access)
        this.follow(access.parent.right, path);
    }
  }

  /** A callback gets its arguments from the function that it is handed to. */
  private visitCallbackParameter({ parent: fn }: ts.ParameterDeclaration, path: MemberPath, isCalled: boolean): void {
    const takers = allCallsOf(this.model, fn).handed.map((value) => outermost(value).parent);
    for (const taker of takers.filter(isCall)) {
      const callee = unwrap(taker.expression);
      const declaration = declarationOf(this.model, callee);
      if (declaration && this.model.owns(declaration) && ts.isFunctionLike(declaration)) this.visitUnknown(path);
      this.follow(isAccess(callee) ? callee.expression : callee, path);
      for (const argument of taker.arguments ?? []) if (!hasBody(argument)) this.checkType(argument, path);
    }
    if (takers.length === 0 ? !isCalled && path.length > 0 : !takers.every(isCall)) this.visitUnknown(path);
  }

  /** A value from out of sight may be anything, and a member of it anything that the project keeps under that name. */
  private visitUnknown(path: MemberPath): void {
    const name = path.at(-1);
    this.isFound ||= name === undefined || isKeptUnder(this.model, this.contract, name);
  }

  /** Goes by an expression's type alone, where following it would lead through the whole project. */
  private checkType(node: ts.Expression, path: MemberPath): void {
    this.isFound ||= path.length <= 1 && !hasBody(node) && isTypedAs(this.model, this.contract, unwrap(node));
  }
}

/** Generic types can unfold without end. What lies past this many may be anything. */
const mostTypes = 200;

/** A type, and those that its values give when they are called, awaited or iterated. */
const contentsOf = cached((model, outer: ts.Type): ts.Type[] => {
  const { checker } = model;
  let budget = mostTypes;
  return closure([outer], (type) => {
    if (type.isUnionOrIntersection()) return type.types;
    if (type.flags & ts.TypeFlags.TypeParameter) return [checker.getBaseConstraintOfType(type) ?? type];
    if (!(type.flags & ts.TypeFlags.Object)) return [];
    if (budget-- < 0) return [checker.getAnyType()];
    const isOwn = type.getSymbol()?.declarations?.some((declaration) => model.owns(declaration));
    const isReference = (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
    return [
      ...(isReference && !isOwn ? checker.getTypeArguments(type as ts.TypeReference) : []),
      ...(isOwn ? [] : (type.aliasTypeArguments ?? [])),
      ...[...type.getCallSignatures(), ...type.getConstructSignatures()].map((signature) => signature.getReturnType()),
      ...checker.getIndexInfosOfType(type).map((index) => index.type),
    ];
  });
});
