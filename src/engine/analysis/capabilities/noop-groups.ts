import { best, unique } from "../../basics/collections";
import { isFlagName } from "../../basics/flag-words";
import type { Contract } from "../../reading/contracts/contracts";
import { kept } from "../../reading/program/kept";
import type { Model } from "../../reading/program/model";
import { isField } from "../../reading/program/references";
import { accessesOf } from "../flags/accesses";
import { saysYes } from "../flags/flag-links";
import type { Flag } from "../flags/flags";
import { needsOf } from "../flow/needs";
import { originsOf } from "../flow/type-origins";
import { inOneParagraph } from "../topics/sections";
import { termsOf } from "../topics/terms";
import { shareTopic, stemsSharedBy } from "../topics/topics";
import { distanceOf, namesOf, type Column, type SupportTable } from "./columns";

/** The columns of a group while it is being put together. */
export interface Cluster {
  readonly columns: Column[];
  readonly flag?: Flag;
}

/** The cluster of a member that nobody stubs, where it does nothing in everyone who lacks that cluster. */
export function clusterOfNoop(
  model: Model,
  table: SupportTable,
  column: Column,
  clusters: readonly Cluster[],
): Cluster | undefined {
  const { contract, rows } = table;
  const isNoopIn = (row: number): boolean => column.cells[row]?.level === "noop";
  const fitting = clusters.filter(({ flag, columns }) => {
    const [sample] = columns;
    // More than a pair of members with no word in common have no topic that a noop could be about.
    const isMixed = !flag && columns.length > 2 && stemsSharedBy(contract, namesOf(columns)).length === 0;
    if (isMixed || !sample || sample.lacking === "" || !rows.some((_, row) => isNoopIn(row))) return false;
    const denied = rows.every(({ node }, row) => !flag || saysYes(model, node, flag) !== false || isNoopIn(row));
    return denied && distanceOf(table, column, sample) === 0;
  });
  const { name } = column;
  if (fitting.length === 0 || termsOf(contract, name).isLifecycle || isFlagName(name)) return undefined;
  const users = usedTogetherWith(model, contract, name);
  const isBare = termsOf(contract, name).nouns.length === 0;
  // A shared topic is enough by itself, as is one strong sign or two weak ones. Clients that use it apart outweigh place.
  const affinity = ({ columns }: Cluster): number => {
    const together = users.every((members) => columns.some((other) => members.has(other.name)));
    const neighbour = columns.find(({ position }) => Math.abs(position - column.position) === 1);
    const byClients = users.length === 0 ? 0 : together ? (isBare ? 2 : 1) : -2;
    const byPlace = neighbour ? (inOneParagraph(neighbour.member, column.member) ? 2 : 1) : 0;
    return byClients + byPlace + 3 * Number(shareTopic(contract, [name], namesOf(columns)));
  };
  const closest = best(fitting, affinity);
  return closest && affinity(closest) >= 2 ? closest : undefined;
}

/** What each client of a member uses, where that is more than the member alone. */
const usedTogetherWith = kept((model, contract: Contract, name: string): Set<string>[] => {
  const clients = accessesOf(model, contract, name).flatMap(({ expression }) => originsOf(model, expression));
  // A field serves a whole class, which uses everything.
  const needs = unique(clients).flatMap((client) => (isField(client.slot) ? [] : needsOf(model, client)));
  return needs
    .filter(({ members, escape }) => !escape && members.has(name) && members.size > 1)
    .map(({ members }) => new Set(members.keys()));
}, "compared");
