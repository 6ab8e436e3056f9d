import ts from "typescript";
import { groupBy, unique } from "../../basics/collections";
import { contractOf, type Contract } from "../../contracts/contracts";
import {
  classesImplementing,
  declarationsIn,
  ownDeclarations,
  type ImplementerNode,
} from "../../contracts/implementers";
import type { Model } from "../../program/model";
import type { Refusal } from "../../program/refusal";
import { ownStubsOf, type Stub } from "../../stubs/stubs";
import { implementersOf } from "../../support/all-implementers";
import {
  introducerOf,
  obstacleToDeleting,
  promiseObstacle,
  promisesTo,
  staysWhole,
  stubObstacle,
} from "./stub-obstacles";

/** A member that an implementer cannot give: it has a stub for it, or nothing at all. */
export interface Gap {
  readonly owner: ImplementerNode;
  readonly name: string;
  readonly stub?: Stub;
}

export function gapOf(stub: Stub): Gap {
  return { owner: stub.owner, name: stub.name, stub };
}

/** One member that a contract gives up. */
export interface Departure {
  readonly name: string;
  /** The contract that brings the member in. */
  readonly root: Contract;
  /** The gaps that close. Once the contract gives the member up, every stub of it goes that can. */
  readonly gaps: readonly Gap[];
  /** The stubs, and the signatures and abstract members that demanded them. */
  readonly deleted: ReadonlySet<ts.Declaration>;
}

export interface Departures {
  readonly departures: readonly Departure[];
  readonly staying: readonly (readonly [Gap, Refusal])[];
}

/** Decides, member by member, which of the wanted gaps can close. */
export function departuresFor(model: Model, wanted: readonly Gap[]): Departures {
  const staying: [Gap, Refusal][] = [];
  const possible = wanted.filter((gap) => {
    const obstacle = gap.stub ? obstacleToDeleting(model, gap.stub) : promiseObstacle(model, gap.owner, gap.name);
    if (obstacle) staying.push([gap, obstacle]);
    return !obstacle;
  });
  const byRoot = groupBy(possible, ({ owner, name }) => introducerOf(model, owner, name));
  const departures = [...byRoot].flatMap(([root, gaps]) =>
    root ? [...groupBy(gaps, ({ name }) => name)].map(([name, own]) => departureOf(model, root, name, own)) : [],
  );
  return { departures, staying };
}

function departureOf(model: Model, root: Contract, name: string, wanted: readonly Gap[]): Departure {
  const others = implementersOf(model, root)
    .filter(({ node }) => !wanted.some(({ owner }) => owner === node))
    .flatMap(({ node }) => ownStubsOf(model, node).find((stub) => stub.name === name) ?? [])
    .filter((stub) => !staysWhole(model, stub.owner) && !stubObstacle(model, stub));
  const gaps = [...new Map([...wanted, ...others.map(gapOf)].map((gap) => [gap.owner, gap])).values()];
  const stubs = gaps.flatMap(({ owner }) => ownDeclarations(owner, name));
  const heirs = gaps
    .flatMap(({ owner }) => (ts.isClassLike(owner) && contractOf(model, owner)) || [])
    .flatMap((contract) => classesImplementing(model, contract))
    .filter((heir) => declarationsIn(model, heir, name).every((member) => stubs.includes(member)));
  const promises = unique([...gaps.map(({ owner }) => owner), ...heirs])
    .flatMap((node) => promisesTo(model, node, name))
    .flatMap(([, declarations]) => declarations);
  return { name, root, gaps, deleted: new Set([...stubs, ...promises]) };
}
