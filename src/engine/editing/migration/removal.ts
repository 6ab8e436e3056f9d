// One capability's step: which of its members can go, and what that takes.
import type ts from "typescript";
import type { Capability } from "../../analysis/capabilities/capabilities";
import { Obstacle } from "../../analysis/proofs/obstacle";
import { reflectedWriteOf } from "../../analysis/proofs/reflection";
import { allImplementersOf } from "../../analysis/support/all-implementers";
import { unique, uniqueBy } from "../../basics/collections";
import type { Model } from "../../reading/program/model";
import { readsOf } from "../../reading/program/references";
import { isPublicMember } from "./breaks";
import { sharedChecksAmong, testAsserting, type SharedCheck } from "./checks";
import { dependenciesOf, errorFor, type CheckError } from "./errors";
import { existingHelpersOf, type ExistingHelpers } from "./existing-helpers";
import { nameOfGap, stubsOf, type MemberGaps } from "./gaps";
import { helperFilesFor } from "./helper-files";
import { keptLiteralsOf, type KeptLiteral } from "./literals";
import {
  essentialObstacle,
  keyOfMember,
  memberObstacle,
  obstaclesTo,
  unevenObstacle,
  type MemberObstacle,
} from "./member-obstacles";
import { messageTestOf } from "./message-tests";
import { membersLeftIn, moveOf, type Move } from "./move";
import { lookupsOf, usesOfMove, type Need, type UseOptions, type Uses } from "./uses";

/** All that changes when a capability leaves its contract. */
export interface Removal {
  readonly move: Move;
  readonly uses: Uses;
  readonly literals: readonly KeptLiteral[];
  readonly shared: readonly SharedCheck[];
  /** The tests that go with the stubs. */
  readonly tests: readonly ts.Node[];
  /** What a check throws. Undefined if no stub has an error to copy. */
  readonly error: CheckError | undefined;
  /** The declarations that the error names, and that a conversion has to import. */
  readonly errorNeeds: readonly ts.Declaration[];
  readonly existing: ExistingHelpers;
  readonly helperFile: string | undefined;
  /** The guard and conversion are exported for the package's users, even if its own code needs neither. */
  readonly isOffered: boolean;
  readonly errorsChanged: readonly string[];
  /** Nobody has the members and nothing asks for them, so they are deleted and get no interface. */
  readonly isDead: boolean;
}

export interface RemovalOptions extends UseOptions {
  /** The ids of the doubts that the user has accepted. */
  readonly accept?: readonly string[];
  /** The members that the final checks rejected in an earlier attempt, by `keyOfMember`. */
  readonly rejected?: ReadonlyMap<string, Obstacle>;
  /** The search for a member's obstacles ends at the first that blocks it. Only a plan that is shown needs them all. */
  readonly stopsAtFirst?: boolean;
}

/** A member with an obstacle stays behind, and the others are planned again without it. */
export function planRemoval(
  model: Model,
  members: readonly MemberGaps[],
  capability: Partial<Capability> & { name: string },
  options: RemovalOptions,
): { removal?: Removal; obstacles: MemberObstacle[] } {
  const obstacles = members.flatMap((member) =>
    [...member.kept].map(([gap, obstacle]) => memberObstacle(member.name, obstacle, gap)),
  );
  const blocks = ({ id, obstacle, gap }: MemberObstacle): boolean =>
    !gap && !(obstacle.isDoubt && options.accept?.includes(id));
  const leaving = members.filter(({ deleted }) => deleted.size > 0);
  for (const member of leaving) {
    const known = options.rejected?.get(keyOfMember(member));
    for (const obstacle of known ? [known] : obstaclesTo(model, member, options.keepsOptional)) {
      const found = memberObstacle(member.name, obstacle);
      obstacles.push(found);
      if (options.stopsAtFirst && blocks(found)) break;
    }
  }
  for (;;) {
    const [first, ...rest] = leaving.filter(({ name }) => !obstacles.some((one) => one.member === name && blocks(one)));
    if (!first || ![first, ...rest].some(({ gaps }) => gaps.length > 0))
      return { obstacles: worthReporting(members, obstacles) };
    const found: MemberObstacle[] = [];
    const removal = removalOf(
      model,
      moveOf(model, [first, ...rest], capability, !options.keepsOptional),
      capability.name,
      options,
      (name, obstacle) => {
        found.push(memberObstacle(name, obstacle));
        return !blocks(memberObstacle(name, obstacle));
      },
    );
    obstacles.push(...found);
    if (!found.some(blocks)) return { removal, obstacles: worthReporting(members, obstacles) };
  }
}

/** Leaves out repeats, and the obstacles of members that have only noops. */
function worthReporting(members: readonly MemberGaps[], obstacles: readonly MemberObstacle[]): MemberObstacle[] {
  const hasGaps = ({ member, gap }: MemberObstacle): boolean =>
    gap !== undefined ||
    members.some(({ name, gaps, noops }) => name === member && (gaps.length > 0 || noops.length === 0));
  return uniqueBy(obstacles.filter(hasGaps), ({ id, gap }) => `${id} ${gap && nameOfGap(gap)}`);
}

/** `report` records an obstacle, and returns whether the user has accepted it. */
function removalOf(
  model: Model,
  move: Move,
  name: string,
  options: RemovalOptions,
  report: (member: string, obstacle: Obstacle) => boolean,
): Removal {
  const found = usesOfMove(model, move, options);
  const [checked, tests] = [[...found.checked], [] as ts.Node[]];
  for (const [need, obstacle] of found.stuck) {
    if (!report(need.name, obstacle)) continue;
    const test = obstacle.kind === "test" && testAsserting(model, move, need.node);
    if (test) tests.push(test);
    else if (need.value) checked.push({ ...need, value: need.value });
  }
  const clients = new Set(found.clients);
  const { literals, obstacles } = options.keepsOptional
    ? { literals: [], obstacles: [] }
    : keptLiteralsOf(model, move, found.prover, clients);
  for (const [member, obstacle] of obstacles) report(member, obstacle);
  const checkedNames = unique(checked.map((need) => need.name));
  for (const member of checkedNames) {
    const [uneven, essential] = [unevenObstacle(model, move, member), essentialObstacle(model, move, member, checked)];
    // Only a group that the user chose can be uneven. Applying part of it would not be what they chose.
    if (uneven) for (const one of move.names) report(one, uneven);
    else if (essential) report(member, essential);
  }

  for (const member of checked.length > 0 && move.names.length > 1 ? move.names : []) {
    const write = reflectedWriteOf(model, move.contract, member);
    const why = `'${member}' may be given to one value here, and one check cannot speak for it and its neighbours`;
    if (write) report(member, new Obstacle("reflection", why, write));
  }

  const existing = existingHelpersOf(model, move, found.flag);
  const isOffered = !move.declared && move.names.some((member) => isPublicMember(model, move.contract, member));
  const replaced = stubsOf(move.members.filter((member) => checkedNames.includes(member.name)));
  const { error, others } = errorFor(
    model,
    move,
    replaced.length > 0 || !isOffered ? replaced : stubsOf(move.members),
    name,
  );
  const differing = replaced.length === 0 ? [] : existing.conversion ? replaced : (error?.differing ?? []);
  for (const [stub, obstacle] of replaced.length > 0 ? others : []) report(stub.name, obstacle);
  for (const stub of differing) {
    const obstacle = messageTestOf(model, stub);
    if (obstacle) report(stub.name, obstacle);
  }

  const errorNeeds = (error && dependenciesOf(model, move, error.thrown)) ?? [];
  const guardUsers = existing.flagGuard ? [] : found.guarded;
  const users = unique(
    [...guardUsers, ...(existing.conversion ? [] : checked.map(({ value }) => value))].map((node) =>
      node.getSourceFile(),
    ),
  );
  const { shared, stranded } = helperFilesFor(model, move, users, errorNeeds, isOffered);
  for (const need of checked.filter(({ value }) => stranded.includes(value.getSourceFile())))
    report(
      need.name,
      new Obstacle(
        "loading",
        `A check of '${need.name}' here would have to import the stub's error, and that changes what loads`,
        need.node,
      ),
    );

  // An existing presence guard accepted the stub and will now reject it, so its callers get a different error.
  const isAsked = existing.guards.some(
    (guard) =>
      guard !== existing.flagGuard &&
      guard.checks.every(({ question }) => move.names.includes(question.member)) &&
      readsOf(model, guard.declaration).length > 0,
  );
  return {
    move,
    uses: { ...found, clients, checked },
    literals,
    shared: sharedChecksAmong(
      model,
      checked.map(({ value }) => value),
    ),
    tests: unique(tests),
    error,
    errorNeeds,
    existing,
    helperFile: users.length > 0 || isOffered || options.keepsOptional ? shared : undefined,
    isOffered,
    isDead:
      !isOffered &&
      !move.declared &&
      clients.size + checked.length + found.guarded.length + lookupsOf(model, move).length === 0 &&
      move.members.every(({ gaps }) => gaps.every(({ stub }) => stub)) &&
      allImplementersOf(model, move.contract).every(({ node }) => membersLeftIn(model, move, node).length === 0),
    errorsChanged: (isAsked ? stubsOf(move.members) : differing).map(nameOfGap),
  };
}

/** The places that get a check. One constant blocks for several. */
export function checksOf({ uses, shared }: Removal): Need[] {
  const followers = new Set(shared.flatMap((values) => values.slice(1)));
  return uniqueBy(uses.checked, ({ value }) => value).filter(({ value }) => !followers.has(value));
}
