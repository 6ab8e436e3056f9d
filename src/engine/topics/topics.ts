import ts from "typescript";
import { best, groupBy, unique } from "../basics/collections";
import { membersOf, type Contract } from "../contracts/contracts";
import type { Model } from "../program/model";
import { lastName } from "../syntax/names";
import { descendants } from "../syntax/nodes";
import { headingsOf } from "./sections";
import { declarationIn, ownMemberNames, reads, signatureOf, stemOfSpelled, termsOf, writes } from "./terms";

/** Something that two members have in common if they give the same text, such as the words of their stubs. */
export type Bond = (member: string) => string | undefined;

/**
 * Sorts members by what they are about. A section comment counts most, then the word that most of them share. A member
 * that shares no word goes with those that it has a bond with: the caller's, a parameter type, or being neighbours.
 */
export function topicsAmong(
  model: Model,
  contract: Contract,
  members: readonly string[],
  bonds: readonly Bond[] = [],
): string[][] {
  const headings = headingsOf(contract);
  const sections = [...groupBy(members, (name) => headings.get(name))];
  const titled = sections.filter(([title, names]) => title !== undefined && names.length > 1).map(([, names]) => names);
  const rest = members.filter((name) => !titled.some((names) => names.includes(name)));
  const topics = [...titled, ...bySharedWord(contract, rest)];
  const stemsOf = (name: string): readonly string[] => termsOf(contract, name).stems;
  joinLoners(topics, (loner, other) => stemsOf(loner).length === 1 && stemsOf(other).includes(stemsOf(loner).join()));
  for (const bond of [...bonds, (name: string) => parameterTypeOf(contract, name, members)])
    joinLoners(topics, (loner, other) => bond(loner) !== undefined && bond(loner) === bond(other));
  const order = [...membersOf(model, contract).keys()];
  joinLoners(topics, (loner, other) => areOnePair(contract, order, loner, other));
  return topics.map((topic) => members.filter((name) => topic.includes(name)));
}

/** Takes the members with the commonest word, and again from the rest. Chains of shared words would join everything. */
function bySharedWord(contract: Contract, members: readonly string[]): string[][] {
  const topics: string[][] = [];
  const isVerbOf = (name: string, stem: string): boolean =>
    !termsOf(contract, name).nouns.map(stemOfSpelled).includes(stem);
  for (let rest = members; rest.length > 0;) {
    const uses = rest.flatMap((name) => termsOf(contract, name).stems.map((stem) => ({ stem, name })));
    // A noun says more than a verb: `validateUser` goes with `createUser`, and not with `validateOrder`.
    const found = best(groupBy(uses, ({ stem }) => stem).values(), (same) =>
      same.length < 2 ? 0 : same.length + (same.every(({ name, stem }) => isVerbOf(name, stem)) ? 0 : members.length),
    );
    if (!found || found.length < 2) return [...topics, ...rest.map((name) => [name])];
    const topic = found.map(({ name }) => name);
    topics.push(topic);
    rest = rest.filter((name) => !topic.includes(name));
  }
  return topics;
}

function joinLoners(topics: string[][], belongsWith: (loner: string, other: string) => boolean): void {
  for (const topic of [...topics]) {
    const [loner, second] = topic;
    if (loner === undefined || second !== undefined) continue;
    const [home, rival] = topics.filter((other) => other !== topic && other.some((name) => belongsWith(loner, name)));
    // A bond with several topics that have words of their own decides nothing.
    if (home && !(rival && rival.length > 1 && home.length > 1))
      home.push(...topics.splice(topics.indexOf(topic), 1).flat());
  }
}

/** The named type of a member's first parameter, where only some of `members` take that, and nothing else does. */
function parameterTypeOf(contract: Contract, name: string, members: readonly string[]): string | undefined {
  const typeOf = (member: string): string | undefined => {
    const declaration = declarationIn(contract, member);
    const type = declaration && signatureOf(declaration)?.parameters[0]?.type;
    const [reference] = type ? descendants(type, ts.isTypeReferenceNode) : [];
    return reference && !reference.typeArguments ? lastName(reference.typeName)?.text : undefined;
  };
  const own = typeOf(name);
  const all = own && own.length > 1 ? ownMemberNames(contract) : [];
  const takers = all.filter((member) => typeOf(member) === own);
  return takers.length * 2 < all.length && takers.every((member) => members.includes(member)) ? own : undefined;
}

/** Whether two neighbours are bare verbs of one kind, as `pause` and `resume` are, or one is made from the other. */
function areOnePair(contract: Contract, order: readonly string[], a: string, b: string): boolean {
  const [first, second] = [termsOf(contract, a), termsOf(contract, b)];
  const [short = "", long = ""] = [first, second].map(({ stems }) => stems.join()).sort((x, y) => x.length - y.length);
  if (short.length > 3 && long.endsWith(short)) return true;
  const areBare = [first, second].every(({ verb, nouns }) => verb !== undefined && nouns.length === 0);
  const areOpposed = (reads(first) && writes(second)) || (writes(first) && reads(second));
  const areAlike = (writes(first) && writes(second)) || (reads(first) && reads(second));
  return areBare && !areOpposed && (areAlike || Math.abs(order.indexOf(a) - order.indexOf(b)) === 1);
}

/** The stems that more than half of some members have. */
export function stemsSharedBy(contract: Contract, members: readonly string[]): string[] {
  const all = members.flatMap((name) => termsOf(contract, name).stems);
  return unique(all).filter((stem) => all.filter((other) => other === stem).length * 2 > members.length);
}

/** Whether one set of members is about what another is, or about a part of it: tables, and the comments of tables. */
export function shareTopic(contract: Contract, a: readonly string[], b: readonly string[]): boolean {
  const [short = [], long = []] = [a, b]
    .map((members) => stemsSharedBy(contract, members))
    .sort((x, y) => x.length - y.length);
  return short.length > 0 && short.every((stem) => long.includes(stem));
}
