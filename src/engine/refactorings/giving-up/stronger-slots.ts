import ts from "typescript";
import { clientIn, type Client } from "../../contracts/clients";
import { overridesOf } from "../../contracts/implementers";
import { branchesTo } from "../../flags/known-at-use";
import { callersOf, holderOf, overloadsOf } from "../../flow/flow";
import { cached, type Model } from "../../program/model";
import { readsOf, writesTo } from "../../program/references";
import { declarationOf } from "../../program/symbols";
import { isInjected } from "../../safety/frameworks";
import { enclosingFunction, hasBody, isBinary, isNullish, isThis, valueParameters } from "../../syntax/nodes";
import { isDictated } from "../../uses/width";
import { membersHeldBy, type Part } from "./parts";
import { hasMemberAfterwards } from "./uses";

/** A parameter, variable or field that is to ask for a capability. */
export interface StrongerSlot {
  readonly part: Part;
  readonly client: Client;
  /** The values given to it that are checked on their way in. Only the user's choice allows any. */
  readonly checked: readonly ts.Expression[];
}

/** The client that an expression reads, where its annotation is free to change. */
export function slotBehind(model: Model, subject: ts.Expression): Client | undefined {
  const isPlain = ts.isIdentifier(subject) || (ts.isPropertyAccessExpression(subject) && isThis(subject.expression));
  const slot = isPlain ? declarationOf(model, subject) : undefined;
  const client = slot && model.canEdit(slot) && !ts.isFunctionLike(slot) ? clientIn(model, slot, []) : undefined;
  return client && !isInjected(model, client.slot) ? client : undefined;
}

/** Every value that a slot is given; undefined where some may be out of sight. */
export const valuesGivenTo = cached((model, { slot }: Client): ts.Expression[] | undefined => {
  const writes = writesTo(model, slot).map(({ parent }) =>
    isBinary(parent, ts.SyntaxKind.EqualsToken) ? parent.right : undefined,
  );
  const { initializer } = slot as ts.VariableDeclaration;
  const isOpen = ts.isTypeElement(slot) || (ts.isVariableDeclaration(slot) && !initializer && writes.length === 0);
  const passed = ts.isParameter(slot) ? argumentsFor(model, slot) : [];
  const all = [...writes, ...(initializer ? [initializer] : []), ...(passed ?? [undefined])];
  return !isOpen && all.every((value) => value !== undefined) ? all : undefined;
});

function argumentsFor(model: Model, parameter: ts.ParameterDeclaration): ts.Expression[] | undefined {
  const fn = parameter.parent;
  const holder = holderOf(fn);
  if (!holder || !hasBody(fn) || ts.isAccessor(fn) || isDictated(model, fn) || overloadsOf(model, fn).length > 1)
    return undefined;
  const { calls, handed } = callersOf(model, fn);
  const isHandedOn = ts.isConstructorDeclaration(fn)
    ? readsOf(model, holder).some(({ parent }) => !ts.isNewExpression(parent) && !isTypeTest(parent))
    : handed.length > 0 || overridesOf(model, holder).length > 0;
  if (isHandedOn || calls.some((call) => call.arguments?.some(ts.isSpreadElement))) return undefined;
  return calls.flatMap((call) => call.arguments?.[valueParameters(fn).indexOf(parameter)] ?? []);
}

function isTypeTest(node: ts.Node): boolean {
  return isBinary(node, ts.SyntaxKind.InstanceOfKeyword);
}

/**
 * The slots that have to ask for a part so that a client can, itself first. Undefined unless every value that they
 * are given has it. `needed` says that the client is sure to use it, which is reason enough where nothing calls it.
 */
export function slotsToStrengthen(model: Model, part: Part, client: Client, needed: boolean): Client[] | undefined {
  const clients = new Set([client]);
  for (const next of clients) {
    const given = valuesGivenTo(model, next);
    if (!given || (given.length === 0 && !(needed && next === client && ts.isParameter(next.slot)))) return undefined;
    for (const value of given.filter((one) => !hasPart(model, part, one))) {
      const source = slotBehind(model, value);
      if (!source) return undefined;
      clients.add(source);
    }
  }
  return [...clients];
}

/** Whether a value's own type says that it has the capability. A cast says nothing. */
export function hasPart(model: Model, part: Part, value: ts.Expression): boolean {
  if (isNullish(value)) return true;
  if (ts.isObjectLiteralExpression(value)) return membersHeldBy(model, part, value).length === part.members.length;
  const type = model.checker.getTypeAtLocation(value);
  return !ts.isAssertionExpression(value) && part.members.every((name) => hasMemberAfterwards(model, part, type, name));
}

/** Whether a function cannot finish without coming to a use. */
export function isSureToRun(model: Model, use: ts.Node, { slot }: Client): boolean {
  const isOptional = (outer: ts.Node): boolean =>
    ts.isTryStatement(outer) || ts.isIterationStatement(outer, false) || ts.isOptionalChain(outer);
  return (
    enclosingFunction(use) === slot.parent &&
    branchesTo(model, use).length === 0 &&
    !ts.findAncestor(use, (outer) => (outer === slot.parent ? "quit" : isOptional(outer)))
  );
}
