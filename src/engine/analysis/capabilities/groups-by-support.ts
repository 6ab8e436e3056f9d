import { best, groupBy, unique } from "../../basics/collections";
import { stemOf } from "../../basics/english";
import { wordsOf } from "../../basics/wording";
import type { Contract } from "../../reading/contracts/contracts";
import { kept } from "../../reading/program/kept";
import type { Model } from "../../reading/program/model";
import { candidateFlags, flagsFor } from "../flags/flag-links";
import type { Flag } from "../flags/flags";
import { featureOf } from "../stubs/features";
import { lacks } from "../support/support";
import type { Group } from "../topics/groups";
import { goodNameIdeas } from "../topics/naming";
import { headingsOf, inOneParagraph } from "../topics/sections";
import { wordForSupporters } from "../topics/supporter-words";
import { termsOf } from "../topics/terms";
import { shareTopic } from "../topics/topics";
import { distanceOf, namesOf, supportTableOf, type Column, type SupportTable } from "./columns";
import { clusterOfNoop, type Cluster } from "./noop-groups";

/** Required members that the same implementers lack are one group, unless a flag, a section or their stubs say otherwise. */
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
  const titled = clustersByTitle(model, table, flagless);
  const rest = flagless.filter((column) => !titled.some(({ columns }) => columns.includes(column)));
  const clusters: Cluster[] = [
    ...[...byFlag].flatMap(([flag, columns]) => (flag ? [{ flag, columns }] : [])),
    ...joinUnnamed(model, table, [
      ...titled,
      ...[...groupBy(rest, ({ lacking }) => lacking).values()].map((columns) => ({ columns })),
    ]),
  ];

  const noops = candidates
    .filter((column) => !placed.includes(column))
    .map((column) => ({ column, cluster: clusterOfNoop(model, table, column, clusters) }));
  // An implementer that is left with nothing but noops, such as an empty file system, has those as its real members.
  const leavesNothing =
    clusters.length === 1 && placed.length + noops.filter(({ cluster }) => cluster).length === required.length;
  if (!leavesNothing) for (const { column, cluster } of noops) cluster?.columns.push(column);

  // A word from the supporters' names, such as `Sql`, can name only one capability. The largest gets it.
  clusters.sort((a, b) => b.columns.length - a.columns.length);
  const words = clusters.map(({ columns }) => supportersOf(model, table, columns));
  return clusters.map((cluster, index) => ({
    ...groupOf(model, contract, cluster),
    supporters: words.indexOf(words[index]) === index ? words[index] : undefined,
  }));
}

function groupOf(model: Model, contract: Contract, { columns, flag }: Cluster): Group {
  const members = namesOf(columns);
  const writes = (column: Column): boolean => featuresOf(model, column).join() === "write" && !!thingOf(model, column);
  return {
    members,
    flag,
    heading: headingOver(contract, members),
    access: columns.every(writes) ? "write" : undefined,
  };
}

/** Flags are compared by identity, and a kept answer is a copy. So what is kept is their place among the candidates. */
const flagIndexesOf = kept((model, contract: Contract, member: string): number[] => {
  const flags = flagsFor(model, contract, supportTableOf(model, contract).rows, member);
  return flags.map((flag) => candidateFlags(model, contract).indexOf(flag));
}, "compared");

function flagsOfMember(model: Model, contract: Contract, member: string): Flag[] {
  return flagIndexesOf(model, contract, member).flatMap((index) => candidateFlags(model, contract)[index] ?? []);
}

/** Where the evidence is tied or missing, a member follows one on its topic that the same implementers lack. */
function settleFlag(
  model: Model,
  { contract }: SupportTable,
  column: Column,
  flagsOf: ReadonlyMap<Column, readonly Flag[]>,
): Flag | undefined {
  const own = flagsOf.get(column) ?? [];
  if (own.length === 1) return own[0];
  const decided = [...flagsOf].filter(
    ([{ lacking }, [flag, tied]]) =>
      flag && !tied && lacking === column.lacking && (own.length === 0 || own.includes(flag)),
  );
  // A bare word, such as the `length` after `seek`, has no topic but that of the members around it.
  const { verb, nouns } = termsOf(contract, column.name);
  const isBare = nouns.length === (verb ? 0 : 1);
  const title = titleOf(model, contract, column);
  const isRelated = (other: Column): boolean =>
    own.length > 0 ||
    (isBare && (other.position === column.position - 1 || inOneParagraph(other.member, column.member))) ||
    shareTopic(contract, [other.name], [column.name]) ||
    (title !== undefined && title === titleOf(model, contract, other));
  const distance = ({ position }: Column): number =>
    Math.abs(position - column.position) + (position > column.position ? 0.5 : 0);
  const leader = best(
    decided.filter(([other]) => isRelated(other)),
    ([other]) => -distance(other),
  );
  return leader?.[1][0] ?? own[0];
}

/**
 * The members that stand under one heading, or whose stubs name one thing, where their support differs by one body at
 * most. A title that only one member has divides nothing.
 */
function clustersByTitle(model: Model, table: SupportTable, columns: readonly Column[]): Cluster[] {
  const isNear = (a: Column, b: Column): boolean =>
    distanceOf(table, a, b) <= 1 && a.cells.some((cell, row) => b.cells[row] && lacks(cell) && lacks(b.cells[row]));
  const titled = [...groupBy(columns, (column) => titleOf(model, table.contract, column))].flatMap(([title, same]) => {
    const clusters: Cluster[] = [];
    for (const column of title === undefined ? [] : same) {
      const near = clusters.find((cluster) => cluster.columns.every((other) => isNear(column, other)));
      if (near) near.columns.push(column);
      else clusters.push({ columns: [column] });
    }
    return clusters;
  });
  return titled.filter((cluster) => cluster.columns.length > 1);
}

/** Among this many implementers, one that differs is an exception. Among fewer it is a kind of its own. */
const manyImplementers = 8;

/** An interface that nobody can name is worth having only for a real difference in support. */
function joinUnnamed(model: Model, { contract, rows }: SupportTable, clusters: readonly Cluster[]): Cluster[] {
  const named = clusters.filter((one) => goodNameIdeas(contract, groupOf(model, contract, one), false).length > 0);
  const unnamed = clusters.filter((one) => !named.includes(one)).sort((a, b) => b.columns.length - a.columns.length);
  const joined: { columns: Column[]; lacking: string[] }[] = [];
  for (const { columns } of unnamed) {
    const lacking = unique(columns.flatMap((column) => column.lacking.split(",")));
    const differences = (other: string[]): number =>
      2 * unique([...lacking, ...other]).length - lacking.length - other.length;
    const larger = joined.find((one) => differences(one.lacking) <= Number(rows.length >= manyImplementers));
    if (larger) larger.columns.push(...columns);
    else joined.push({ columns, lacking });
  }
  return [...named, ...joined];
}

function titleOf(model: Model, contract: Contract, column: Column): string | undefined {
  return headingsOf(contract).get(column.name) ?? thingOf(model, column);
}

/** What a member's stubs say that they lack. A message that only repeats the member's name says nothing. */
function thingOf(model: Model, column: Column): string | undefined {
  const ownName = wordsOf(column.name).map(stemOf).join(" ");
  const things = featuresOf(model, column).map((feature) => feature.split(" ").map(stemOf).join(" "));
  return best(
    things.filter((thing) => thing !== ownName),
    (thing) => thing.split(" ").filter((stem) => ownName.includes(stem)).length,
  );
}

function featuresOf(model: Model, { cells }: Column): string[] {
  const said = cells.flatMap((cell) => (cell.stub && lacks(cell) ? [featureOf(model, cell.stub).join(" ")] : []));
  return unique(said).filter(Boolean);
}

/** The heading of a section that holds these members and no others. */
function headingOver(contract: Contract, members: readonly string[]): string | undefined {
  const headings = headingsOf(contract);
  const heading = headings.get(members[0] ?? "");
  const section = [...headings.keys()].filter((name) => headings.get(name) === heading);
  return section.length === members.length && members.every((name) => section.includes(name)) ? heading : undefined;
}

function supportersOf(model: Model, { contract, rows }: SupportTable, columns: readonly Column[]): string | undefined {
  const lacking = rows.filter((_, row) => columns.some(({ cells }) => cells[row] && lacks(cells[row])));
  const supporting = rows.filter((row) => !lacking.includes(row) && !row.abstract);
  // One member is better named by itself.
  return columns.length > 1 ? wordForSupporters(model, contract, supporting, lacking) : undefined;
}
