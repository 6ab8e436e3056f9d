import ts from "typescript";
import { best } from "../../basics/collections";
import { introduces } from "../../capabilities/capabilities";
import { contractOf, membersOf, subclassesOf, subtypesOf, type Contract } from "../../contracts/contracts";
import { contractsFulfilledBy, ownDeclarations, type ImplementerNode } from "../../contracts/implementers";
import { cached, type Model } from "../../program/model";
import { Refusal } from "../../program/refusal";
import { functionOf, memberSymbolOf } from "../../program/symbols";
import { decoratedMember } from "../../safety/frameworks";
import { hiddenBy } from "../../safety/hidden-members";
import { unseenObstacleTo } from "../../proofs/unseen-code";
import { uncheckedMentionOf } from "../../safety/unchecked-mentions";
import { failureOfMember } from "../../stubs/failures";
import { ownStubsOf, stubOf, type Stub } from "../../stubs/stubs";
import { isNullObject } from "../../support/null-objects";
import { indexOf } from "../../syntax/file-index";
import { isIgnored } from "../../syntax/ignore-comments";
import { displayName, isAccess, nameNode } from "../../syntax/names";
import { contains, hasModifier } from "../../syntax/nodes";

/** The contracts over an implementer that declare a member themselves, each with those declarations. */
export function promisesTo(model: Model, owner: ImplementerNode, name: string): [Contract, ts.Declaration[]][] {
  return contractsFulfilledBy(model, owner).flatMap((contract): [Contract, ts.Declaration[]][] => {
    const own = ownDeclarationsOf(model, contract, name);
    return own.length > 0 ? [[contract, own]] : [];
  });
}

export function ownDeclarationsOf(model: Model, contract: Contract, name: string): ts.Declaration[] {
  const all = membersOf(model, contract).get(name)?.declarations ?? [];
  return all.filter((member) => contract.declarations.some((owner) => contains(owner, member)));
}

/** The contract that brings in a member of an implementer. A base class brings in its own defaults. */
export function introducerOf(model: Model, owner: ImplementerNode, name: string): Contract | undefined {
  const tops = contractsFulfilledBy(model, owner).filter((contract) => introduces(model, contract, name));
  const own = ts.isClassLike(owner) ? contractOf(model, owner) : undefined;
  return best(tops, (contract) => subtypesOf(model, contract).length) ?? own;
}

/** Why a stub has to stay, as far as that shows without looking at each use. */
export const stubObstacle = cached((model, stub: Stub): Refusal | undefined => {
  const { name, owner, declaration } = stub;
  const refuse = (why: string, at: ts.Node = declaration): Refusal =>
    new Refusal(`${displayName(owner)}.${name} ${why}`, at);
  if (stub.kind === "intended") return refuse("is there to throw");
  if (stub.planned) return refuse("is marked as still to be written, so it is no missing capability");
  if (isIgnored(nameNode(declaration), "throwing-stub")) return refuse("is marked with capabilities-ignore");
  if (!model.canEdit(declaration)) return refuse("is in a file that cannot be edited");
  const own = ownDeclarations(owner, name);
  if (!own.includes(declaration))
    return refuse("is static, assigned, exported by a module or under a computed key, and no edit removes those");
  const working = own.find((other) => functionOf(other) && !failureOfMember(model, other));
  if (working) return refuse("has another accessor that works", working);

  const promises = promisesTo(model, owner, name);
  const inherited = promises
    .flatMap(([, declarations]) => declarations)
    .filter((above) => {
      const other = stubOf(model, above);
      return other && !stubObstacle(model, other);
    });
  const obstacle =
    own.map((member) => decoratedMember(model, member)).find(Boolean) ??
    hiddenBy(model, declaration, new Set([...own, ...inherited])) ??
    promiseObstacle(model, owner, name, inherited);
  if (obstacle) return obstacle;
  if (hasModifier(declaration, ts.SyntaxKind.ProtectedKeyword))
    return refuse("is protected, so no interface can stand for it");
  const viaSuper = superCallOf(model, stub);
  if (viaSuper) return refuse("is called through 'super' here", viaSuper);
  return undefined;
});

/** The same, and whether code that the compiler does not check names the member. That is too dear for a finding. */
export function obstacleToDeleting(model: Model, stub: Stub): Refusal | undefined {
  const introducer = introducerOf(model, stub.owner, stub.name);
  return (
    stubObstacle(model, stub) ??
    (introducer &&
      (uncheckedMentionOf(model, introducer, stub.name) ?? unseenObstacleTo(model, introducer.declaration, stub.name)))
  );
}

/** Why the contracts over an implementer cannot stop promising a member. `going` are inherited stubs that go as well. */
export function promiseObstacle(
  model: Model,
  owner: ImplementerNode,
  name: string,
  going: readonly ts.Node[] = [],
): Refusal | undefined {
  for (const [contract, declarations] of promisesTo(model, owner, name)) {
    const demands = `${displayName(owner)}.${name} is demanded by ${contract.name}`;
    if (!model.canEdit(contract.declaration)) {
      const place = ownDeclarations(owner, name)[0] ?? owner;
      return new Refusal(`${demands}, which the project does not own`, place);
    }
    const body = declarations.find((member) => !isPromiseOnly(member) && !going.includes(member));
    if (body && !declarations.some((member) => going.includes(member)))
      return new Refusal(`${demands}, which implements it itself`, body);
  }
  return undefined;
}

/** Whether a declaration leaves nothing behind in the JavaScript. */
function isPromiseOnly(member: ts.Declaration): boolean {
  return (
    !ts.isClassLike(member.parent) ||
    hasModifier(member, ts.SyntaxKind.AbstractKeyword) ||
    (ts.isMethodDeclaration(member) && member.questionToken !== undefined && !member.body)
  );
}

function superCallOf(model: Model, { owner, name, declaration }: Stub): ts.Node | undefined {
  const contract = ts.isClassLike(owner) && contractOf(model, owner);
  return (contract ? subclassesOf(model, contract) : [])
    .flatMap((subclass) => indexOf(subclass.declaration.getSourceFile()).memberUses.get(name) ?? [])
    .map(({ parent }) => parent)
    .filter(isAccess)
    .find(
      (access) =>
        access.expression.kind === ts.SyntaxKind.SuperKeyword &&
        memberSymbolOf(model, access)?.declarations?.includes(declaration),
    );
}

/** Whether an implementer is a null object, which is left alone unless it is the target. One stub does not make one. */
export function staysWhole(model: Model, owner: ImplementerNode): boolean {
  return ownStubsOf(model, owner).length > 1 && isNullObject(model, owner);
}
