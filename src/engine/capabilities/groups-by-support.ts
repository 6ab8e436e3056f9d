import type ts from "typescript";
import { best, groupBy } from "../basics/collections";
import { wordsOf } from "../basics/wording";
import { clientsOf } from "../contracts/clients";
import { isClass, isMethod, publicMembersOf, type Contract, type Member } from "../contracts/contracts";
import { type Implementer } from "../contracts/implementers";
import { flagsFor, saysYes, stemOf } from "../flags/flag-links";
import type { Flag } from "../flags/flags";
import { needsOf } from "../flow/needs";
import type { Model } from "../program/model";
import { implementersOf } from "../support/all-implementers";
import { lacks, supportOf, type Support } from "../support/support";
import type { Group } from "./groups";

/** One member's column of the support table. */
interface Column {
  readonly member: Member;
  readonly position: number;
  readonly cells: readonly Support[];
  /** The rows of the implementers that lack the member. Equal for members that are supported together. */
  readonly lacking: string;
  flags: readonly Flag[];
}

/** Groups the members that some implementer lacks: by their flag, else by who lacks them. */
export function groupsBySupport(model: Model, contract: Contract): Group[] {
  const implementers = implementersOf(model, contract);
  // A class's `_member` is there for its subclasses, not for its clients.
  const isOffered = (member: Member): boolean =>
    !(isClass(contract) && member.name.startsWith("_")) && (!member.optional || isMethod(model, member));
  const members = publicMembersOf(model, contract).filter(isOffered);
  const columns = members.map((member, position): Column => {
    model.checkCancelled();
    const cells = implementers.map(({ node }) => supportOf(model, node, member.name));
    // A class that does not compile lacks required members. That is an error in it, not a capability.
    const rows = cells.flatMap((cell, row) => (lacks(cell) && (member.optional || cell.stub) ? [row] : []));
    const uneven = cells.some((cell) => cell.level !== "implemented");
    const flags = uneven && !member.optional ? flagsFor(model, contract, implementers, member.name) : [];
    return { member, position, cells, lacking: rows.join(), flags };
  });

  const flagMembers = new Set(columns.flatMap(({ flags }) => flags.map((flag) => flag.question.member)));
  const placed = columns.filter((c) => (c.lacking !== "" || c.flags.length > 0) && !flagMembers.has(c.member.name));
  for (const column of placed) column.flags = settleFlag(column, placed);
  const keyOf = ({ flags, lacking, member }: Column): Flag | string => flags[0] ?? `${member.optional} ${lacking}`;
  const groups = [...groupBy(placed, keyOf).values()];

  const unplaced = columns.filter((column) => !placed.includes(column) && !flagMembers.has(column.member.name));
  const optional = unplaced.filter(({ member }) => member.optional);
  mergeThroughNoops(groups);
  const noops = unplaced
    .filter(({ member }) => !member.optional)
    .map((column) => ({ column, home: homeOfNoop(model, contract, implementers, column, groups) }));
  // An implementer that is left with nothing but noops, such as an empty file system, has those as its real members.
  const leavesNothing = groups.length === 1 && flagMembers.size === 0 && noops.every(({ home }) => home);
  if (!leavesNothing) for (const { column, home } of noops) home?.push(column);
  if (implementers.length === 0) groups.push(...optional.map((column) => [column]));

  return groups
    .map((group) => group.sort((a, b) => a.position - b.position))
    .sort(([a], [b]) => (a?.position ?? 0) - (b?.position ?? 0))
    .map((group) => ({
      members: group.map(({ member }) => member.name),
      flag: group.flatMap(({ flags }) => flags)[0],
      optional: group.every(({ member }) => member.optional),
    }));
}

/** Where the evidence is tied or missing, a member follows the nearest one that the same implementers lack. */
function settleFlag(column: Column, columns: readonly Column[]): readonly Flag[] {
  if (column.flags.length === 1 || column.member.optional) return column.flags;
  const decided = columns.filter(
    ({ flags: [flag, tied], lacking }) =>
      flag && !tied && lacking === column.lacking && (column.flags.length === 0 || column.flags.includes(flag)),
  );
  const distance = ({ position }: Column): number =>
    Math.abs(position - column.position) + (position > column.position ? 0.5 : 0);
  return best(decided, (other) => -distance(other))?.flags ?? column.flags.slice(0, 1);
}

/** Whether a member could be lacked by just those who lack a group, with its noops counted on either side. */
function fits(column: Column, [sample]: readonly Column[]): boolean {
  if (!sample || sample.member.optional !== column.member.optional) return false;
  return column.cells.every((cell, row) => {
    const other = sample.cells[row];
    return cell.level === "noop" || cell.deferred || (other !== undefined && lacks(cell) === lacks(other));
  });
}

function mergeThroughNoops(groups: Column[][]): void {
  for (const group of [...groups]) {
    if (group.some(({ flags }) => flags.length > 0)) continue;
    const home = groups.find((other) => other !== group && group.every((column) => fits(column, other)));
    if (home) home.push(...groups.splice(groups.indexOf(group), 1).flat());
  }
}

/** The group of a member that nobody stubs, where it does nothing in everyone who lacks that group. */
function homeOfNoop(
  model: Model,
  contract: Contract,
  implementers: readonly Implementer[],
  column: Column,
  groups: readonly Column[][],
): Column[] | undefined {
  if (!column.cells.some((cell) => cell.level === "noop")) return undefined;
  const fitting = groups.filter((group) => {
    const flag = group[0]?.flags[0];
    const denied = implementers.every(
      ({ node }, row) => !flag || saysYes(model, node, flag) !== false || column.cells[row]?.level === "noop",
    );
    return group[0]?.lacking !== "" && denied && fits(column, group);
  });
  if (fitting.length === 0) return undefined;
  const { name } = column.member;
  const needs = clientsOf(model, contract).map((client) => needsOf(model, client));
  const users = needs.filter(({ members, escape }) => !escape && members.has(name) && members.size > 1); // alone, it tells nothing
  const verb = stemOf(wordsOf(name)[0] ?? "");

  const affinity = (group: readonly Column[]): number => {
    const together = users.every(({ members }) => group.some(({ member }) => members.has(member.name)));
    const neighbour = group.find(({ position }) => Math.abs(position - column.position) === 1);
    const sharesVerb = group.some(({ member }) => stemOf(wordsOf(member.name)[0] ?? "") === verb);
    const endsLife = /^(close|dispose|destroy|release|\[Symbol\.(async)?dispose\])$/i.test(name);
    const byClients = users.length === 0 ? 0 : together ? 2 : -2;
    const byPlace = neighbour ? (inOneParagraph(neighbour.member, column.member) ? 2 : 1) : 0;
    return byClients + byPlace + 3 * Number(sharesVerb) - 3 * Number(endsLife);
  };
  const home = best(fitting, affinity);
  return home && affinity(home) >= 2 ? home : undefined;
}

function inOneParagraph(a: Member, b: Member): boolean {
  const [first, second] = [a, b]
    .flatMap((member): ts.Node[] => member.declarations.slice(0, 1))
    .sort((x, y) => x.pos - y.pos);
  if (!first || second?.parent !== first.parent) return false;
  const blankLine = /\n\s*\n/;
  return (
    blankLine.test(first.parent.getText()) &&
    !blankLine.test(first.getSourceFile().text.slice(first.end, second.getStart()))
  );
}
