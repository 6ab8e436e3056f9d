import ts from "typescript";
import { isCallable } from "../../contracts/callables";
import { contractsOfType, membersOf } from "../../contracts/contracts";
import { ownDeclarations } from "../../contracts/implementers";
import { checkInPattern } from "../../flags/checks";
import type { Answer } from "../../flags/known-at-use";
import { constantOf } from "../../program/constants";
import type { Model } from "../../program/model";
import { isFixed, referencesToAny, writesTo, type Reference } from "../../program/references";
import { Refusal } from "../../program/refusal";
import { declarationOf, functionOf, isConst, propertyOf } from "../../program/symbols";
import { rootOf, type Failure } from "../../stubs/failures";
import type { Stub } from "../../stubs/stubs";
import { isTested } from "../../syntax/branches";
import { displayName, isAccess, lastName, type Access } from "../../syntax/names";
import {
  callOf,
  enclosingFunction,
  hasBody,
  hasModifier,
  isBinary,
  isNullish,
  isThis,
  isWritten,
  thisOwner,
  unwrap,
  wrapped,
} from "../../syntax/nodes";
import { isStable } from "../../uses/narrowing";
import type { Departure } from "./departures";
import { mayHaveEffect } from "./effects";
import { membersHeldBy, stillPromises, type Part } from "./parts";
import { ownDeclarationsOf } from "./stub-obstacles";

/** A place that names a departing member on a type which will no longer have it. */
export interface MemberUse {
  readonly part: Part;
  readonly name: string;
  /** `store.put`, or the `put` of `const { put } = store`. */
  readonly node: Access | ts.BindingElement;
  readonly subject: ts.Expression;
  readonly mend: Mend;
}

export type Mend =
  /** The flag check above it becomes a guard. */
  | { readonly kind: "guard"; readonly answer: Answer }
  /** The parameter, variable or field asks for the capability. */
  | { readonly kind: "slot" }
  /** `asWritable(store).put()`, after `hoisted` arguments have been worked out. */
  | { readonly kind: "convert"; readonly hoisted: readonly ts.Expression[] }
  /** `putOn(store)()`: the failure has to wait for the call, or be a rejection. */
  | { readonly kind: "call" }
  /** `putOf(store)`: the method is only read here, which never failed. */
  | { readonly kind: "read" };

/** Says that one member cannot leave its contract. The others still may. */
export class MemberStays extends Refusal {
  constructor(
    readonly departures: readonly Departure[],
    reason: string,
    node: ts.Node,
  ) {
    super(reason, node);
  }
}

export function departuresOf(part: Part, name: string): readonly Departure[] {
  const own = part.departures.filter((departure) => departure.name === name);
  return own.length > 0 ? own : part.departures;
}

/** The mentions of a part's members that stop compiling, as the checker resolves them. */
export function mentionsOfPart(model: Model, part: Part, gone: ReadonlySet<ts.Node>): [string, Reference][] {
  return part.members.flatMap((name) => {
    const kept = part.declared ? ownDeclarationsOf(model, part.declared, name) : [];
    return referencesToAny(model, [name], new Set([...part.deleted, ...kept]))
      .filter((mention) => !ts.findAncestor(mention, (outer) => gone.has(outer)))
      .filter((mention) => !keepsMember(model, part, name, mention))
      .map((mention): [string, Reference] => [name, mention]);
  });
}

function keepsMember(model: Model, part: Part, name: string, mention: Reference): boolean {
  const receiver = isAccess(mention) ? mention.expression : mention.parent;
  const owner = isThis(receiver) ? thisOwner(receiver) : undefined;
  if (owner && ts.isObjectLiteralExpression(owner)) return membersHeldBy(model, part, owner).includes(name);
  return hasMemberAfterwards(model, part, model.checker.getTypeAtLocation(receiver), name);
}

export function hasMemberAfterwards(model: Model, part: Part, written: ts.Type, name: string): boolean {
  const type = (model.checker.getBaseConstraintOfType(written) ?? written).getNonNullableType();
  const has = (one: ts.Type): boolean => hasMemberAfterwards(model, part, one, name);
  if (type.isUnion()) return type.types.every(has);
  if (type.isIntersection()) return type.types.some(has);
  const [contract] = contractsOfType(model, type);
  if (contract && membersOf(model, contract).has(name)) return stillPromises(model, part, contract, name);
  return propertyOf(model, type, name)?.declarations?.some((member) => !part.deleted.has(member)) ?? false;
}

/** How a use gets its check, where no flag check or stronger type covers it. */
export function checkedUse(model: Model, part: Part, name: string, node: Reference): MemberUse {
  const stays = (why: string): MemberStays => new MemberStays(departuresOf(part, name), `'${name}' ${why}`, node);
  const subject = subjectOf(node);
  if (!model.canEdit(node)) throw stays("is used in a file that cannot be edited");
  if (!subject || !(isAccess(node) || ts.isBindingElement(node)))
    throw stays("is taken apart here in a pattern that has no room for a check");
  if (isAccess(node) && ts.isOptionalChain(node) && !isRepeatable(model, subject))
    throw stays("is used in an optional chain whose start cannot be read twice. Store that in a const first");
  const stubs = departuresOf(part, name).flatMap(({ gaps }) => gaps.flatMap(({ stub }) => stub ?? []));
  const use = (mend: Mend): MemberUse => ({ part, name, node, subject, mend });
  const member = membersOf(model, part.declared ?? part.root).get(name);
  const failsOnRead =
    stubs.length > 0 && stubs[0]?.name === name
      ? stubs.every(({ declaration }) => ts.isAccessor(declaration))
      : !member || !isCallable(model, member);
  if (isAccess(node) && isWritten(node)) {
    const hasSetter = stubs.every(({ owner }) => ownDeclarations(owner, name).some(ts.isSetAccessor));
    if (!failsOnRead || !hasSetter || mayHaveEffect(model, (node.parent as ts.BinaryExpression).right ?? subject))
      throw stays("is assigned here, which a check would stop");
  }
  if (failsOnRead) return use({ kind: "convert", hoisted: [] });

  const call = isAccess(node) ? invocationOf(node) : undefined;
  if (!call) {
    const [missing] = departuresOf(part, name).flatMap(({ gaps }) => gaps.filter(({ stub }) => !stub));
    const outcome = missing && isAccess(node) ? outcomeIfUndefined(node) : "passes";
    if (!missing || outcome === "passes") return use({ kind: "read" });
    if (outcome === "fails" && stubs.length === 0) return use({ kind: "convert", hoisted: [] });
    throw stays(`is read here in a way that tells whether ${displayName(missing.owner)} has it`);
  }
  const rejecting = stubs.filter((stub) => stub.name === name && failsLater(stub));
  if (rejecting.length > 0 && !isAwaitedAtOnce(call)) {
    if (rejecting.length < stubs.length)
      throw stays("throws in one stub and rejects in another, and this caller can tell the two apart");
    return use({ kind: "call" });
  }
  const hoisted = argumentsToHoist(model, call, subject);
  return use(hoisted ? { kind: "convert", hoisted } : { kind: "call" });
}

/** What becomes of a method that is read and not called, where it is missing. A stub always passed. */
function outcomeIfUndefined(read: Access): "passes" | "fails" | "is noticed" {
  const value = wrapped(read);
  const { parent } = value;
  if (isAccess(parent) && parent.expression === value) return parent.questionDotToken ? "is noticed" : "fails";
  const isOperand = ts.isBinaryExpression(parent) && !isBinary(parent, ts.SyntaxKind.EqualsToken);
  return isTested(read) || isOperand || ts.isTypeOfExpression(parent) ? "is noticed" : "passes";
}

export function subjectOf(mention: Reference): ts.Expression | undefined {
  if (isAccess(mention)) return mention.expression;
  const check = ts.isBindingElement(mention) ? checkInPattern(mention) : undefined;
  return check && isStable(check.subject) && isConst(mention) ? check.subject : undefined;
}

type Invocation = ts.CallExpression | ts.TaggedTemplateExpression;

function invocationOf(access: Access): Invocation | undefined {
  const { parent } = access;
  return ts.isTaggedTemplateExpression(parent) && parent.tag === access ? parent : callOf(access);
}

/** Whether a stub gives back a rejected promise, or a generator that throws, and does not throw at once. */
export function failsLater({ declaration, failure }: Stub): boolean {
  for (let step: Failure | undefined = failure; step; step = step.cause) {
    const fn = enclosingFunction(step.site) ?? functionOf(declaration);
    if (fn && (hasModifier(fn, ts.SyntaxKind.AsyncKeyword) || (hasBody(fn) && fn.asteriskToken))) return true;
  }
  const { site } = rootOf(failure);
  return ts.isNewExpression(site) || (ts.isCallExpression(site) && lastName(site.expression)?.text === "reject");
}

/** Whether a throw in a call's place comes to the same as its rejection. */
function isAwaitedAtOnce(call: ts.Expression): boolean {
  const { parent } = wrapped(call);
  if (ts.isAwaitExpression(parent)) return true;
  const fn = enclosingFunction(call);
  const isResult = ts.isReturnStatement(parent) || (ts.isArrowFunction(parent) && parent === fn);
  const isInTry = ts.findAncestor(call, (outer) => (outer === fn ? "quit" : ts.isTryStatement(outer)));
  return isResult && !isInTry && fn !== undefined && hasModifier(fn, ts.SyntaxKind.AsyncKeyword);
}

/**
 * A stub failed after its arguments were worked out, so those that do something have to come before the check.
 * Undefined where they cannot be put in constants above the statement.
 */
function argumentsToHoist(model: Model, call: Invocation, subject: ts.Expression): ts.Expression[] | undefined {
  const all: readonly ts.Expression[] = ts.isCallExpression(call) ? call.arguments : [call.template];
  const last = all.findLastIndex((argument) => !ts.isFunctionLike(argument) && mayHaveEffect(model, argument));
  if (last < 0) return [];
  const hoisted = all.slice(0, last + 1).filter((argument) => !isSettled(model, argument));
  const keepsType = (argument: ts.Expression): boolean =>
    [ts.isCallExpression, ts.isAwaitExpression, ts.isNewExpression, isAccess].some((is) => is(argument));
  const canHoist = ts.isCallExpression(call) && !ts.isOptionalChain(call) && statementStartingWith(call);
  return canHoist && isSettled(model, subject) && hoisted.every(keepsType) ? hoisted : undefined;
}

/** The statement in which nothing is evaluated before an expression. */
export function statementStartingWith(expression: ts.Expression): ts.Statement | undefined {
  let { parent } = expression;
  while (ts.isAwaitExpression(parent) || ts.isParenthesizedExpression(parent)) parent = parent.parent;
  const isSole = ts.isVariableDeclaration(parent) && parent.parent.getChildAt(1).getChildCount() === 1;
  const statement = isSole ? parent.parent.parent : parent;
  const starts = [ts.isExpressionStatement, ts.isReturnStatement, ts.isVariableStatement].some((is) => is(statement));
  return starts && "statements" in statement.parent ? (statement as ts.Statement) : undefined;
}

/** Whether an expression gives the same value whenever it is read. */
export function isSettled(model: Model, expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (isThis(node) || ts.isFunctionLike(node) || isNullish(node) || constantOf(model, node) !== undefined) return true;
  const declaration = ts.isIdentifier(node) || isAccess(node) ? declarationOf(model, node) : undefined;
  if (!declaration || ts.isAccessor(declaration)) return false;
  return isAccess(node)
    ? isFixed(model, declaration) && isSettled(model, node.expression)
    : isConst(declaration) || writesTo(model, declaration).length === 0;
}

function isRepeatable(model: Model, subject: ts.Expression): boolean {
  return isStable(subject) && !mayHaveEffect(model, subject);
}
