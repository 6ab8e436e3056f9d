import ts from "typescript";
import {
  breakdownOf,
  introduces,
  nameGroups,
  pendingCapabilities,
  type Breakdown,
} from "../../analysis/capabilities/capabilities";
import { unique } from "../../basics/collections";
import { list } from "../../basics/wording";
import { membersOf, publicMembersOf, type Contract } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import { isIdentifierName } from "../../reading/syntax/names";

export interface ChosenCapability {
  readonly name: string;
  readonly members: readonly string[];
}

/** The breakdown that a user spelled out. Members that it does not name go to the core. */
export function chosenBreakdown(model: Model, contract: Contract, chosen: readonly ChosenCapability[]): Breakdown {
  const refuse = (reason: string): never => {
    throw new Refusal(reason, contract.declaration);
  };
  const problem = problemWith(model, contract, chosen);
  if (problem) refuse(problem);

  const proposed = breakdownOf(model, contract);
  const isChosen = (member: string): boolean => chosen.some(({ members }) => members.includes(member));
  const groups = chosen.map(({ name, members }) => {
    const flags = unique(members.map((member) => proposed.capabilities.find((c) => c.members.includes(member))?.flag));
    const optional = members.every((member) => membersOf(model, contract).get(member)?.optional);
    return { name, members: [...members], flag: flags.length === 1 ? flags[0] : undefined, optional };
  });
  // A capability that a base brings is not this split's to change, and must stay out of the core.
  const inherited = proposed.capabilities
    .filter(({ members }) => !members.some((member) => isChosen(member) || introduces(model, contract, member)))
    .map(({ members, flag, optional }) => ({ members: [...members], flag, optional }));
  const unused = proposed.unused.filter((member) => !isChosen(member));
  const breakdown = nameGroups(model, contract, proposed.evidence, [...groups, ...inherited], unused);

  const taken = chosen.find(({ name }, index) => breakdown.capabilities[index]?.name !== name);
  if (taken) refuse(`The name '${taken.name}' is taken, in this project or by a global`);
  if (pendingCapabilities(model, breakdown).length === 0)
    refuse(`That would leave ${contract.name} in one piece, so it would not simplify anything`);
  return breakdown;
}

function problemWith(model: Model, contract: Contract, chosen: readonly ChosenCapability[]): string | undefined {
  if (chosen.length === 0) return "Choose at least one capability";
  const known = publicMembersOf(model, contract).map(({ name }) => name);
  const names = new Set<string>();
  const capabilityByMember = new Map<string, string>();
  for (const { name, members } of chosen) {
    if (!isTypeName(name)) return `'${name}' cannot be the name of a type`;
    if (names.has(name)) return `Two capabilities are named '${name}'`;
    names.add(name);
    if (members.length === 0) return `${name} has no members`;
    for (const member of members) {
      if (!known.includes(member)) return `${contract.name} has no member '${member}'. It has ${list(known, 12)}`;
      const earlier = capabilityByMember.get(member);
      if (earlier)
        return `'${member}' is listed ${earlier === name ? `twice in ${name}` : `in both ${earlier} and ${name}`}`;
      capabilityByMember.set(member, name);
    }
    if (!members.some((member) => introduces(model, contract, member)))
      return `Every member of ${name} comes from a base of ${contract.name}. Split that instead`;
  }
  return undefined;
}

export function isTypeName(name: string): boolean {
  return (
    isIdentifierName(name) &&
    ts.createScanner(ts.ScriptTarget.Latest, true, undefined, name).scan() === ts.SyntaxKind.Identifier
  );
}
