// What a name would mean if the member that has it went.
import ts from "typescript";
import type { Model } from "../../reading/program/model";
import { readsOf } from "../../reading/program/references";
import { declarationAt, instanceType, propertyOf } from "../../reading/program/symbols";
import { isMarkedAbstract } from "../../reading/syntax/declarations";
import { displayName, memberName } from "../../reading/syntax/names";
import { hasBody, unwrap, valueParameters } from "../../reading/syntax/nodes";
import { callersOf } from "../flow/flow";
import { outermost } from "./expressions";
import { Obstacle } from "./obstacle";

/** Why a member cannot go: its name would then mean another one. Those in `alsoGoing` go with it. */
export function hiddenBy(
  model: Model,
  declaration: ts.Declaration,
  alsoGoing: ReadonlySet<ts.Declaration>,
): Obstacle | undefined {
  const name = memberName(declaration);
  if (name === undefined) return undefined;
  const owner = ts.isParameter(declaration) ? declaration.parent.parent : declaration.parent;
  if (!ts.isClassLike(owner) && !ts.isObjectLiteralExpression(owner)) return undefined;
  const search = new MemberSearch(model, name, new Set([declaration, ...alsoGoing]));
  const hidden: Hidden | undefined =
    name in Object.prototype ? { words: "the one that every object has" } : search.beneath(owner);
  if (hidden === undefined) return undefined;
  return new Obstacle(
    "hides",
    `${displayName(owner)}.${name} hides ${hidden.words}. Deleting it would switch that member on`,
    declaration,
    hidden.node ? [hidden.node] : [],
  );
}

interface Hidden {
  /** Completes "It hides …". */
  words: string;
  node?: ts.Node;
}

function unknownIn(node: ts.Expression): Hidden {
  return { words: `whatever '${node.getText()}' has under that name`, node };
}

/** Looks for a member of one name. */
class MemberSearch {
  private readonly seen = new Set<ts.Node>();

  constructor(
    private readonly model: Model,
    private readonly name: string,
    private readonly going: ReadonlySet<ts.Declaration>,
  ) {}

  /** What a class inherits, or what a literal is laid over. */
  beneath(owner: ts.ClassLikeDeclaration | ts.ObjectLiteralExpression): Hidden | undefined {
    if (this.seen.has(owner)) return undefined;
    this.seen.add(owner);
    if (!ts.isClassLike(owner)) return first(this.layersUnder(owner), (layer) => this.inObject(layer));
    const base = owner.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
    if (!base) return undefined;
    const own = instanceType(this.model, owner);
    const types = own?.isClassOrInterface() ? this.model.checker.getBaseTypes(own) : [];
    return first(types, (type) => this.inType(type)) ?? this.inClass(base.expression);
  }

  /** A base's type can say less than the base has: a mixin may declare its result, and knows little of its argument. */
  private inClass(written: ts.Expression): Hidden | undefined {
    const { model } = this;
    const base = unwrap(written);
    if (this.seen.has(base)) return undefined;
    this.seen.add(base);
    const type = model.checker.getTypeAtLocation(base);
    if (type.flags & ts.TypeFlags.Any) return unknownIn(base);
    const own = first(type.getConstructSignatures(), (signature) => this.inType(signature.getReturnType()));
    if (own) return own;
    const isClass = (node: ts.Expression): boolean =>
      model.checker.getTypeAtLocation(node).getConstructSignatures().length > 0;
    if (ts.isCallExpression(base)) return first(base.arguments.filter(isClass), (mixed) => this.inClass(mixed));
    const source = declarationAt(model, base);
    if (!source) return undefined;
    if (ts.isClassLike(source)) return model.owns(source) ? this.beneath(source) : undefined;
    if (ts.isVariableDeclaration(source)) return source.initializer && this.inClass(source.initializer);
    if (!ts.isParameter(source)) return undefined;
    const { calls, handed } = callersOf(model, source.parent);
    if (handed.length > 0) return unknownIn(base);
    const index = valueParameters(source.parent).indexOf(source);
    return first(calls, ({ arguments: given }) => given?.[index] && this.inClass(given[index]));
  }

  private inType(type: ts.Type): Hidden | undefined {
    return first(propertyOf(this.model, type, this.name)?.declarations ?? [], (member) => {
      const owner = member.parent;
      const isImplementer = ts.isClassLike(owner) || ts.isObjectLiteralExpression(owner);
      const isOnlyPromised =
        isMarkedAbstract(member) ||
        (ts.isMethodDeclaration(member) && member.questionToken && !hasBody(member) && this.model.canEdit(member));
      if (isImplementer && (isOnlyPromised || this.going.has(member))) return this.beneath(owner);
      return { words: `${displayName(owner)}.${this.name}`, node: member };
    });
  }

  /** Only the type of a literal is sure to list all that its value has. */
  private inObject(layer: ts.Expression): Hidden | undefined {
    const type = this.model.checker.getTypeAtLocation(unwrap(layer));
    return first(type.isUnion() ? type.types : [type], (part) => {
      if (part.flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Null | ts.TypeFlags.BooleanLike)) return undefined;
      const source = part.getSymbol()?.valueDeclaration;
      if (source && ts.isObjectLiteralExpression(source)) return this.inType(part) ?? this.beneath(source);
      return unknownIn(layer);
    });
  }

  /** Its own spreads and prototype, and the objects that it is spread or assigned over. */
  private layersUnder(literal: ts.ObjectLiteralExpression): ts.Expression[] {
    const own = literal.properties.flatMap((property) => {
      if (ts.isSpreadAssignment(property)) return [property.expression];
      return ts.isPropertyAssignment(property) && memberName(property) === "__proto__" ? [property.initializer] : [];
    });
    const container = outermost(literal).parent;
    const mentions = ts.isVariableDeclaration(container) ? readsOf(this.model, container) : [literal];
    return [...own, ...mentions.map(outermost).flatMap(objectsCoveredBy)];
  }
}

function objectsCoveredBy(value: ts.Expression): ts.Expression[] {
  const { parent } = value;
  if (ts.isSpreadAssignment(parent)) {
    const earlier = parent.parent.properties.filter(({ pos }) => pos < parent.pos);
    const spreads = earlier.filter(ts.isSpreadAssignment).map(({ expression }) => expression);
    return earlier.length > spreads.length ? [...spreads, parent.parent] : spreads;
  }
  if (!ts.isCallExpression(parent)) return [];
  const callee = parent.expression.getText();
  if (callee === "Object.assign") return parent.arguments.filter(({ pos }) => pos < value.pos);
  return /^(Object|Reflect)\.setPrototypeOf$/.test(callee) ? parent.arguments.filter(({ pos }) => pos > value.pos) : [];
}

function first<T>(values: readonly T[], find: (value: T) => Hidden | undefined): Hidden | undefined {
  for (const value of values) {
    const found = find(value);
    if (found !== undefined) return found;
  }
  return undefined;
}
