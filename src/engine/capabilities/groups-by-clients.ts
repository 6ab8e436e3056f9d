import ts from "typescript";
import { best, groupBy, unique } from "../basics/collections";
import { annotationOf, clientsOf, type Client } from "../contracts/clients";
import { publicMembersOf, type Contract } from "../contracts/contracts";
import { stepsNear } from "../flow/flow";
import { trailsFrom, type Trail } from "../flow/reach";
import { cached, type Model } from "../program/model";
import { hasBody } from "../syntax/nodes";
import type { Parts } from "../topics/groups";

export interface Usage {
  readonly client: Client;
  readonly members: readonly string[];
}

/** What each client uses. One that only hands the value on says nothing about which members belong together. */
export const usagesOf = cached((model, contract: Contract): Usage[] => {
  const size = publicMembersOf(model, contract).length;
  return clientsOf(model, contract).flatMap((client) => {
    if (model.isInTest(client.slot) && !model.isInTest(contract.declaration)) return [];
    if (!isSignOfUse(client)) return [];
    const keepsType = ({ step }: Trail): boolean =>
      step.kind === "use" || (step.kind === "flow" && isLocal(step.to) && !annotationOf(step.to));
    const steps = trailsFrom(model, stepsNear(model, client.slot, client.shape), keepsType, stepsNear).map(
      ({ step }) => step,
    );
    const used = new Set(steps.flatMap((step) => (step.kind === "use" ? [step.member] : [])));
    return used.size > 0 && used.size < size ? [{ client, members: [...used] }] : [];
  });
});

/** Results and the properties of other interfaces are read all over a project, by code that has nothing else in common. */
function isSignOfUse({ slot }: Client): boolean {
  return ts.isParameter(slot) ? hasBody(slot.parent) : ts.isVariableDeclaration(slot) || ts.isPropertyDeclaration(slot);
}

function isLocal(slot: ts.Node): boolean {
  return (
    ts.isVariableDeclaration(slot) ||
    ts.isBindingElement(slot) ||
    ts.isParameter(slot) ||
    ts.isPropertyDeclaration(slot)
  );
}

interface Cluster {
  members: string[];
  users: Set<Usage>;
}

const leastOverlap = 0.3;
const mostClusters = 300;

/** Groups that clients use apart from each other; none where a split would leave them asking for most of it anyway. */
export const splitByClients = cached((model, contract: Contract): Parts | undefined => {
  const usages = usagesOf(model, contract);
  const names = publicMembersOf(model, contract).map((member) => member.name);
  const usersOf = new Map(names.map((name) => [name, new Set<Usage>()]));
  for (const usage of usages) for (const name of usage.members) usersOf.get(name)?.add(usage);
  const count = (name: string): number => usersOf.get(name)?.size ?? 0;

  const unused = names.filter((name) => count(name) === 0);
  const shared = names.filter(
    (name) => count(name) >= 2 && count(name) > usages.length * 0.6 && (usages.length === 2 || count(name) > 2),
  );
  const rest = names.filter((name) => count(name) > 0 && !shared.includes(name));
  const columnOf = (name: string): string =>
    [...(usersOf.get(name) ?? [])].map((usage) => usages.indexOf(usage)).join();
  const clusters = [...groupBy(rest, columnOf).values()].map((members) => ({
    members,
    users: new Set(usersOf.get(members[0] ?? "")),
  }));
  if (clusters.length > mostClusters) return undefined;
  mergeClosest(clusters, Math.max(3, Math.ceil(Math.sqrt(names.length) * 1.25)));
  if (clusters.length < 2) return undefined;

  const groups = clusters.map(({ members }) => ({ members: names.filter((name) => members.includes(name)) }));
  groups.sort((a, b) => names.indexOf(a.members[0] ?? "") - names.indexOf(b.members[0] ?? ""));
  return shareAskedOf(model, contract, { groups, unused }) > 0.75 ? undefined : { groups, unused };
});

/** The share of the members in use that the average client would still ask for after a split. */
export function shareAskedOf(model: Model, contract: Contract, { groups, unused }: Parts): number {
  const usages = usagesOf(model, contract);
  const used = unique(usages.flatMap(({ members }) => members));
  const core = used.filter((name) => !unused.includes(name) && !groups.some(({ members }) => members.includes(name)));
  const askedBy = ({ members: needed }: Usage): number =>
    needed.some((name) => unused.includes(name))
      ? used.length
      : groups
          .filter(({ members }) => members.some((name) => needed.includes(name)))
          .flatMap(({ members }) => members.filter((name) => used.includes(name))).length + core.length;
  return usages.length > 0 ? usages.reduce((sum, usage) => sum + askedBy(usage), 0) / usages.length / used.length : 1;
}

/** Merges the two clusters with the most alike users, while they are alike or there are more than `most`. */
function mergeClosest(clusters: Cluster[], most: number): void {
  for (;;) {
    const pairs = clusters.flatMap((a, index) =>
      clusters.slice(index + 1).map((b) => ({ a, b, overlap: overlapOf(a, b) })),
    );
    const pair = best(pairs, ({ overlap }) => overlap);
    if (!pair || pair.overlap === 0 || (pair.overlap < leastOverlap && clusters.length <= most)) return;
    pair.a.members.push(...pair.b.members);
    for (const user of pair.b.users) pair.a.users.add(user);
    clusters.splice(clusters.indexOf(pair.b), 1);
  }
}

function overlapOf(a: Cluster, b: Cluster): number {
  let both = 0;
  for (const user of a.users) both += Number(b.users.has(user));
  return both / (a.users.size + b.users.size - both);
}
