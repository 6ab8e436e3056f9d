// What becomes of each place that needs a member which leaves: a proof, a guard, a check, or an obstacle.
import ts from "typescript";
import type { Flag } from "../../analysis/flags/flags";
import { heldTypesOf } from "../../analysis/proofs/containers";
import { valuesGivenTo } from "../../analysis/proofs/inflow";
import { demandsOf } from "../../analysis/proofs/members";
import type { Obstacle } from "../../analysis/proofs/obstacle";
import { Prover } from "../../analysis/proofs/prover";
import { isPresenceTest } from "../../analysis/proofs/presence";
import { areValuesKnown } from "../../analysis/proofs/slots";
import { allImplementersOf } from "../../analysis/support/all-implementers";
import { declarationsUnder, usesOf } from "../../analysis/support/member-family";
import { clientIn, type Client } from "../../reading/contracts/clients";
import { ancestryOf, contractsOfType, isClass, makesPromises } from "../../reading/contracts/contracts";
import { isInjected } from "../../reading/contracts/injection";
import type { Model } from "../../reading/program/model";
import { spellingsInProject } from "../../reading/program/references";
import type { Slot } from "../../reading/program/shapes";
import { declarationOf, propertyOf } from "../../reading/program/symbols";
import { isFilter } from "../../reading/syntax/filters";
import { isAccess, qualifiedName } from "../../reading/syntax/names";
import { isNullish, isThis, thisOwner } from "../../reading/syntax/nodes";
import { conversionObstacle } from "./checks";
import { flagFor, guardingAnswer } from "./flag-checks";
import { hasAll, membersLeftIn, typeKeeps, type Move } from "./move";

/** A value that needs a member which its type will not have. */
export interface Need {
  readonly name: string;
  /** `store.put`, the `put` of `const { put } = store`, or the value itself where it is given to a type with a `put`. */
  readonly node: ts.Node;
  readonly value: ts.Expression | undefined;
  /** How deep the value is nested in arrays, maps and other containers. */
  readonly depth: number;
  /** The parameter that it is given to. */
  readonly parameter?: Slot;
}

export interface Uses {
  /** The annotations that ask for the capability. */
  readonly clients: ReadonlySet<Client>;
  /** The mentions that stand under a check of `flag`, which becomes a guard. */
  readonly guarded: readonly ts.Expression[];
  readonly flag: Flag | undefined;
  /** The needs that get a run-time check. */
  readonly checked: readonly (Need & { readonly value: ts.Expression })[];
  /** The needs that can be neither proved nor checked. */
  readonly stuck: ReadonlyMap<Need, Obstacle>;
  readonly prover: Prover;
}

export interface UseOptions {
  /** The fields, as `Class.field`, whose values are checked once on their way in. */
  readonly checkOnEntry?: readonly string[];
  /** Uses that the user wants a check at, whatever their callers pass. */
  readonly checkedUses?: readonly ts.Node[];
  /** The contract keeps the members as optional ones. */
  readonly keepsOptional?: boolean;
}

export function usesOfMove(model: Model, move: Move, options: UseOptions): Uses {
  const needs = move.names.flatMap((name) => needsOfMember(model, move, name, options));
  const flag = flagFor(
    model,
    move,
    needs.flatMap(({ value }) => value ?? []),
  );
  const goal = {
    isMetBy: (type: ts.Type) => move.names.every((name) => typeKeeps(model, move, type, name)),
    isRuledOutBy: (type: ts.Type) =>
      contractsOfType(model, type).some(
        (contract) =>
          isClass(contract) &&
          !makesPromises(model, contract) &&
          !allImplementersOf(model, contract).some(({ node }) => hasAll(model, move, node)),
      ),
    isMetByLiteral: (literal: ts.ObjectLiteralExpression) => hasAll(model, move, literal),
    isChecked: (mention: ts.Expression) => flag !== undefined && guardingAnswer(model, flag, mention) !== undefined,
  };
  const prover = new Prover(model, goal);
  const [clients, guarded] = [new Set<Client>(), new Set<ts.Expression>()];
  const checked: Uses["checked"][number][] = [];
  const stuck = new Map<Need, Obstacle>();

  for (const need of needs) {
    const { name, node, value, depth } = need;
    const field = value && fieldBehind(model, value);
    const proof = value && !options.checkedUses?.includes(node) ? prover.prove(value, depth) : undefined;
    for (const client of proof?.clients ?? []) clients.add(client);
    for (const mention of proof?.checked ?? []) guarded.add(mention);
    if (proof) continue;
    if (field && options.checkOnEntry?.includes(fieldName(field))) {
      const given = clients.has(field) ? [] : valuesGivenTo(model, field.slot);
      const unproved = given.filter((one) => !isNullish(one) && !goal.isMetBy(model.checker.getTypeAtLocation(one)));
      checked.push(...unproved.map((one) => ({ name, node: one, value: one, depth: 0 })));
      clients.add(field);
      continue;
    }
    const obstacle = conversionObstacle(model, move, need);
    if (obstacle) stuck.set(need, obstacle);
    else if (value) checked.push({ ...need, value });
  }

  // Where the type has the capability anyway, a guard's `else` would be `never`, so the check stays as it is.
  const unaided = new Prover(model, { ...goal, isChecked: () => false });
  for (const mention of [...guarded]) {
    const proof = unaided.prove(mention, Number(isFilter(mention) && mention.expression.name.text === "filter"));
    if (!proof?.clients.every((client) => clients.has(client) || !ts.isParameter(client.slot))) continue;
    for (const client of proof.clients) clients.add(client);
    guarded.delete(mention);
  }
  return { clients, guarded: [...guarded], flag, checked, stuck, prover: unaided };
}

function needsOfMember(model: Model, move: Move, name: string, { keepsOptional }: UseOptions): Need[] {
  const isKept = (type: ts.Type): boolean => typeKeeps(model, move, type, name);
  const mentions = usesOf(model, name, declarationsUnder(model, move.contract, name)).flatMap((node): Need[] => {
    const receiver = isAccess(node) ? node.expression : node.parent;
    const literal = isThis(receiver) ? thisOwner(receiver) : undefined;
    const keeps =
      literal && ts.isObjectLiteralExpression(literal)
        ? membersLeftIn(model, move, literal).includes(name)
        : isKept(model.checker.getTypeAtLocation(receiver));
    if (keeps || (keepsOptional && (isAccess(node) || ts.isBindingElement(node)) && isPresenceTest(node))) return [];
    const value = isAccess(node)
      ? node.expression
      : ts.isVariableDeclaration(receiver.parent) && !receiver.parent.type
        ? receiver.parent.initializer
        : undefined;
    return [{ name, node, value, depth: 0 }];
  });
  const given = demandsOf(model, move.contract, name).flatMap(({ value, types, slot }): Need[] => {
    // An optional member of the project's own type is checked at its uses, so the assignment needs nothing.
    const isOwnOption = (type: ts.Type): boolean =>
      ((propertyOf(model, type, name)?.flags ?? 0) & ts.SymbolFlags.Optional) !== 0 &&
      type.getSymbol()?.declarations?.some((one) => model.owns(one)) === true;
    if (!types.every(isKept) || types.some(isOwnOption)) return [];
    const loses = (one: ts.Type): boolean => propertyOf(model, one, name) !== undefined && !isKept(one);
    // Deeper nesting is rare, and the final type check catches it.
    const depth = [0, 1, 2].find((at) => heldTypesOf(model, model.checker.getTypeAtLocation(value), at)?.some(loses));
    return depth === undefined ? [] : [{ name, node: value, value, depth, parameter: slot }];
  });
  return [...mentions, ...given].filter(
    ({ node }) => !ts.findAncestor(node, (outer) => move.deleted.has(outer as ts.Declaration)),
  );
}

/** The field that an expression reads, if all its assignments are known. */
export function fieldBehind(model: Model, value: ts.Expression): Client | undefined {
  const slot =
    ts.isPropertyAccessExpression(value) && isThis(value.expression) ? declarationOf(model, value) : undefined;
  const client = slot && !ts.isFunctionLike(slot) && !isInjected(model, slot) ? clientIn(model, slot, []) : undefined;
  return client && areValuesKnown(model, client.slot) ? client : undefined;
}

export function fieldName({ slot }: Client): string {
  return qualifiedName(slot).replace(".constructor.", ".");
}

/** The `Store` in each `Store["put"]` and `Pick<Store, "put">`, which has to become the capability. */
export function lookupsOf(model: Model, move: Move): ts.TypeNode[] {
  return move.names.flatMap((name) =>
    spellingsInProject(model, name).flatMap(({ parent: key }) => {
      const { parent } = ts.isUnionTypeNode(key.parent) ? key.parent : key;
      if (!ts.isLiteralTypeNode(key) || !model.canEdit(key)) return [];
      const isPick = ts.isTypeReferenceNode(parent) && parent.typeName.getText() === "Pick";
      const node = ts.isIndexedAccessTypeNode(parent)
        ? parent.objectType
        : isPick
          ? parent.typeArguments?.[0]
          : undefined;
      const type = node && model.checker.getTypeFromTypeNode(node);
      const isOurs = type && contractsOfType(model, type).some((one) => ancestryOf(model, one).includes(move.contract));
      return isOurs && propertyOf(model, type, name) && !typeKeeps(model, move, type, name) ? [node] : [];
    }),
  );
}
