// Follows a value back to where it is made, to prove that it has a capability and to find the types that could say so.
import ts from "typescript";
import { annotationOf, clientsIn, type Client } from "../../reading/contracts/clients";
import { isInjected } from "../../reading/contracts/injection";
import type { Model } from "../../reading/program/model";
import { isField, referencedSymbol, writesTo } from "../../reading/program/references";
import type { Slot } from "../../reading/program/shapes";
import { declarationOf } from "../../reading/program/symbols";
import { isFilter } from "../../reading/syntax/filters";
import { isAccess } from "../../reading/syntax/names";
import { contains, isCall, isNullish, nodeKey, unwrap, type Call } from "../../reading/syntax/nodes";
import { bindingOf, overloadsOf, signatureIn } from "../flow/flow";
import { signatureOf } from "../flow/flow-calls";
import {
  elementsOfNew,
  heldTypesOf,
  insertionsInto,
  sourceOfParameter,
  sourcesOfResult,
  type Held,
} from "./containers";
import { alternativesOf } from "./expressions";
import { valuesGivenTo } from "./inflow";
import { membersAbove, membersBelow, ownerContractOf } from "./overrides";
import { areValuesKnown } from "./slots";
import { unseenValuesOf } from "./unseen-values";

/** What is to be proved of a value. */
export interface Goal {
  /** Whether every value of a type has the capability. */
  isMetBy(type: ts.Type): boolean;
  /** Whether no value of a type has it, so that no annotation can ask for both. */
  isRuledOutBy(type: ts.Type): boolean;
  isMetByLiteral(literal: ts.ObjectLiteralExpression): boolean;
  /** Whether a check above this mention lets through only such values. */
  isChecked(mention: ts.Expression): boolean;
}

export interface Proof {
  /** The annotations that have to ask for the capability. */
  readonly clients: readonly Client[];
  /** The mentions whose checks have to narrow. */
  readonly checked: readonly ts.Expression[];
}

/** A proof that needs more places than this would retype too much to review. Past it, the answer is unknown. */
const mostPlaces = 1000;

interface Origin extends Held {
  readonly from?: Origin;
}

export class Prover {
  /** The places that lead to a value which may lack the capability. */
  private readonly failed = new Set<string>();

  constructor(
    private readonly model: Model,
    private readonly goal: Goal,
  ) {}

  /** Undefined where a value may lack the capability, or comes from out of sight. */
  prove(start: ts.Node, depth = 0): Proof | undefined {
    const proof = { clients: [] as Client[], checked: [] as ts.Expression[] };
    const keyOf = ({ node, depth: at }: Held): string => `${nodeKey(node)} ${at}`;
    const first: Origin = { node: start, depth };
    const places = new Map([[keyOf(first), first]]);
    for (const [key, place] of places) {
      this.model.checkCancelled();
      if (places.size > mostPlaces) return undefined;
      const sources = this.failed.has(key) ? undefined : this.sourcesOf(place, proof);
      if (!sources) {
        for (let step: Origin | undefined = place; step; step = step.from) this.failed.add(keyOf(step));
        return undefined;
      }
      for (const source of sources)
        if (!places.has(keyOf(source))) places.set(keyOf(source), { ...source, from: place });
    }
    return proof;
  }

  private sourcesOf({ node, depth }: Held, proof: { clients: Client[]; checked: ts.Expression[] }): Held[] | undefined {
    if (!ts.isExpression(node) || ts.isFunctionLike(node))
      return this.sourcesOfSlot(node as Slot, depth, proof.clients);
    const inner = partsOfValue(node, depth);
    if (inner) return inner;
    if (isNullish(node)) return [];
    if (ts.isAssertionExpression(node)) return undefined;
    if (ts.isObjectLiteralExpression(node)) return depth === 0 && this.goal.isMetByLiteral(node) ? [] : undefined;
    if (this.isMet(this.model.checker.getTypeAtLocation(node), depth)) return [];
    if (depth === Number(isFilter(node) && node.expression.name.text === "filter") && this.goal.isChecked(node))
      return (proof.checked.push(node), []);
    if (isCall(node)) return this.sourcesOfCall(node, depth);
    const slot = ts.isIdentifier(node) || isAccess(node) ? declarationOf(this.model, node) : undefined;
    const isElement = isAccess(node) && (!slot || ts.isIndexSignatureDeclaration(slot));
    return isElement ? [{ node: node.expression, depth: depth + 1 }] : slot && [{ node: slot, depth }];
  }

  private isMet(type: ts.Type, depth: number): boolean {
    return heldTypesOf(this.model, type, depth)?.every((held) => this.goal.isMetBy(held)) ?? false;
  }

  private sourcesOfCall(call: Call, depth: number): Held[] | undefined {
    const { model } = this;
    const standard =
      (ts.isNewExpression(call) && depth > 0 && !call.typeArguments && elementsOfNew(call, depth)) ||
      sourcesOfResult(model, call, depth);
    const signature = standard || ts.isNewExpression(call) ? undefined : signatureOf(model, call);
    return standard ?? (signature && !ts.isFunctionTypeNode(signature) ? [{ node: signature, depth }] : undefined);
  }

  private sourcesOfSlot(slot: Slot, depth: number, clients: Client[]): Held[] | undefined {
    const { model } = this;
    const isSlot =
      ts.isFunctionLike(slot) ||
      ts.isVariableDeclaration(slot) ||
      ts.isParameter(slot) ||
      ts.isBindingElement(slot) ||
      isField(slot);
    if (!isSlot || !model.canEdit(slot)) return undefined;
    const annotation = annotationOf(slot);
    if (annotation && this.isMet(model.checker.getTypeFromTypeNode(annotation), depth)) return [];
    const client = clientsIn(model, slot).find((one) => depthOf(one) === depth);
    if (client ? isInjected(model, slot) : annotation) return undefined;
    if (client && this.goal.isRuledOutBy(model.checker.getTypeFromTypeNode(client.type))) return undefined;
    if (client) clients.push(client);

    const bound = valuesInPattern(model, slot, depth);
    const values = valuesGivenTo(model, slot);
    const added = depth === 0 ? [] : depth === 1 ? insertionsInto(model, slot) : undefined;
    const linked = linkedSlotsOf(model, slot);
    if (bound === undefined || !(bound.length > 0 || areValuesKnown(model, slot)) || !added || !linked)
      return undefined;
    const isTyped = (value: ts.Expression): value is ts.NewExpression =>
      client !== undefined && ts.isNewExpression(value) && contains(value, client.type);
    const given = values.map((node) => (isTyped(node) ? elementsOfNew(node, depth) : [{ node, depth }]));
    if (!given.every((held) => held !== undefined)) return undefined;
    return [
      ...bound,
      ...given.flat(),
      ...added.flatMap((node) =>
        ts.isSpreadElement(node) ? { node: node.expression, depth } : { node, depth: depth - 1 },
      ),
      ...linked.map((node) => ({ node, depth })),
    ];
  }
}

export function depthOf({ shape }: Client): number {
  return shape.filter(({ kind }) => kind !== "promise").length;
}

/** The parts of an expression that only chooses between values, or puts them in a new container. */
function partsOfValue(node: ts.Expression, depth: number): Held[] | undefined {
  const elements = ts.isArrayLiteralExpression(node)
    ? node.elements
    : ts.isObjectLiteralExpression(node)
      ? node.properties
      : undefined;
  if (elements) {
    const held = elements.map((element): Held | undefined => {
      if (ts.isSpreadElement(element) || ts.isSpreadAssignment(element)) return { node: element.expression, depth };
      const value = ts.isShorthandPropertyAssignment(element)
        ? element.name
        : ts.isPropertyAssignment(element)
          ? element.initializer
          : element;
      return ts.isExpression(value) ? { node: value, depth: depth - 1 } : undefined;
    });
    return depth > 0 && held.every((one) => one !== undefined) ? held : undefined;
  }
  if (ts.isAssertionExpression(node) && !ts.isConstTypeReference(node.type)) return undefined;
  const inner = unwrap(node) === node ? alternativesOf(node) : [(node as ts.ParenthesizedExpression).expression];
  return inner.length > 0 ? inner.map((part) => ({ node: part, depth })) : undefined;
}

/** Where a loop, a pattern or a standard method gives a variable its value. Empty for any other slot. */
function valuesInPattern(model: Model, slot: Slot, depth: number): Held[] | undefined {
  if (ts.isParameter(slot)) {
    const source = sourceOfParameter(model, slot, depth);
    return source ? [source] : annotationOf(slot) || slot.initializer ? [] : undefined;
  }
  const loop = ts.isVariableDeclaration(slot) ? slot.parent.parent : undefined;
  if (loop && ts.isForOfStatement(loop)) return [{ node: loop.expression, depth: depth + 1 }];
  if (!ts.isBindingElement(slot)) return [];
  const whole = slot.parent.parent;
  if (slot.dotDotDotToken) return undefined;
  if (ts.isArrayBindingPattern(slot.parent))
    return ts.isVariableDeclaration(whole) && whole.initializer && !whole.type
      ? [{ node: whole.initializer, depth: depth + 1 }]
      : undefined;
  const field = referencedSymbol(model, slot)?.valueDeclaration;
  return field && [{ node: field, depth }];
}

/** The slots whose types have to change with one: the same parameter above it, and the same result or field below it. */
function linkedSlotsOf(model: Model, slot: Slot): Slot[] | undefined {
  const signaturesOf = (members: readonly ts.Declaration[]): (ts.SignatureDeclaration | undefined)[] =>
    members.map(signatureIn);
  const fn = ts.isParameter(slot) ? slot.parent : undefined;
  const binding = ts.isFunctionLike(slot) ? bindingOf(slot) : slot;
  const below = binding ? membersBelow(model, binding) : [];
  const owner =
    binding && ts.isTypeElement(binding) && !ts.isClassLike(binding.parent)
      ? ownerContractOf(model, binding)
      : undefined;
  if (owner && unseenValuesOf(model, owner)) return undefined;
  const isCalled = ts.isFunctionLike(slot) && !ts.isAccessor(slot);
  if (isCalled && binding && binding !== slot && (annotationOf(binding) || writesTo(model, binding).length > 0))
    return undefined;
  const method = fn && bindingOf(fn);
  const above = fn ? [...overloadsOf(model, fn), ...signaturesOf(method ? membersAbove(model, method) : [])] : [];
  const linked = [
    ...(isCalled ? [...overloadsOf(model, slot), ...signaturesOf(below)] : below),
    ...above.map((one) => one?.parameters[fn?.parameters.indexOf(slot as ts.ParameterDeclaration) ?? -1]),
  ];
  return linked.every((one) => one !== undefined) ? linked : undefined;
}
