// What keeps one member in its contract, apart from its uses.
import ts from "typescript";
import { looseHandOversOf } from "../../analysis/proofs/members";
import { Obstacle } from "../../analysis/proofs/obstacle";
import { uncheckedMentionsOf } from "../../analysis/proofs/unchecked-mentions";
import { implementersOf } from "../../analysis/support/all-implementers";
import { fileNameOf } from "../../basics/paths";
import { list, quoted } from "../../basics/wording";
import { basesOf, contractNamedBy, membersOf } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { propertyOf } from "../../reading/program/symbols";
import { isMarkedAbstract } from "../../reading/syntax/declarations";
import { qualifiedName } from "../../reading/syntax/names";
import { contains, descendants, enclosingFunction, isThis, nodeKey } from "../../reading/syntax/nodes";
import type { Gap, MemberGaps } from "./gaps";
import { hasAll, membersLeftIn, type Move } from "./move";
import { ownDeclarationsOf } from "./stub-obstacles";
import type { Need } from "./uses";

/** An obstacle, with the member that it keeps in the contract. */
export interface MemberObstacle {
  /** Stable across plans, as long as the code around the obstacle keeps its names. */
  readonly id: string;
  readonly member: string;
  readonly obstacle: Obstacle;
  /** Set where only this stub stays, and the member may leave all the same. */
  readonly gap?: Gap;
}

export function memberObstacle(member: string, obstacle: Obstacle, gap?: Gap): MemberObstacle {
  const { kind, node, user } = obstacle;
  const place = user
    ? fileNameOf(user.fileName)
    : `${fileNameOf(node.getSourceFile().fileName)}#${qualifiedName(node)}`;
  return { id: `${kind}:${member}:${place}`, member, obstacle, gap };
}

export function keyOfMember({ contract, name }: Pick<MemberGaps, "contract" | "name">): string {
  return `${nodeKey(contract.declaration)} ${name}`;
}

export function* obstaclesTo(model: Model, member: MemberGaps, keepsOptional = false): Generator<Obstacle, void, void> {
  const { contract, name, gaps } = member;
  const elsewhere = membersOf(model, contract)
    .get(name)
    ?.declarations.find((one) => one.getSourceFile() !== contract.declaration.getSourceFile());
  if (elsewhere) return yield new Obstacle("types", `'${name}' is also declared in another file`, elsewhere);
  // A member that was missing stays missing, so no code can tell the difference.
  if (keepsOptional || (gaps.length > 0 && gaps.every(({ stub }) => !stub))) return;
  const isInOwnGuard = ({ kind, node }: Obstacle): boolean => {
    const guard = kind === "presence" || kind === "untyped" ? enclosingFunction(node) : undefined;
    const narrowsTo = guard?.type && ts.isTypePredicateNode(guard.type) && guard.type.type;
    return (
      !!narrowsTo &&
      descendants(narrowsTo, ts.isTypeReferenceNode).some((one) => contractNamedBy(model, one) === contract) &&
      basesOf(model, contract).length > 0
    );
  };
  const mayLoseIt = (value: ts.Expression): boolean =>
    propertyOf(model, model.checker.getTypeAtLocation(value), name)?.declarations?.some((one) =>
      member.deleted.has(one),
    ) === true;
  for (const obstacle of uncheckedMentionsOf(model, contract, name)) if (!isInOwnGuard(obstacle)) yield obstacle;
  for (const value of looseHandOversOf(model, contract).filter(mayLoseIt))
    yield new Obstacle("unseen", `A dependency gets this value untyped, and may call '${name}'`, value);
}

/** One guard cannot describe a class that has only some of the members. */
export function unevenObstacle(model: Model, move: Move, name: string): Obstacle | undefined {
  const partial = implementersOf(model, move.contract).find(
    ({ node, abstract }) => !abstract && membersLeftIn(model, move, node).length > 0 && !hasAll(model, move, node),
  );
  if (!partial) return undefined;
  const has = membersLeftIn(model, move, partial.node);
  return new Obstacle(
    "uneven",
    `'${name}' needs a check, and ${partial.name} has ${quoted(has)} but not ${quoted(move.names.filter((one) => !has.includes(one)))}`,
    partial.node,
  );
}

/** If at most one class in this many lacks a member, that class is the mistake, and the member belongs to the base. */
const classesPerException = 4;

/** Without its abstract member, a new subclass that forgets it would compile, and fail when the base calls it. */
export function essentialObstacle(
  model: Model,
  move: Move,
  name: string,
  checked: readonly Need[],
): Obstacle | undefined {
  const { declaration } = move.contract;
  const call = checked.find(
    (need) => need.name === name && need.value && isThis(need.value) && contains(declaration, need.node),
  );
  const concrete = implementersOf(model, move.contract).filter(({ abstract }) => !abstract);
  const odd = concrete.filter(({ node }) => !hasAll(model, move, node));
  if (
    !call ||
    !ownDeclarationsOf(model, move.contract, name).some(isMarkedAbstract) ||
    odd.length * classesPerException > concrete.length
  )
    return undefined;
  return new Obstacle(
    "essential",
    `${move.contract.name} itself calls '${name}', and only ${list(odd.map((one) => one.name))} of its ${concrete.length} classes ${odd.length > 1 ? "lack" : "lacks"} it`,
    odd[0]?.node ?? call.node,
  );
}
