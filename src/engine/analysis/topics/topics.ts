import { best, groupBy, unique } from "../../basics/collections";
import type { Contract } from "../../reading/contracts/contracts";
import { stemOfSpelled, termsOf } from "./terms";

/**
 * Sorts members by what they are about. It takes those with the commonest word, and again from the rest, since chains
 * of shared words would join everything.
 */
export function topicsAmong(contract: Contract, members: readonly string[]): string[][] {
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
