import ts from "typescript";
import { closure, groupBy, unique } from "../../basics/collections";
import {
  breakdownOf,
  capabilityWith,
  introduces,
  type Breakdown,
  type Capability,
} from "../../capabilities/capabilities";
import { breakdownsAround } from "../../capabilities/families";
import { flagTopicsOf } from "../../capabilities/flag-topics";
import { Namer } from "../../topics/naming";
import {
  ancestryOf,
  basesOf,
  contractNamedBy,
  contractsOfType,
  heritageOf,
  isClass,
  membersOf,
  publicMembersOf,
  subtypesOf,
  type Contract,
  type TypeReference,
} from "../../contracts/contracts";
import {
  contractsFulfilledBy,
  declarationsIn,
  type Implementer,
  type ImplementerNode,
} from "../../contracts/implementers";
import { accessesOf } from "../../flags/accesses";
import { saysYes } from "../../flags/flag-links";
import type { Flag } from "../../flags/flags";
import { cached, type Model } from "../../program/model";
import { capabilityName } from "../../refactoring-steps/guarded-capability";
import { allImplementersOf, implementersOf } from "../../support/all-implementers";
import { contains } from "../../syntax/nodes";
import type { Departure } from "./departures";
import { ownDeclarationsOf } from "./stub-obstacles";

/** A capability that a contract gives up, as far as its members can go. */
export interface Part {
  readonly name: string;
  /** The type that the members come from. Every value that is checked for the capability has it. */
  readonly root: Contract;
  /** In the order in which the contract declares them. */
  readonly members: readonly string[];
  readonly departures: readonly Departure[];
  /** The interface that stands for it already. Without one, the edit declares it. */
  readonly declared: Contract | undefined;
  /** Where the contract is a combination that extends `declared`: the mentions that have to stop doing so. */
  readonly cuts: readonly TypeReference[];
  readonly deleted: ReadonlySet<ts.Declaration>;
  /** Set where every implementer that lacks a member always says no with this flag. */
  readonly flag: Flag | undefined;
}

type Grouping = Partial<Capability>;

/** Groups departing members into the capabilities of their contracts, or into those that the user chose. */
export function partsOf(model: Model, departures: readonly Departure[], chosen?: Breakdown): Part[] {
  const namer = new Namer(model);
  const byRoot = [...groupBy(departures, ({ root }) => root)].sort(([a], [b]) => a.declaration.pos - b.declaration.pos);
  return byRoot.flatMap(([root, own]) => {
    const order = [...membersOf(model, root).keys()];
    const sorted = [...own].sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
    const breakdowns = [...(chosen ? [chosen] : []), ...breakdownsAround(model, root), breakdownOf(model, root)];
    // A member that a class simply lacks is in no capability, but a flag may be about it.
    const capabilityOf = ({ name }: Departure): Grouping | undefined =>
      breakdowns.map((breakdown) => capabilityWith(breakdown, name)).find(Boolean) ??
      flagTopicsOf(model, root).find(({ members }) => members.includes(name));
    const combined = breakdowns.find((breakdown) => isCombinationWith(breakdown, root));
    if (combined) return [cutOff(model, root, sorted, combined)];
    return [...groupBy(sorted, capabilityOf)].map(([capability, group]) =>
      movedOut(model, namer, root, group, capability),
    );
  });
}

function isCombinationWith({ contract, capabilities }: Breakdown, part: Contract): boolean {
  return contract !== part && !isClass(part) && capabilities.some(({ declared }) => declared === part);
}

function movedOut(
  model: Model,
  namer: Namer,
  root: Contract,
  departures: readonly Departure[],
  capability: Grouping | undefined,
): Part {
  const members = departures.map(({ name }) => name);
  const existing = capability?.declared;
  const declared = existing && !ancestryOf(model, root).includes(existing) ? existing : undefined;
  // Some of a group that has no topic may have one of their own.
  const isRemnant = capability?.needsName && members.length < (capability.members?.length ?? 0);
  const wish =
    capability?.name !== undefined && !existing && !isRemnant
      ? capability.name
      : capabilityName(
          model,
          root,
          members.flatMap((name) => membersOf(model, root).get(name) ?? []),
          capability?.flag,
        );
  const part: Part = {
    name: declared?.name ?? namer.take([wish, wish + root.name, root.name + wish], root.declaration),
    root,
    members,
    departures,
    declared,
    cuts: [],
    deleted: new Set(departures.flatMap(({ deleted }) => [...deleted])),
    flag: undefined,
  };
  return { ...part, flag: truthfulFlag(model, part, capability?.flag) };
}

/** A capability that has an interface keeps it. The types over its stubs stop extending that. */
function cutOff(model: Model, declared: Contract, departures: readonly Departure[], breakdown: Breakdown): Part {
  const types = departures
    .flatMap(({ gaps }) => gaps)
    .flatMap(({ owner }) => [
      ...(ts.isClassLike(owner) ? [owner] : []),
      ...contractsFulfilledBy(model, owner).flatMap(({ declarations }) => declarations),
    ]);
  const isKept = (member: ts.Node): boolean => declared.declarations.some((owner) => contains(owner, member));
  const part: Part = {
    name: declared.name,
    root: basesOf(model, declared)[0] ?? breakdown.contract,
    members: publicMembersOf(model, declared).flatMap(({ name }) => (introduces(model, declared, name) ? [name] : [])),
    departures,
    declared,
    cuts: unique(types)
      .flatMap(heritageOf)
      .filter((reference) => contractNamedBy(model, reference) === declared),
    deleted: new Set(departures.flatMap(({ deleted }) => [...deleted]).filter((member) => !isKept(member))),
    flag: undefined,
  };
  const { flag } = breakdown.capabilities.find((capability) => capability.declared === declared) ?? {};
  return { ...part, flag: truthfulFlag(model, part, flag) };
}

/** A guard may read a flag only if no value that is without a member can say yes. */
function truthfulFlag(model: Model, part: Part, flag: Flag | undefined): Flag | undefined {
  const isTruthful = (node: ImplementerNode): boolean =>
    membersHeldBy(model, part, node).length === part.members.length || (!!flag && saysYes(model, node, flag) === false);
  const concrete = flag ? allImplementersOf(model, part.root).filter(({ abstract }) => !abstract) : [];
  return concrete.every(({ node }) => isTruthful(node)) ? flag : undefined;
}

/** The members of a part that an implementer still has afterwards. */
export function membersHeldBy(model: Model, part: Part, node: ImplementerNode): string[] {
  return part.members.filter((name) => declarationsIn(model, node, name).some((member) => !part.deleted.has(member)));
}

/** Whether some implementer has only some of the members. A check then has to say which member it is for. */
export const isUneven = cached((model, part: Part): boolean =>
  implementersOf(model, part.root).some(({ node, abstract }) => {
    const { length } = membersHeldBy(model, part, node);
    return !abstract && length > 0 && length < part.members.length;
  }),
);

/** Whether a type still promises a member afterwards. */
export function stillPromises(model: Model, part: Part, contract: Contract, name: string): boolean {
  const remaining = (type: Contract): Contract[] =>
    type.declarations
      .flatMap(heritageOf)
      .filter((reference) => !part.cuts.includes(reference))
      .flatMap((reference) => contractNamedBy(model, reference) ?? []);
  const { declaration } = contract;
  if (ts.isClassLike(declaration)) return membersHeldBy(model, part, declaration).includes(name);
  return (
    heirsKeeping(model, part).some((heir) => ancestryOf(model, contract).includes(heir)) ||
    closure([contract], remaining).some((type) =>
      ownDeclarationsOf(model, type, name).some((member) => !part.deleted.has(member)),
    )
  );
}

/** The topmost interfaces below the contract whose implementers all have the capability. They go on promising it. */
export const heirsKeeping = cached((model, part: Part): Contract[] => {
  const isWhole = ({ node }: Implementer): boolean => membersHeldBy(model, part, node).length === part.members.length;
  const hasStubs = part.departures.some(({ gaps }) => gaps.some(({ stub }) => stub));
  const isUsedOn = (heir: Contract): boolean =>
    part.members
      .flatMap((name) => accessesOf(model, part.root, name))
      .flatMap(({ expression }) => contractsOfType(model, model.checker.getTypeAtLocation(expression)))
      .some((type) => ancestryOf(model, type).includes(heir));
  const keeping = subtypesOf(model, part.root).filter((heir) => {
    const implementers = ts.isInterfaceDeclaration(heir.declaration) ? allImplementersOf(model, heir) : [];
    const promised = membersOf(model, heir);
    return (
      // An interface with no implementer may be the type of a cast, and a stub behind that needs its check.
      (implementers.length > 0 || (ts.isInterfaceDeclaration(heir.declaration) && !hasStubs && isUsedOn(heir))) &&
      implementers.every(isWhole) &&
      model.canEdit(heir.declaration) &&
      part.members.every((name) => promised.has(name)) &&
      !ancestryOf(model, part.declared ?? part.root).includes(heir)
    );
  });
  return keeping.filter((heir) => !basesOf(model, heir).some((base) => keeping.includes(base)));
});
