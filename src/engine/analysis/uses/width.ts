import ts from "typescript";
import { unique } from "../../basics/collections";
import { clientWith, membersAskedBy, type Client } from "../../reading/contracts/clients";
import { contractNamedBy, isClass, makesPromises, membersOf } from "../../reading/contracts/contracts";
import { contractsFulfilledBy, isImplementerNode } from "../../reading/contracts/implementers";
import { kept } from "../../reading/program/kept";
import { cached, type Model } from "../../reading/program/model";
import { indexOf } from "../../reading/syntax/file-index";
import { memberName } from "../../reading/syntax/names";
import { capabilityWith, type Breakdown, type Capability } from "../capabilities/capabilities";
import { breakdownsAround } from "../capabilities/families";
import { bindingOf } from "../flow/flow";
import { NeedsSolver, type Needs } from "../flow/needs";
import { canBeGeneric, leastNeeds, weakeningPolicy } from "../flow/weakening";
import { literalsGivenTo } from "../proofs/inflow";
import { capabilityCheckAt, meansYes } from "./capability-checks";

/** What a client uses of what it asks for. */
export interface Width {
  readonly client: Client;
  readonly breakdown: Breakdown;
  readonly asked: readonly Capability[];
  readonly needed: readonly Capability[];
  /** The part of `needed` that is used only under a flag check. */
  readonly optional: readonly Capability[];
  readonly needs: Needs;
}

export function breakdownOfClient(model: Model, client: Client): Breakdown | undefined {
  const asked = membersAskedBy(model, client);
  return client.parts
    .flatMap(({ contract }) => breakdownsAround(model, contract))
    .find(({ capabilities }) =>
      capabilities.some(({ members, optional }) => !optional && members.every((member) => asked.has(member))),
    );
}

export const widthOf = cached((model, client: Client): Width | undefined => {
  const breakdown = breakdownOfClient(model, client);
  if (!breakdown) return undefined;
  const members = membersAskedBy(model, client);
  const needs = leastNeeds(model, client);
  const asked = breakdown.capabilities.filter(
    (capability) => !capability.optional && capability.members.every((name) => members.has(name)),
  );
  const neededBy = ({ members: used, escape }: Needs): Capability[] =>
    asked.filter((capability) => escape || capability.members.some((name) => used.has(name)));
  const needed = neededBy(needs);
  return {
    client,
    breakdown,
    asked,
    needed,
    needs,
    // It takes a second pass over the flows, and most clients are known by then to need all that they ask for.
    get optional() {
      const unguarded = needed.length > 0 ? neededBy(guardedSolver(model).needsOf(client)) : [];
      return needed.filter((capability) => !unguarded.includes(capability));
    },
  };
});

/** The width of a client that could ask for fewer capabilities, with no change to its code. */
export function excessWidthOf(model: Model, client: Client): Width | undefined {
  const usage = widthOf(model, client);
  if (!usage || usage.needs.members.size === 0 || usage.needed.length === usage.asked.length) return undefined;
  const needsOnlyUnderChecks = usage.needed.length > 0 && usage.optional.length === usage.needed.length;
  const heldByLiteral = !canBeGeneric(client) && literalsGivenTo(model, client).length > 0;
  return needsOnlyUnderChecks || heldByLiteral ? undefined : usage;
}

/** The wide parameters whose types are their functions' own to choose. */
export function wideParametersIn(model: Model, file: ts.SourceFile): Width[] {
  const names = namesOfContracts(model);
  const references = [...indexOf(file).parameterTypes].flatMap(([name, same]) => (names.has(name) ? same : []));
  const clients = references.flatMap((reference) => {
    const slot = ts.findAncestor(reference, ts.isParameter) as ts.ParameterDeclaration;
    const contract = contractNamedBy(model, reference);
    const isWide =
      contract &&
      makesPromises(model, contract) &&
      breakdownsAround(model, contract).length > 0 &&
      !isDictated(model, slot.parent);
    return (isWide && clientWith(model, reference)) || [];
  });
  return unique(clients)
    .flatMap((client) => excessWidthOf(model, client) ?? [])
    .filter((width) => !wouldBecomePick(model, width));
}

const namesOfContracts = kept((model) => {
  const indexes = model.files.map(indexOf);
  return new Set(
    indexes.flatMap(({ types, renames }) => [...types.map((type) => type.name?.text), ...[...renames.values()].flat()]),
  );
});

/** A parameter that needs no capability of a class, or members of a subclass, would only become a long `Pick`. */
function wouldBecomePick(model: Model, { client, breakdown, needed, needs }: Width): boolean {
  const beyond = [...needs.members.keys()].some(
    (name) =>
      !membersOf(model, breakdown.contract).has(name) ||
      (breakdown.unused.includes(name) && !capabilityWith(breakdown, name)),
  );
  return beyond || (client.parts.some(({ contract }) => isClass(contract)) && needed.length === 0);
}

/** Whether a signature follows another: that of a contract's member, or of the function type that it is given to. */
function isDictated(model: Model, fn: ts.SignatureDeclaration): boolean {
  const binding = bindingOf(fn);
  if (!binding || (binding !== fn && (binding as ts.VariableDeclaration).type)) return true;
  const name = memberName(binding);
  const owner = binding.parent;
  if (name === undefined || ts.isConstructorDeclaration(fn) || !isImplementerNode(owner)) return false;
  return contractsFulfilledBy(model, owner).some((contract) => membersOf(model, contract).has(name));
}

const guardedSolver = cached(
  (model) =>
    new NeedsSolver(model, {
      ...weakeningPolicy(model),
      grants(answer) {
        const found = capabilityCheckAt(model, answer.at);
        return found && meansYes(found, answer) ? found.capability.members : [];
      },
    }),
);

/** The members of capabilities that a client needs in any case, and those that it uses only under a flag check. */
export function guardedNeeds(model: Model, client: Client): { required: string[]; optional: string[] } {
  const usage = widthOf(model, client);
  const used = (capabilities: readonly Capability[]): string[] =>
    capabilities.flatMap(({ members }) => members.filter((name) => usage?.needs.members.has(name)));
  const { needed = [], optional = [] } = usage ?? {};
  return { required: used(needed.filter((capability) => !optional.includes(capability))), optional: used(optional) };
}
