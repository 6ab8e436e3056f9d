import ts from "typescript";
import type { Summary } from "../../protocol";
import { breakdownOf, type Breakdown, type Capability } from "../analysis/capabilities/capabilities";
import { breakdownsAround } from "../analysis/capabilities/families";
import { establishedBreakdown } from "../analysis/capabilities/oversized";
import { ownStubsOf } from "../analysis/stubs/stubs";
import { lacks, supportOf } from "../analysis/support/support";
import { clientAt, contractAt, implementerAt } from "../analysis/uses/cursor";
import { widthOf, type Width } from "../analysis/uses/width";
import { unique } from "../basics/collections";
import { list } from "../basics/wording";
import { clientsIn, membersAskedBy, type Client } from "../reading/contracts/clients";
import { contractsFulfilledBy, type ImplementerNode } from "../reading/contracts/implementers";
import type { Model } from "../reading/program/model";
import { symbolAt } from "../reading/program/symbols";
import { displayName } from "../reading/syntax/names";
import { positionOfName } from "./positions";

/** What someone does about each capability of one contract. */
interface Part {
  readonly breakdown: Breakdown;
  readonly states: readonly (readonly [Capability, string])[];
}

/** The capabilities under the cursor: what a contract offers, an implementer has, or a client uses. */
export function summaryAt(model: Model, node: ts.Node): Summary | undefined {
  const [usage] = [clientUsedAt(model, node), clientAt(model, node)].flatMap(
    (client) => (client && widthOf(model, client)) ?? [],
  );
  if (usage) return ofClient(model, usage);
  const contract = contractAt(model, node);
  const own = contract && establishedBreakdown(model, contract);
  if (own) return ofContract(own);
  const implementer = implementerAt(node) ?? ts.findAncestor(node, ts.isClassLike);
  const [whole] = contract ? breakdownsAround(model, contract) : [];
  return (implementer && ofImplementer(model, implementer)) ?? (whole && ofContract(whole));
}

/** The parameter, variable or field that a name reads, or whose member it reads. */
function clientUsedAt(model: Model, node: ts.Node): Client | undefined {
  if (!ts.isMemberName(node) || ts.isPartOfTypeNode(node)) return undefined;
  const { parent } = node;
  const values = ts.isPropertyAccessExpression(parent) && parent.name === node ? [node, parent.expression] : [node];
  return values.flatMap((value) => {
    const slot = symbolAt(model, value)?.valueDeclaration;
    return slot && !ts.isFunctionLike(slot) && !ts.isClassLike(slot) ? clientsIn(model, slot) : [];
  })[0];
}

function summarize(kind: Summary["kind"], name: string, parts: readonly Part[], text: string): Summary | undefined {
  const [first, ...others] = parts.map(({ breakdown: { contract }, states }) => ({
    kind,
    name,
    contract: contract.name,
    contractAt: positionOfName(contract.declaration),
    text: `${name}: ${text}`,
    capabilities: states.map(([{ name: own, members, flag }, state]) => ({
      name: own,
      members,
      flag: flag?.name ?? null,
      state,
    })),
  }));
  return first && (others.length > 0 ? { ...first, others } : first);
}

/** The capabilities in one state. Empty where there is none. */
function listedNames(parts: readonly Part[], wanted: string): string {
  const names = parts.flatMap(({ states }) => states.flatMap(([{ name }, state]) => (state === wanted ? [name] : [])));
  return list(unique(names), 3).replace(/ and (?!\d)/, ", ");
}

/** A subtype repeats the capabilities of its bases, so only the contracts that add one get a part. */
function statesOf(breakdowns: readonly Breakdown[], stateOf: (capability: Capability) => string | undefined): Part[] {
  const told = new Set<string>();
  return unique(breakdowns).flatMap((breakdown) => {
    const fresh = breakdown.capabilities.filter(({ members }) => !members.every((member) => told.has(member)));
    for (const member of fresh.flatMap(({ members }) => members)) told.add(member);
    const states = fresh.flatMap((capability) => {
      const state = stateOf(capability);
      return state === undefined ? [] : [[capability, state] as const];
    });
    return states.length > 0 ? [{ breakdown, states }] : [];
  });
}

function ofContract(breakdown: Breakdown): Summary | undefined {
  const parts = statesOf([breakdown], () => "offered");
  return summarize("contract", breakdown.contract.name, parts, listedNames(parts, "offered"));
}

function ofImplementer(model: Model, node: ImplementerNode): Summary | undefined {
  // A contract that is too small for a finding of its own still counts where the implementer has a stub for it.
  const breakdowns = [
    ...contractsFulfilledBy(model, node).flatMap((base) => breakdownsAround(model, base)),
    ...ownStubsOf(model, node).flatMap(({ contracts }) => contracts.map((base) => breakdownOf(model, base))),
  ];
  const parts = statesOf(breakdowns, ({ members }) => {
    const supports = members.map((member) => supportOf(model, node, member));
    if (supports.some(lacks)) return "lacks";
    return supports.some(({ level }) => level === "conditional") ? "conditional" : "has";
  });
  const phrases = Object.entries({ has: "has", conditional: "sometimes", lacks: "lacks" }).flatMap(([state, word]) =>
    listedNames(parts, state) ? [`${word} ${listedNames(parts, state)}`] : [],
  );
  return summarize("implementer", displayName(node), parts, phrases.join(" · "));
}

function ofClient(model: Model, { client, breakdown, optional, needs }: Width): Summary | undefined {
  const asked = membersAskedBy(model, client);
  const breakdowns = [breakdown, ...client.parts.flatMap(({ contract }) => breakdownsAround(model, contract))];
  const parts = statesOf(breakdowns, (capability) => {
    if (capability.optional || !capability.members.every((name) => asked.has(name))) return undefined;
    if (needs.escape) return "unknown";
    if (optional.includes(capability)) return "used under a check";
    return capability.members.some((name) => needs.members.has(name)) ? "used" : "unused";
  });
  const checked = listedNames(parts, "used under a check");
  const uses = `uses ${listedNames(parts, "used") || "only the core"}${checked && `, ${checked} if checked`}`;
  const text = `${needs.escape ? "may use all" : uses} · asks for ${client.type.getText()}`;
  return summarize("client", client.name, parts, text);
}
