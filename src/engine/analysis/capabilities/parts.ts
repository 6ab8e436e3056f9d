import { groupBy } from "../../basics/collections";
import { isClass, isMethod, publicMembersOf, type Contract, type Member } from "../../reading/contracts/contracts";
import { cached, type Model } from "../../reading/program/model";
import { isBag } from "../topics/bags";
import type { Group, Partition } from "../topics/groups";
import { headingsOf, inOneParagraph } from "../topics/sections";
import { isAboutSubject, isCommand, onlyReads, termsOf } from "../topics/terms";
import { topicsAmong } from "../topics/topics";
import { usagesOf } from "./usages";

/** How to divide a contract in which nobody lacks anything: by its author's sections, else by its members' nouns. */
export const partitionOf = cached((model, contract: Contract): Partition | undefined => {
  const members = publicMembersOf(model, contract);
  if (!members.some((member) => isMethod(model, member)) || isBag(model, contract)) return undefined;
  const parts = splitBySections(model, contract) ?? splitByTopics(model, contract) ?? splitByClients(model, contract);
  const usages = parts?.unused.length ? usagesOf(model, contract) : [];
  // A leftover that most clients use goes to the core, or they would have to go on asking for the whole.
  const isCommon = (name: string): boolean =>
    usages.filter((one) => one.members.includes(name)).length * 2 > usages.length;
  return parts && { ...parts, unused: parts.unused.filter((name) => !isCommon(name)) };
});

/** With fewer methods, a contract is one idea whatever its words are. */
const fewestMethods = 5;

function membersToSort(model: Model, contract: Contract): Member[] {
  return publicMembersOf(model, contract).filter(
    ({ own, name }) => own && !(isClass(contract) && name.startsWith("_")),
  );
}

function partitionFrom(members: readonly Member[], groups: Group[]): Partition | undefined {
  const names = members.map(({ name }) => name);
  const unused = names.filter((name) => !groups.some((group) => group.members.includes(name)));
  const sorted = groups
    .map((group) => ({ ...group, members: names.filter((name) => group.members.includes(name)) }))
    .sort((a, b) => names.indexOf(a.members[0] ?? "") - names.indexOf(b.members[0] ?? ""));
  return groups.length > 1 ? { groups: sorted, unused } : undefined;
}

/** One part for each section comment. */
function splitBySections(model: Model, contract: Contract): Partition | undefined {
  const members = membersToSort(model, contract);
  const sections = [...groupBy(members, ({ name }) => headingsOf(contract).get(name))];
  const groups = sections.flatMap(([heading, same]) =>
    heading ? [{ heading, members: same.map(({ name }) => name) }] : [],
  );
  const parts = partitionFrom(members, groups);
  return parts && parts.unused.length * 2 < members.length ? parts : undefined;
}

/** One part for each noun that members share. Those about the contract's own subject go by reading against writing. */
function splitByTopics(model: Model, contract: Contract): Partition | undefined {
  const members = membersToSort(model, contract);
  const methods = members.filter((member) => isMethod(model, member)).map(({ name }) => name);
  if (methods.length < fewestMethods) return undefined;
  const names = members.map(({ name }) => name);
  const general = methods.filter((name) => isAboutSubject(contract, name));
  const specific = names.filter((name) => !general.includes(name));
  const topics = topicsAmong(contract, specific).filter(
    (topic) => topic.length > 1 && topic.some((name) => methods.includes(name)),
  );
  const hasTopic = (name: string): boolean => topics.some((topic) => topic.includes(name));
  const neighbours = members
    .filter(({ name }) => !hasTopic(name))
    .map((member) => ({ name: member.name, topic: topicAround(members, member, topics) }));
  for (const { name, topic } of neighbours) topic?.push(name);

  const rest = methods.filter((name) => !hasTopic(name));
  // Where topics explain most members, the others have nothing in common but being left over.
  const main = rest.length * 2 > methods.length ? rest : rest.filter((name) => general.includes(name));
  const [only] = topics;
  const groups =
    only && topics.length === 1 && main.length < 2
      ? byAccess(contract, only)
      : [...topics.map((topic) => ({ members: topic })), ...byAccess(contract, main)];
  return partitionFrom(members, groups);
}

/** More parts than this, with no word to name them by, cost more than they give. */
const mostUnnamedParts = 4;

/** Where the words say nothing: one part for the members that the same clients use. */
function splitByClients(model: Model, contract: Contract): Partition | undefined {
  const members = membersToSort(model, contract);
  const usages = usagesOf(model, contract);
  const usersOf = ({ name }: Member): string => usages.map((one) => Number(one.members.includes(name))).join("");
  const groups = [...groupBy(members, usersOf)].flatMap(([users, same]) =>
    users.includes("0") && users.includes("1") ? [{ members: same.map(({ name }) => name) }] : [],
  );
  return groups.length <= mostUnnamedParts ? partitionFrom(members, groups) : undefined;
}

function byAccess(contract: Contract, names: readonly string[]): Group[] {
  const acting = names.filter((name) => !termsOf(contract, name).isLifecycle);
  const reading = acting.filter((name) => onlyReads(contract, name));
  const writing = acting.filter((name) => isCommand(contract, name));
  const sides: Group[] = [
    { members: reading, access: "read" },
    { members: writing, access: "write" },
  ];
  if (sides.every(({ members }) => members.length > 1)) return sides;
  return acting.length > 1 ? [{ members: acting }] : [];
}

/** The topic of the members on both sides of one, or of all others in its paragraph. */
function topicAround(members: readonly Member[], member: Member, topics: readonly string[][]): string[] | undefined {
  const topicOf = (other: Member | undefined): string[] | undefined =>
    other && topics.find((topic) => topic.includes(other.name));
  const index = members.indexOf(member);
  const before = topicOf(members[index - 1]);
  if (before && before === topicOf(members[index + 1])) return before;
  let [first, last] = [index, index];
  const areClose = (at: number): boolean => {
    const [a, b] = members.slice(Math.max(at, 0), at + 2);
    return a !== undefined && b !== undefined && inOneParagraph(a, b);
  };
  while (areClose(first - 1)) first--;
  while (areClose(last)) last++;
  const near = members.slice(first, last + 1).map(topicOf);
  const found = near.filter((topic) => topic !== undefined);
  return found.length * 2 > near.length && found.every((topic) => topic === found[0]) ? found[0] : undefined;
}
