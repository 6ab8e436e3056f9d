import ts from "typescript";
import { groupBy, unique } from "../basics/collections";
import { clientsOf } from "../contracts/clients";
import { contractOf, subclassesOf } from "../contracts/contracts";
import { implementerOf, type ImplementerNode } from "../contracts/implementers";
import { cachedOnce, type Model } from "../program/model";
import { ownStubsOf, stubOf, type Stub } from "../stubs/stubs";
import { projectStubs } from "../support/clues";
import { supportOf } from "../support/support";
import { isAccess } from "../syntax/names";
import { callOf, isWritten } from "../syntax/nodes";
import { isCertain } from "./certainty";
import { stepsOf, stepsOfExpression } from "./flow";
import { creationsOf, stepsAlong, trailsFrom, type Trail } from "./reach";
import type { Step } from "./steps";

/** A value that is sure to reach its own stub. */
export interface Crash {
  readonly implementer: ImplementerNode;
  readonly stub: Stub;
  /** Where the wrong value enters: the first argument that it is passed as, or else the use itself. */
  readonly entry: Step;
  /** From the entry to the use. */
  readonly path: readonly Step[];
}

export const crashesByFile = cachedOnce((model): ReadonlyMap<ts.SourceFile, Crash[]> => {
  const owners = unique(projectStubs(model).map(({ owner }) => owner));
  const implementers = unique(owners.flatMap((owner) => [owner, ...subclassNodes(model, owner)]));
  const crashes = implementers
    .filter((node) => !implementerOf(model, node).abstract)
    .flatMap((node) => crashesOf(model, node));
  const firsts = [...groupBy(crashes, ({ entry }) => entry.node).values()].flatMap((same) => same.slice(0, 1));
  return groupBy(firsts, ({ entry }) => entry.node.getSourceFile());
});

function subclassNodes(model: Model, node: ImplementerNode): ImplementerNode[] {
  const contract = ts.isClassLike(node) && contractOf(model, node);
  return (contract ? subclassesOf(model, contract) : []).map(({ declaration }) => declaration).filter(ts.isClassLike);
}

function crashesOf(model: Model, implementer: ImplementerNode): Crash[] {
  const made = creationsOf(model, implementer).flatMap((node) => stepsOfExpression(model, node));
  const isEntry = ({ step }: Trail): boolean => step.kind === "flow" && step.call !== undefined;
  const passes = (trail: Trail): boolean => isCertain(model, implementer, trail);
  // Each argument is followed on its own, so that two calls of one function are two findings.
  const outer = trailsFrom(
    model,
    [...made, ...stepsOfDeclared(model, implementer)],
    (trail) => !(trail.from && isEntry(trail.from)) && passes(trail),
  );
  const inner = outer.filter(isEntry).flatMap(({ step }) => trailsFrom(model, [step], passes));

  return [...outer, ...inner].flatMap((trail) => {
    const stub = stubHitBy(model, implementer, trail.step);
    if (!stub) return [];
    const steps = stepsAlong(trail);
    const cameBack = (entry: Step): boolean =>
      entry.kind === "flow" && steps.some((step) => step.kind === "flow" && step.to === entry.to.parent);
    const index = steps.findIndex((step) => isEntry({ step }) && !cameBack(step));
    const path = steps.slice(index);
    const [entry] = path;
    return entry ? [{ implementer, stub, entry, path }] : [];
  });
}

/** A value declared as a class with no subclass that mends it is that class, wherever it was made. */
function stepsOfDeclared(model: Model, implementer: ImplementerNode): Step[] {
  const contract =
    ts.isClassLike(implementer) && subclassNodes(model, implementer).length === 0 && contractOf(model, implementer);
  const isFinal = ownStubsOf(model, implementer).every(({ kind }) => kind === "unsupported" || kind === "todo");
  const parameters =
    contract && isFinal
      ? clientsOf(model, contract).filter(({ slot, parts }) => ts.isParameter(slot) && parts.length === 1)
      : [];
  return parameters.flatMap(({ slot, shape }) => stepsOf(model, slot, shape));
}

function stubHitBy(model: Model, implementer: ImplementerNode, step: Step): Stub | undefined {
  if (step.kind !== "use") return undefined;
  const { stub } = supportOf(model, implementer, step.member);
  if (!stub) return undefined;
  const { node } = step;
  const runs = ts.isGetAccessor(stub.declaration)
    ? !ts.isBinaryExpression(node) && !(isAccess(node) && isWritten(node))
    : !ts.isSetAccessor(stub.declaration) && isAccess(node) && callOf(node);
  const inStub = ts.findAncestor(
    node,
    (outer) => (ts.isClassElement(outer) || ts.isObjectLiteralElement(outer)) && stubOf(model, outer) !== undefined,
  );
  return runs && !inStub ? stub : undefined;
}
