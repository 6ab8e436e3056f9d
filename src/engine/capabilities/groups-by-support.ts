import { best, groupBy, unique } from "../basics/collections";
import type { Contract } from "../contracts/contracts";
import { candidateFlags, flagsFor } from "../flags/flag-links";
import type { Flag } from "../flags/flags";
import { keptPair } from "../program/kept";
import type { Model } from "../program/model";
import { featureOf } from "../stubs/features";
import { lacks } from "../support/support";
import type { Group } from "../topics/groups";
import { wordForHolders } from "../topics/holder-words";
import { headingsOf, inOneParagraph } from "../topics/sections";
import { termsOf, writes } from "../topics/terms";
import { shareTopic, topicsAmong } from "../topics/topics";
import { distanceOf, namesOf, supportTableOf, type Column, type SupportTable } from "./columns";
import { homeOfNoop, type Cluster } from "./noop-homes";

/** Support says which required members must leave the core. Flags and topics say which of them belong together. */
export function groupsBySupport(model: Model, contract: Contract): Group[] {
  const table = supportTableOf(model, contract);
  const required = table.columns.filter(({ member }) => !member.optional);
  const uneven = required.filter(({ cells }) => cells.some((cell) => cell.level !== "implemented"));
  const flagsOf = new Map(uneven.map((column) => [column, flagsOfMember(model, contract, column.name)]));
  const flagMembers = new Set([...flagsOf.values()].flat().map((flag) => flag.question.member));
  const candidates = uneven.filter(({ name, lacking }) => lacking !== "" || !flagMembers.has(name));
  const placed = candidates.filter((column) => column.lacking !== "" || flagsOf.get(column)?.length);

  const byFlag = groupBy(placed, (column) => settleFlag(model, table, column, flagsOf));
  const flagless = byFlag.get(undefined) ?? [];
  // Work that is not done yet stays when the others go, so the two share no capability.
  const alike = groupBy(flagless, (column) => `${column.lacking} ${isUnfinished(column)}`);
  const kinds = [...alike.values()].sort((a, b) => b.length - a.length);
  const words = kinds.map((columns) => holdersOf(model, table, columns));
  // A word for those who have some members can name one capability, and the largest has most need of it.
  const byTopic = kinds.flatMap((columns, index) =>
    clustersAmong(model, table, columns, words.indexOf(words[index]) === index ? words[index] : undefined),
  );
  const clusters: Cluster[] = [
    ...[...byFlag].flatMap(([flag, columns]) => (flag ? [{ flag, columns }] : [])),
    ...joinNearTopics(table, byTopic),
  ];

  const noops = candidates
    .filter((column) => !placed.includes(column))
    .map((column) => ({ column, home: homeOfNoop(model, table, column, clusters) }));
  // An implementer that is left with nothing but noops, such as an empty file system, has those as its real members.
  const leavesNothing =
    clusters.length === 1 && placed.length + noops.filter(({ home }) => home).length === required.length;
  if (!leavesNothing) for (const { column, home } of noops) home?.columns.push(column);

  return clusters.map(({ columns, flag, mixed, holders }) => ({
    members: namesOf(columns),
    flag,
    mixed,
    feature: featureSharedBy(model, columns),
    holders,
  }));
}

/** Flags are compared by identity, and a kept answer is a copy. So what is kept is their place among the candidates. */
const flagIndexesOf = keptPair((model, contract: Contract, member: string): number[] => {
  const flags = flagsFor(model, contract, supportTableOf(model, contract).rows, member);
  return flags.map((flag) => candidateFlags(model, contract).indexOf(flag));
}, "compared");

function flagsOfMember(model: Model, contract: Contract, member: string): Flag[] {
  return flagIndexesOf(model, contract, member).flatMap((index) => candidateFlags(model, contract)[index] ?? []);
}

/** Where the evidence is tied or missing, a member follows one on its topic that the same implementers lack. */
function settleFlag(
  model: Model,
  table: SupportTable,
  column: Column,
  flagsOf: ReadonlyMap<Column, readonly Flag[]>,
): Flag | undefined {
  const own = flagsOf.get(column) ?? [];
  if (own.length === 1) return own[0];
  const { contract } = table;
  const decided = [...flagsOf].filter(
    ([{ lacking }, [flag, tied]]) =>
      flag && !tied && lacking === column.lacking && (own.length === 0 || own.includes(flag)),
  );
  // A bare word, such as the `length` after `seek`, has no topic but that of the members around it.
  const { verb, nouns } = termsOf(contract, column.name);
  const isBare = nouns.length === (verb ? 0 : 1);
  const bond = bondByMessage(model, table);
  const isRelated = (other: Column): boolean =>
    own.length > 0 ||
    (isBare && (other.position === column.position - 1 || inOneParagraph(other.member, column.member))) ||
    shareTopic(contract, [other.name], [column.name]) ||
    (bond(column.name) !== undefined && bond(column.name) === bond(other.name)) ||
    (headingsOf(contract).has(column.name) &&
      headingsOf(contract).get(column.name) === headingsOf(contract).get(other.name));
  const distance = ({ position }: Column): number =>
    Math.abs(position - column.position) + (position > column.position ? 0.5 : 0);
  const leader = best(
    decided.filter(([other]) => isRelated(other)),
    ([other]) => -distance(other),
  );
  return leader?.[1][0] ?? own[0];
}

function featuresOf(model: Model, { cells }: Column): string[] {
  return unique(
    cells.flatMap((cell) => (cell.stub && lacks(cell) ? [featureOf(model, cell.stub).join(" ")] : [])),
  ).filter(Boolean);
}

function bondByMessage(model: Model, { columns }: SupportTable): (name: string) => string | undefined {
  return (name) => {
    const column = columns.find((one) => one.name === name);
    return (column && featuresOf(model, column).sort().join()) || undefined;
  };
}

function featureSharedBy(model: Model, columns: readonly Column[]): string[] | undefined {
  const [first = [], ...others] = columns
    .filter(({ lacking }) => lacking !== "")
    .map((column) => featuresOf(model, column));
  return first.find((feature) => others.every((features) => features.includes(feature)))?.split(" ");
}

function holdersOf(model: Model, { contract, rows }: SupportTable, columns: readonly Column[]): string | undefined {
  const lackers = rows.filter((_, row) => columns.some(({ cells }) => cells[row] && lacks(cells[row])));
  const holders = rows.filter((row) => !lackers.includes(row) && !row.abstract);
  return wordForHolders(model, contract, holders, lackers);
}

/** Sorts members that the same implementers lack. Many unrelated ones are one capability: that of those who have them. */
function clustersAmong(model: Model, table: SupportTable, columns: Column[], holders: string | undefined): Cluster[] {
  const { contract } = table;
  const bond = bondByMessage(model, table);
  const said = unique(columns.map(({ name }) => bond(name)));
  if (said.length === 1 && said[0] !== undefined) return [{ columns, holders }];
  const topics = topicsAmong(model, contract, namesOf(columns), [bond]).map((names) =>
    columns.filter(({ name }) => names.includes(name)),
  );
  const solid = topics.filter((topic) => topic.length > 1);
  const loners = topics.filter((topic) => topic.length === 1).flat();
  const isScattered = topics.length >= 4 && (loners.length * 4 > columns.length || topics.length * 2 > columns.length);
  const onlyWrites = loners.length > 1 && columns.every(({ name }) => writes(termsOf(contract, name)));
  if (onlyWrites || (holders && (isScattered || topics.length >= 6))) return [{ columns, holders, mixed: true }];
  const rest: Cluster[] =
    loners.length >= 3 ? [{ columns: loners, holders, mixed: true }] : loners.map((loner) => ({ columns: [loner] }));
  return [...solid.map((topic) => ({ columns: topic, holders: topics.length === 1 ? holders : undefined })), ...rest];
}

/** Joins the clusters of one topic whose support differs by one implementer at most. */
function joinNearTopics(table: SupportTable, clusters: readonly Cluster[]): Cluster[] {
  const joined: Cluster[] = [];
  const isNear = (a: Column, b: Column): boolean =>
    distanceOf(table, a, b) <= 1 &&
    isUnfinished(a) === isUnfinished(b) &&
    a.cells.some((cell, row) => b.cells[row] && lacks(cell) && lacks(b.cells[row]));
  for (const cluster of clusters) {
    const home = joined.find(
      (other) =>
        !other.mixed &&
        !cluster.mixed &&
        cluster.columns.every((a) => other.columns.every((b) => isNear(a, b))) &&
        shareTopic(table.contract, namesOf(cluster.columns), namesOf(other.columns)),
    );
    if (home) home.columns.push(...cluster.columns);
    else joined.push(cluster);
  }
  return joined;
}

function isUnfinished({ cells }: Column): boolean {
  return cells.every((cell) => !lacks(cell) || cell.stub?.kind === "todo");
}
