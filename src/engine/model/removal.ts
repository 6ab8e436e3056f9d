import ts from "typescript";
import { closure } from "../collections";
import { Refusal } from "./refusal";
import { breakdownOf, capabilityWith, introduces, type Breakdown, type Capability } from "./capabilities";
import { contractOf, subclassesOf, superclassOf } from "./contracts";
import { breakdownsAround } from "./families";
import { saysYes } from "./flag-links";
import { declarationsIn, elementsOf, implementerOf, type ImplementerNode } from "./implementers";
import { cached, type Model } from "./model";
import { readsOf } from "./references";
import { stubOf, type Stub } from "./stubs";
import { supportOf } from "./support";
import { contractsOver } from "./survey";
import { displayName, isAccess, memberName } from "../syntax/names";
import { contains, hasModifier } from "../syntax/nodes";

/** One capability that an implementer, or a whole family of classes, stops pretending to have. */
export interface Removal {
  readonly stub: Stub;
  readonly breakdown: Breakdown;
  readonly capability: Capability;
  /** The topmost class that declares any of the members, or the object literal. */
  readonly root: ImplementerNode;
  /** The stubs that go, and the abstract members that forced them. */
  readonly deleted: readonly ts.Declaration[];
  /** Their names. */
  readonly members: ReadonlySet<string>;
  /** Those whose types lose a member. */
  readonly losers: readonly ImplementerNode[];
  /** The topmost subclasses that have the whole capability. */
  readonly winners: readonly ts.ClassLikeDeclaration[];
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

export const removalOf = cached((model, stub: Stub): Removal | Refusal => {
  const { declaration, owner, name } = stub;
  const label = `${displayName(owner)}.${name}`;
  if (stub.kind === "abstract")
    return new Refusal(
      `${label} is there to be overridden, so it is no missing capability. Make it abstract instead`,
      declaration,
    );
  const foreign = stub.contracts.find((contract) => !model.canEdit(contract.declaration));
  if (foreign)
    return new Refusal(`${label} is demanded by ${foreign.name}, which the project does not own`, declaration);
  const found = capabilityOfStub(model, stub);
  if (!found) return new Refusal(`${label} is not a public member that other implementers can do without`, declaration);
  const { members, flag } = found.capability;

  const root =
    [...superclassesOf(model, owner)]
      .reverse()
      .find((node) => members.some((member) => ownDeclarations(node, member).length > 0)) ?? owner;
  const family = familyOf(model, root);
  const deleted: ts.Declaration[] = [];
  const stubbed = members.filter((member) =>
    family.some((node) => ownDeclarations(node, member).some((own) => stubOf(model, own))),
  );
  for (const node of family) {
    for (const member of stubbed) {
      const own = ownDeclarations(node, member);
      const [parent] = superclassesOf(model, node).slice(1);
      const inherits = parent && declarationsIn(model, parent, member).some((above) => !deleted.includes(above));
      const isPlaceholder =
        own.some((d) => stubOf(model, d)) ||
        (node === root && own.some((d) => hasModifier(d, ts.SyntaxKind.AbstractKeyword)));
      if (isPlaceholder && !inherits && supportOf(model, node, member).level !== "conditional") deleted.push(...own);
    }
  }
  if (!deleted.includes(declaration)) {
    const halfWorks = ts.isSetAccessor(declaration);
    return new Refusal(
      halfWorks
        ? `${label} can be read, so it has to stay`
        : `${label} overrides a member that works. Deleting it would switch that member on`,
      declaration,
    );
  }

  const names = new Set(deleted.flatMap((member) => memberName(member) ?? []));
  const has = (node: ImplementerNode, member: string): boolean =>
    declarationsIn(model, node, member).some((own) => !deleted.includes(own));
  const losers = family.filter((node) => [...names].some((member) => !has(node, member)));
  const complete = family.filter((node) => !losers.includes(node)).filter(ts.isClassLike);
  const winners = complete.filter(
    (node) =>
      !superclassesOf(model, node)
        .slice(1)
        .some((above) => complete.some((other) => other === above)),
  );

  const locked = deleted.find((member) => !model.canEdit(member));
  if (locked) return new Refusal(`${displayName(locked.parent)} is in a file that cannot be edited`, locked);
  const viaSuper = deleted
    .flatMap((member) => readsOf(model, member))
    .find(
      (read) =>
        isAccess(read) &&
        read.expression.kind === ts.SyntaxKind.SuperKeyword &&
        !deleted.some((member) => contains(member, read)),
    );
  if (viaSuper) return new Refusal(`A subclass calls the stub through 'super'`, viaSuper);
  const liar =
    flag && losers.find((node) => !implementerOf(model, node).abstract && saysYes(model, node, flag) !== false);
  if (liar)
    return new Refusal(
      `${displayName(liar)} does not always say no with '${flag.name}', so a guard could let its missing members be called`,
      declarationsIn(model, liar, flag.question.member)[0] ?? liar,
    );
  return { stub, ...found, root, deleted, members: names, losers, winners };
});

export function ownDeclarations(node: ImplementerNode, name: string): ts.Declaration[] {
  return elementsOf(node).filter(
    (element) => memberName(element) === name && !hasModifier(element, ts.SyntaxKind.StaticKeyword),
  );
}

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
