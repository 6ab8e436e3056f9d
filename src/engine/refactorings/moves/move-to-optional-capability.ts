import ts from "typescript";
import { unique } from "../../collections";
import type { Draft } from "../../edits/draft";
import { nameAt } from "../../edits/transplant";
import { introduces } from "../../model/capabilities";
import { clientsOf } from "../../model/clients";
import {
  ancestryOf,
  contractNamedBy,
  heritageOf,
  membersOf,
  referenceName,
  subclassesOf,
  type Contract,
  type Member,
  type TypeReference,
} from "../../model/contracts";
import { stepsOf } from "../../model/flow";
import { classesImplementing, declarationsIn } from "../../model/implementers";
import { usesOf } from "../../model/member-family";
import { incompleteClassAt, incompleteClassesIn, shortfallsOf } from "../../model/missing-members";
import type { Model } from "../../model/model";
import { needsOf, pathOf } from "../../model/needs";
import { Refusal } from "../../model/refusal";
import { memberAt, ownedMember, type MemberNode } from "../../model/subjects";
import { literalsGivenTo } from "../../model/weakening";
import { displayName } from "../../syntax/names";
import { callOf, descendants } from "../../syntax/nodes";
import { quoted } from "../../wording";
import { checkMovable } from "./extraction";
import {
  addGuardFor,
  capabilityName,
  declareSubInterface,
  isGuardable,
  type GuardedCapability,
} from "./guarded-capability";
import { declaredIn, move, relocate, Settled } from "./move";

type Subject = ts.ClassLikeDeclaration | MemberNode;

export const moveToOptionalCapability = move({
  id: "move-to-optional-capability",
  title: "Move the new member to an optional capability",
  target: "a class that lacks a new member of its interface, or that member",
  errorAt: incompleteClassAt,
  subjectAt: (_model, node): Subject | undefined =>
    [memberAt(node)].find((member) => member && !ts.isClassLike(member.parent)),
  subjectsIn: incompleteClassesIn,
  plan(model, subject) {
    const { contract, members } = ts.isClassLike(subject) ? newFor(model, subject) : newMember(model, subject);
    const [first] = members.flatMap(({ declarations }) => declarations);
    const home = contract.declarations.find(
      (declaration) => first && ts.findAncestor(first, (node) => node === declaration),
    );
    if (!home || ts.isClassLike(home))
      throw new Refusal(`${contract.name} is a class, which cannot lose a member`, contract.declaration);
    if (!model.canEdit(home))
      throw new Refusal(`${contract.name} is declared in a file that cannot be edited`, subject);
    checkMovable(home, members);
    const accessor = members.flatMap(({ declarations }) => declarations).find(ts.isAccessor);
    if (accessor) throw new Refusal("An accessor cannot be optional", accessor);
    const capability = { home, members, name: capabilityName(model, contract, members) };
    return {
      capability,
      upgraded: [...clientsThatUse(model, contract, members), ...classesThatHave(model, contract, members)],
    };
  },
  write(start, { capability, upgraded }) {
    const declared = start.step((edit) => {
      for (const declaration of capability.members.flatMap(({ declarations }) => declarations))
        edit.insert(declaration.getSourceFile(), ts.getNameOfDeclaration(declaration)?.end ?? declaration.end, "?");
      declareSubInterface(edit, capability);
    });
    const draft = upgrade(declared, capability, upgraded);
    return isGuardable(start.model, capability) ? addGuardFor(draft, capability) : draft;
  },
});

interface Addition {
  readonly contract: Contract;
  readonly members: readonly Member[];
}

function newFor(model: Model, node: ts.ClassLikeDeclaration): Addition {
  const [shortfall] = shortfallsOf(model, node);
  if (!shortfall) throw new Settled(`${displayName(node)} lacks no member`, node);
  const { missing } = shortfall;
  const required = [...membersOf(model, shortfall.contract).values()].filter(({ optional }) => !optional);
  if (missing.length === required.length)
    throw new Refusal(
      `${displayName(node)} has no member of ${shortfall.contract.name} yet, so none of them is new to it`,
      node,
    );
  const contract = ancestryOf(model, shortfall.contract).find((base) =>
    missing.every((name) => introduces(model, base, name)),
  );
  if (!contract)
    throw new Refusal(`${quoted(missing)} come from different interfaces. Move them one by one`, shortfall.reference);
  return { contract, members: missing.flatMap((name) => membersOf(model, contract).get(name) ?? []) };
}

function newMember(model: Model, node: MemberNode): Addition {
  const { contract, member } = ownedMember(model, node);
  if (member.optional) throw new Refusal(`'${member.name}' is optional already`, node);
  const isLacked =
    classesImplementing(model, contract).some((owner) => declarationsIn(model, owner, member.name).length === 0) ||
    clientsOf(model, contract).some((client) =>
      literalsGivenTo(model, client).some((literal) => declarationsIn(model, literal, member.name).length === 0),
    );
  if (!isLacked || !introduces(model, contract, member.name))
    throw new Refusal(`No implementer of ${contract.name} lacks '${member.name}'`, node);
  return { contract, members: [member] };
}

/** The annotations that must name the capability, since their values reach a use of a new member. */
function clientsThatUse(model: Model, contract: Contract, members: readonly Member[]): TypeReference[] {
  const uses = new Set<ts.Node>(members.flatMap(({ name, declarations }) => usesOf(model, name, declarations)));
  const served = new Set<ts.Node>();
  const references = clientsOf(model, contract).flatMap((client) => {
    const steps = stepsOf(model, client.slot, client.shape);
    const reasons = members.flatMap(({ name }) => needsOf(model, client).members.get(name) ?? []);
    const ends = reasons.flatMap((reason) => pathOf(reason).at(-1) ?? []).filter((end) => uses.has(end));
    if (ends.length === 0) return [];
    for (const node of [...ends, ...steps.map((step) => step.node)]) served.add(node);
    return client.parts.filter((part) => part.contract === contract).map(({ reference }) => reference);
  });
  const stranded = [...uses].find(
    (use) => !served.has(use) && !(ts.isExpression(use) && callOf(use)?.questionDotToken),
  );
  if (stranded)
    throw new Refusal(
      `This use would need a check, and no ${contract.name} annotation above it can ask for the capability instead`,
      stranded,
    );
  return unique(references);
}

function classesThatHave(model: Model, contract: Contract, members: readonly Member[]): TypeReference[] {
  return subclassesOf(model, contract)
    .filter(
      (subclass) =>
        model.canEdit(subclass.declaration) && members.every(({ name }) => membersOf(model, subclass).has(name)),
    )
    .flatMap(({ declaration }) => heritageOf(declaration).filter((base) => contractNamedBy(model, base) === contract));
}

function upgrade(draft: Draft, { home, name }: GuardedCapability, references: readonly TypeReference[]): Draft {
  const capability = declaredIn(draft, home.getSourceFile(), name);
  return draft.step((edit) => {
    for (const earlier of references) {
      const [first] = descendants(earlier, ts.isIdentifier);
      const reference =
        first && ts.findAncestor(relocate(draft, first), (node): node is TypeReference => node.kind === earlier.kind);
      if (reference)
        edit.replace(referenceName(reference), nameAt(edit, capability, reference, false, relocate(draft, home)));
    }
  });
}
