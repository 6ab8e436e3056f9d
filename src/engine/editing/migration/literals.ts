// An object literal may have only the members that its type has, so one that keeps a member needs a type that allows it.
import ts from "typescript";
import { stepsOfExpression } from "../../analysis/flow/flow";
import { heldTypesOf } from "../../analysis/proofs/containers";
import { Obstacle } from "../../analysis/proofs/obstacle";
import { depthOf, type Prover } from "../../analysis/proofs/prover";
import { allImplementersOf } from "../../analysis/support/all-implementers";
import { annotationOf, clientIn, type Client } from "../../reading/contracts/clients";
import { ownDeclarations } from "../../reading/contracts/implementers";
import { isInjected } from "../../reading/contracts/injection";
import type { Model } from "../../reading/program/model";
import { wrapped } from "../../reading/syntax/nodes";
import { hasAll, typeKeeps, type Move } from "./move";

export interface KeptLiteral {
  readonly literal: ts.ObjectLiteralExpression;
  /** Its own `satisfies` or cast, which names the capability from now on. */
  readonly ownType?: ts.TypeNode;
  /** The annotation that it is given to, which allows the capability beside the contract. */
  readonly client?: Client;
}

/** Finds the literals that keep a member. Adds to `clients` the annotations that receive only such literals. */
export function keptLiteralsOf(
  model: Model,
  move: Move,
  prover: Prover,
  clients: Set<Client>,
): { literals: KeptLiteral[]; obstacles: [string, Obstacle][] } {
  const literals: KeptLiteral[] = [];
  const obstacles: [string, Obstacle][] = [];
  for (const { node: literal } of allImplementersOf(model, move.contract)) {
    if (!ts.isObjectLiteralExpression(literal) || !model.canEdit(literal)) continue;
    const expected = model.checker.getContextualType(literal);
    const isExcess = (name: string): boolean =>
      ownDeclarations(literal, name).some((own) => !move.deleted.has(own)) &&
      !(expected && heldTypesOf(model, expected, 0)?.some((type) => typeKeeps(model, move, type, name)));
    const excess = move.names.filter(isExcess);
    if (excess.length === 0) continue;

    const { parent } = wrapped(literal);
    const ownType =
      (ts.isSatisfiesExpression(parent) || ts.isAssertionExpression(parent)) && !ts.isConstTypeReference(parent.type)
        ? parent.type
        : undefined;
    const flows = stepsOfExpression(model, literal).filter((step) => step.kind === "flow");
    const [client] = flows.flatMap(({ to, shape }) => clientIn(model, to, shape) ?? []);
    const proof = client && !ts.isParameter(client.slot) ? prover.prove(client.slot, depthOf(client)) : undefined;
    for (const one of proof?.clients ?? []) clients.add(one);
    const widened =
      client && !clients.has(client) && model.canEdit(client.slot) && !isInjected(model, client.slot)
        ? client
        : undefined;
    // The compiler checks for excess members only where a literal is assigned to an annotated slot.
    const isUnchecked = flows.length > 0 && flows.every(({ to }) => !annotationOf(to));
    if (!hasAll(model, move, literal) || !(ownType || widened || isUnchecked || (client && clients.has(client)))) {
      const reason =
        "This object keeps the member, and no type that allows that can be written here. Put it in a const";
      obstacles.push(...excess.map((name): [string, Obstacle] => [name, new Obstacle("types", reason, literal)]));
    } else if (ownType || widened || isUnchecked) literals.push({ literal, ownType, client: widened });
  }
  return { literals, obstacles };
}
