import ts from "typescript";
import { introduces } from "../../analysis/capabilities/capabilities";
import { decoratedMember } from "../../analysis/proofs/frameworks";
import { hiddenBy } from "../../analysis/proofs/hidden-members";
import { obstacleToDeleting } from "../../analysis/proofs/members";
import { Obstacle } from "../../analysis/proofs/obstacle";
import { failureOfMember } from "../../analysis/stubs/failures";
import { ownStubsOf, stubOf, type Stub } from "../../analysis/stubs/stubs";
import { isNullObject } from "../../analysis/support/null-objects";
import { isNoop } from "../../analysis/support/support";
import { best } from "../../basics/collections";
import { contractOf, membersOf, subclassesOf, subtypesOf, type Contract } from "../../reading/contracts/contracts";
import {
  contractsFulfilledBy,
  overridesOf,
  ownDeclarations,
  type ImplementerNode,
} from "../../reading/contracts/implementers";
import { cached, type Model } from "../../reading/program/model";
import { functionOf, memberSymbolOf } from "../../reading/program/symbols";
import { hasModifier, isMarkedAbstract } from "../../reading/syntax/declarations";
import { doesNothing } from "../../reading/syntax/empty-members";
import { indexOf } from "../../reading/syntax/file-index";
import { isIgnored } from "../../reading/syntax/ignore-comments";
import { displayName, isAccess, memberName, nameNode } from "../../reading/syntax/names";
import { contains } from "../../reading/syntax/nodes";

/** The contracts over an implementer that declare a member themselves, each with those declarations. */
export function requirementsOn(model: Model, owner: ImplementerNode, name: string): [Contract, ts.Declaration[]][] {
  return contractsFulfilledBy(model, owner).flatMap((contract): [Contract, ts.Declaration[]][] => {
    const own = ownDeclarationsOf(model, contract, name);
    return own.length > 0 ? [[contract, own]] : [];
  });
}

export function ownDeclarationsOf(model: Model, contract: Contract, name: string): ts.Declaration[] {
  const all = membersOf(model, contract).get(name)?.declarations ?? [];
  return all.filter((member) => contract.declarations.some((owner) => contains(owner, member)));
}

/** The contract that introduces a member of an implementer. A base class introduces its own defaults. */
export function introducerOf(model: Model, owner: ImplementerNode, name: string): Contract | undefined {
  const tops = contractsFulfilledBy(model, owner).filter((contract) => introduces(model, contract, name));
  const own = ts.isClassLike(owner) ? contractOf(model, owner) : undefined;
  return best(tops, (contract) => subtypesOf(model, contract).length) ?? own;
}

/** Why a stub has to stay, as far as that shows without looking at each use. */
export const stubObstacle = cached((model, stub: Stub): Obstacle | undefined => {
  const { name, owner, declaration } = stub;
  const stays = (kind: Obstacle["kind"], why: string, at: ts.Node = declaration): Obstacle =>
    new Obstacle(kind, `${displayName(owner)}.${name} ${why}`, at);
  if (stub.planned) return stays("unfinished", "is marked as still to be written, so it is no missing capability");
  if (stub.kind === "intended") return stays("deliberate", "is there to throw");
  if (isIgnored(nameNode(declaration), "throwing-stub"))
    return stays("deliberate", "is marked with capabilities-ignore");
  if (!model.canEdit(declaration)) return stays("read-only", "is in a file that cannot be edited");
  const own = ownDeclarations(owner, name);
  if (!own.includes(declaration))
    return stays(
      "read-only",
      "is static, assigned, exported by a module or under a computed key, and no edit removes those",
    );
  const working = own.find((other) => functionOf(other) && !failureOfMember(model, other));
  if (working) return stays("hides", "has another accessor that works", working);

  const inherited = requirementsOn(model, owner, name)
    .flatMap(([, declarations]) => declarations)
    .filter((above) => {
      const other = stubOf(model, above);
      return other ? !stubObstacle(model, other) : isEmptyDefault(model, above);
    });
  const obstacle =
    own.map(decoratedMember).find(Boolean) ??
    hiddenBy(model, declaration, new Set([...own, ...inherited])) ??
    requirementObstacle(model, owner, name, inherited);
  if (obstacle) return obstacle;
  if (hasModifier(declaration, ts.SyntaxKind.ProtectedKeyword))
    return stays("subclass", "is protected, so no interface can stand for it");
  const viaSuper = superCallOf(model, declaration);
  return viaSuper && stays("subclass", "is called through 'super' here", viaSuper);
});

/** A base class's method that does nothing, so that some subclass can override it, is a missing capability too. */
function isEmptyDefault(model: Model, member: ts.Declaration): boolean {
  const works = (override: ts.Declaration): boolean => !stubOf(model, override) && !isNoop(override);
  return canDeleteNoop(model, member) && overridesOf(model, member).some(works);
}

export function canDeleteNoop(model: Model, member: ts.Declaration): boolean {
  return (
    doesNothing(member) &&
    model.canEdit(member) &&
    !hasModifier(member, ts.SyntaxKind.ProtectedKeyword) &&
    !obstacleToDeleting(model, member, []) &&
    !superCallOf(model, member)
  );
}

/**
 * Why the contracts over an implementer must go on requiring a member. `going` are inherited bodies that are deleted
 * too.
 */
export function requirementObstacle(
  model: Model,
  owner: ImplementerNode,
  name: string,
  going: readonly ts.Node[] = [],
): Obstacle | undefined {
  for (const [contract, declarations] of requirementsOn(model, owner, name)) {
    const demands = `${displayName(owner)}.${name} is demanded by ${contract.name}`;
    if (!model.canEdit(contract.declaration))
      return new Obstacle(
        "read-only",
        `${demands}, which the project does not own`,
        ownDeclarations(owner, name)[0] ?? owner,
      );
    const body = declarations.find((member) => !isSignatureOnly(member) && !going.includes(member));
    if (body && !declarations.some((member) => going.includes(member)))
      return new Obstacle("hides", `${demands}, which implements it itself`, body);
  }
  return undefined;
}

/** Whether a declaration leaves nothing behind in the JavaScript. */
export function isSignatureOnly(member: ts.Declaration): boolean {
  return (
    !ts.isClassLike(member.parent) ||
    isMarkedAbstract(member) ||
    (ts.isMethodDeclaration(member) && member.questionToken !== undefined && !member.body)
  );
}

function superCallOf(model: Model, declaration: ts.Declaration): ts.Node | undefined {
  const [owner, name] = [declaration.parent, memberName(declaration) ?? ""];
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

/**
 * Whether an implementer is a null object, which is left alone unless it is the target. It takes at least two stubs.
 */
export function isSparedNullObject(model: Model, owner: ImplementerNode): boolean {
  return ownStubsOf(model, owner).length > 1 && isNullObject(model, owner);
}

/** Why a stub cannot be removed. It skips the uses, so it is fast enough for a finding. */
export function obstacleToRemoving(model: Model, stub: Stub): Obstacle | undefined {
  if (stub.kind !== "abstract") return stubObstacle(model, stub);
  const reason = "is there to be overridden, so it is no missing capability. Make it abstract instead";
  return new Obstacle("subclass", `${displayName(stub.owner)}.${stub.name} ${reason}`, stub.declaration);
}

/** Why none of an implementer's stubs can go. */
export function removalObstacle(model: Model, owner: ImplementerNode): Obstacle | undefined {
  const obstacles = ownStubsOf(model, owner).map((stub) => obstacleToRemoving(model, stub));
  return obstacles.every(Boolean) ? obstacles[0] : undefined;
}
