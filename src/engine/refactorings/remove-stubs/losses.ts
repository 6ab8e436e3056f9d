import ts from "typescript";
import { closure } from "../../basics/collections";
import {
  breakdownOf,
  capabilityWith,
  introduces,
  type Breakdown,
  type Capability,
} from "../../capabilities/capabilities";
import { breakdownsAround } from "../../capabilities/families";
import { contractOf, subclassesOf, superclassOf } from "../../contracts/contracts";
import { declarationsIn, implementerOf, ownDeclarations, type ImplementerNode } from "../../contracts/implementers";
import { saysYes } from "../../flags/flag-links";
import { cached, cachedPair, type Model } from "../../program/model";
import { Refusal } from "../../program/refusal";
import { declarationOf } from "../../program/symbols";
import { stubOf, type Stub } from "../../stubs/stubs";
import { contractsOver } from "../../support/clues";
import { supportOf } from "../../support/support";
import { displayName, isAccess, memberName } from "../../syntax/names";
import { descendants, hasModifier } from "../../syntax/nodes";

/** One capability that an implementer, or a whole family of classes, stops pretending to have. */
export interface Removal {
  readonly owner: ImplementerNode;
  readonly breakdown: Breakdown;
  readonly capability: Capability;
  /** The topmost class that declares any of the members, or the object literal. */
  readonly root: ImplementerNode;
  /** The stubs that go, and the abstract members that forced them. */
  readonly deleted: ReadonlySet<ts.Declaration>;
  /** Their names. */
  readonly members: ReadonlySet<string>;
  /** Those whose types lose a member. */
  readonly losers: readonly ImplementerNode[];
  /** The topmost subclasses that have the whole capability. */
  readonly winners: readonly ts.ClassLikeDeclaration[];
  /** The stubs only stand in for members that were never there, so nothing changes at run time. */
  readonly standIns?: boolean;
}

/** The capability that a stub belongs to. */
export function capabilityOfStub(
  model: Model,
  stub: Stub,
): { breakdown: Breakdown; capability: Capability } | undefined {
  const contracts = contractsOver(model, stub);
  const introducer = contracts.findLast((contract) => introduces(model, contract, stub.name));
  const around = [...contracts].reverse().flatMap((contract) => breakdownsAround(model, contract));
  const found = [...around, ...(introducer ? [breakdownOf(model, introducer)] : [])].flatMap((breakdown) => {
    const capability = capabilityWith(breakdown, stub.name);
    return capability ? [{ breakdown, capability }] : [];
  });
  return found.find(({ capability }) => capability.declared) ?? found[0];
}

export function removalOf(model: Model, stub: Stub): Removal | Refusal {
  const { declaration, owner, name } = stub;
  const refuse = (why: string): Refusal => new Refusal(`${displayName(owner)}.${name} ${why}`, declaration);
  if (stub.kind === "abstract")
    return refuse("is there to be overridden, so it is no missing capability. Make it abstract instead");
  if (stub.planned) return refuse("is marked as still to be written, so it is no missing capability");
  const foreign = stub.contracts.find((contract) => !model.canEdit(contract.declaration));
  if (foreign) return refuse(`is demanded by ${foreign.name}, which the project does not own`);
  const found = capabilityOfStub(model, stub);
  if (!found) return refuse("is not a public member that other implementers can do without");

  const removal = removalsFrom(model, owner, found.breakdown)(found.capability);
  if (removal.deleted.has(declaration)) return obstacleTo(model, removal) ?? removal;
  return refuse(
    ts.isSetAccessor(declaration)
      ? "can be read, so it has to stay"
      : "overrides a member that works. Deleting it would switch that member on",
  );
}

/** All the stubs of one capability in one implementer share one removal. */
const removalsFrom = cachedPair((model, owner: ImplementerNode, breakdown: Breakdown) => {
  const removal = cached((_, capability: Capability) => findRemoval(model, owner, breakdown, capability));
  return (capability: Capability): Removal => removal(model, capability);
});

function findRemoval(model: Model, owner: ImplementerNode, breakdown: Breakdown, capability: Capability): Removal {
  const { members } = capability;
  const root =
    superclassesOf(model, owner).findLast((node) =>
      members.some((member) => ownDeclarations(node, member).length > 0),
    ) ?? owner;
  const family = familyOf(model, root);
  const deleted = new Set<ts.Declaration>();
  const has = (node: ImplementerNode, member: string): boolean =>
    declarationsIn(model, node, member).some((own) => !deleted.has(own));
  const stubbed = members.filter((member) =>
    family.some((node) => ownDeclarations(node, member).some((own) => stubOf(model, own))),
  );
  for (const node of family) {
    const [, parent] = superclassesOf(model, node);
    for (const member of stubbed) {
      const own = ownDeclarations(node, member);
      const isForced =
        node === root && own.some((declaration) => hasModifier(declaration, ts.SyntaxKind.AbstractKeyword));
      if ((isForced || supportOf(model, node, member).stub) && !(parent && has(parent, member)))
        for (const declaration of own) deleted.add(declaration);
    }
  }
  const names = new Set([...deleted].flatMap((member) => memberName(member) ?? []));
  const losers = family.filter((node) => [...names].some((member) => !has(node, member)));
  const complete = family.filter((node) => !losers.includes(node));
  const winners = complete
    .filter(ts.isClassLike)
    .filter((node) => !complete.includes(superclassesOf(model, node)[1] as ImplementerNode));
  return { owner, breakdown, capability, root, deleted, members: names, losers, winners };
}

/** Whether a node goes with the deleted members. */
export function isDeleted({ deleted }: Removal, node: ts.Node): boolean {
  return ts.findAncestor(node, (outer) => deleted.has(outer as ts.Declaration)) !== undefined;
}

const obstacleTo = cached((model, removal: Removal): Refusal | undefined => {
  const {
    losers,
    capability: { flag },
  } = removal;
  const deleted = [...removal.deleted];
  const locked = deleted.find((member) => !model.canEdit(member));
  if (locked) return new Refusal(`${displayName(locked.parent)} is in a file that cannot be edited`, locked);
  const viaSuper = familyOf(model, removal.root)
    .slice(1)
    .flatMap((node) => descendants(node, isAccess))
    .filter((access) => access.expression.kind === ts.SyntaxKind.SuperKeyword && !isDeleted(removal, access))
    .find((access) => removal.deleted.has(declarationOf(model, access) as ts.Declaration));
  if (viaSuper) return new Refusal("A subclass calls the stub through 'super'", viaSuper);
  const liar =
    flag && losers.find((node) => !implementerOf(model, node).abstract && saysYes(model, node, flag) !== false);
  const reason =
    liar &&
    `${displayName(liar)} does not always say no with '${flag.name}', so a guard could let its missing members be called`;
  return reason ? new Refusal(reason, declarationsIn(model, liar, flag.question.member)[0] ?? liar) : undefined;
});

/** The implementer, then the classes that it extends. */
export function superclassesOf(model: Model, node: ImplementerNode): ImplementerNode[] {
  return closure([node], (next) => {
    const contract = ts.isClassLike(next) && contractOf(model, next);
    const above = contract ? superclassOf(model, contract)?.declaration : undefined;
    return above && ts.isClassLike(above) ? [above] : [];
  });
}

/** The implementer and the classes that extend it, each after its own base. */
export function familyOf(model: Model, root: ImplementerNode): ImplementerNode[] {
  const contract = ts.isClassLike(root) && contractOf(model, root);
  const below = (contract ? subclassesOf(model, contract) : [])
    .map(({ declaration }) => declaration)
    .filter(ts.isClassLike);
  const depthOf = (node: ImplementerNode): number => superclassesOf(model, node).indexOf(root);
  return [root, ...below.filter((node) => depthOf(node) > 0).sort((a, b) => depthOf(a) - depthOf(b))];
}
