import ts from "typescript";
import { groupBy, unique } from "../../basics/collections";
import { clientsOf, type Client } from "../../reading/contracts/clients";
import { contractOf, isContractDeclaration, membersOf, subclassesOf } from "../../reading/contracts/contracts";
import {
  classesImplementing,
  contractsFulfilledBy,
  implementerOf,
  type ImplementerNode,
} from "../../reading/contracts/implementers";
import { aspects } from "../../reading/program/dependencies";
import { kept } from "../../reading/program/kept";
import { cached, type Model } from "../../reading/program/model";
import { hasPlatformTwin } from "../../reading/program/platform-twins";
import { writesTo } from "../../reading/program/references";
import { declarationOf, functionOf, initializerOf } from "../../reading/program/symbols";
import { indexOf } from "../../reading/syntax/file-index";
import { displayName, isAccess, lastName } from "../../reading/syntax/names";
import { callOf, hasBody, isWritten, returnedExpressions, unwrap } from "../../reading/syntax/nodes";
import { branchesTo } from "../flags/known-at-use";
import { ownStubsOf, stubOf, type Stub } from "../stubs/stubs";
import { projectStubs } from "../support/clues";
import { isTypedInWriting, literalsLike } from "../support/literals";
import { supportOf } from "../support/support";
import { mayHaveUnseenSubclasses } from "../support/templates";
import { isCertain } from "./certainty";
import { stepsOf, stepsOfExpression } from "./flow";
import { creationsOf, stepsAlong, trailsFrom, type Trail } from "./reach";
import type { FlowStep, Use } from "./steps";

/** A value that is sure to reach its own stub, or a call of an optional method that it lacks. */
export interface Crash {
  readonly implementer: ImplementerNode;
  readonly member: string;
  /** Undefined where the member is absent. */
  readonly stub: Stub | undefined;
  /** Where the wrong value enters: the first argument that it is passed as, or else the use itself. */
  readonly entry: FlowStep;
  /** From the entry to the use. */
  readonly path: readonly FlowStep[];
}

export const crashesByFile = cached((model): ReadonlyMap<ts.SourceFile, Crash[]> => {
  const owners = unique(projectStubs(model).map(({ owner }) => owner));
  const stubbing = owners.flatMap((owner) => [owner, ...subclassNodes(model, owner)]);
  const crashes = unique([...stubbing, ...lackingAssertedMethods(model)])
    .filter((node) => !implementerOf(model, node).abstract)
    .flatMap((node) => crashesOf(model, node));
  const firsts = [...groupBy(crashes, ({ entry }) => entry.node).values()].flatMap((same) => same.slice(0, 1));
  return groupBy(firsts, ({ entry }) => entry.node.getSourceFile());
});

/** The crash whose entry holds a node. */
export function crashAround(model: Model, node: ts.Node): Crash | undefined {
  if (!ts.findAncestor(node, ts.isExpression)) return undefined;
  const crashes = crashesByFile(model).get(node.getSourceFile()) ?? [];
  const container = ts.findAncestor(node, (outer) => crashes.some(({ entry }) => entry.node === outer));
  return crashes.find(({ entry }) => entry.node === container);
}

/** The implementers that lack an optional method which is called as `value.method!()`, with no test on the way. */
const lackingAssertedMethods = kept((model): ImplementerNode[] => {
  model.note(aspects.assertedCalls);
  const calls = model.files.flatMap((file) => (model.isInTest(file) ? [] : indexOf(file).assertedCalls));
  const isUntested = (access: ts.Node): boolean => branchesTo(model, access).length === 0;
  return calls.filter(isUntested).flatMap((access) => {
    const owner = ts.findAncestor(declarationOf(model, access), isContractDeclaration);
    const contract = owner && model.owns(owner) && contractOf(model, owner);
    if (!contract || !membersOf(model, contract).get(access.name.text)?.optional) return [];
    const literals = literalsLike(model, contract).filter(
      (literal) => isTypedInWriting(model, literal) && contractsFulfilledBy(model, literal).includes(contract),
    );
    const nodes = [...classesImplementing(model, contract), ...literals].filter((node) => !model.isInTest(node));
    return nodes.filter((node) => supportOf(model, node, access.name.text).level === "absent");
  });
});

function subclassNodes(model: Model, node: ImplementerNode): ImplementerNode[] {
  const type = ts.isIdentifier(node) ? node.parent : node;
  const contract = ts.isClassLike(type) && contractOf(model, type);
  const classes = (contract ? subclassesOf(model, contract) : []).map(({ declaration }) => declaration);
  return classes
    .filter(ts.isClassLike)
    .flatMap((one): ImplementerNode | [] => (type === node ? one : (one.name ?? [])));
}

const crashesOf = kept((model, implementer: ImplementerNode): Crash[] => {
  const made = creationsOf(model, implementer).flatMap((node) => stepsOfExpression(model, node));
  const isEntry = ({ step }: Trail): boolean => step.kind === "flow" && step.call !== undefined;
  const matters = (step: FlowStep): boolean =>
    step.kind === "flow" || (step.kind === "use" && failsAt(model, implementer, step));
  const passes = (trail: Trail): boolean => matters(trail.step) && isCertain(model, implementer, trail);
  // Each argument is followed on its own, so that two calls of one function are two findings.
  const outer = trailsFrom(
    model,
    [...made, ...stepsOfDeclared(model, implementer)],
    (trail) => !(trail.from && isEntry(trail.from)) && passes(trail),
  );
  const inner = outer.filter(isEntry).flatMap(({ step }) => trailsFrom(model, [step], passes));

  return [...outer, ...inner].flatMap((trail) => {
    const use = trail.step;
    if (use.kind !== "use") return [];
    const { stub } = supportOf(model, implementer, use.member);
    const steps = stepsAlong(trail);
    const cameBack = (entry: FlowStep): boolean =>
      entry.kind === "flow" && steps.some((step) => step.kind === "flow" && step.to === entry.to.parent);
    const index = steps.findIndex((step) => isEntry({ step }) && !cameBack(step));
    const path = steps.slice(index);
    const [entry] = path;
    const files = [implementer, stub?.owner ?? implementer, ...steps.map(({ node }) => node)].map((node) =>
      node.getSourceFile(),
    );
    const mayBeSwapped = files.some((file) => file !== entry?.node.getSourceFile() && hasPlatformTwin(model, file));
    return entry && !mayBeSwapped ? [{ implementer, member: use.member, stub, entry, path }] : [];
  });
});

/** A value declared as a class with no subclass that fixes it is that class, wherever it was made. */
function stepsOfDeclared(model: Model, implementer: ImplementerNode): FlowStep[] {
  const contract =
    ts.isClassLike(implementer) && subclassNodes(model, implementer).length === 0 && contractOf(model, implementer);
  const isFinal =
    contract &&
    ownStubsOf(model, implementer).every(({ kind }) => kind === "unsupported") &&
    !mayHaveUnseenSubclasses(model, implementer);
  const clients = isFinal ? clientsOf(model, contract) : [];
  return clients
    .filter((client) => client.parts.length === 1 && !isGivenAnotherClass(client, implementer))
    .flatMap(({ slot, shape }) => stepsOf(model, slot, shape));
}

/** Types are structural, so a slot that is declared as one class may be given a look-alike. */
function isGivenAnotherClass({ slot }: Client, implementer: ImplementerNode): boolean {
  const values = hasBody(slot) ? returnedExpressions(slot).map(unwrap) : [initializerOf(slot) ?? []].flat();
  return values.some(
    (value) =>
      ts.isObjectLiteralExpression(value) ||
      (ts.isNewExpression(value) && lastName(value.expression)?.text !== displayName(implementer)),
  );
}

function failsAt(model: Model, implementer: ImplementerNode, { member, node }: Use): boolean {
  const { stub, level } = supportOf(model, implementer, member);
  const call = isAccess(node) ? callOf(node) : undefined;
  const fails = !stub
    ? level === "absent" && call && !call.questionDotToken && ts.isNonNullExpression(node.parent)
    : ts.isGetAccessor(stub.declaration)
      ? !ts.isBinaryExpression(node) && !(isAccess(node) && isWritten(node))
      : !ts.isSetAccessor(stub.declaration) && call;
  // A generator fails where it is iterated, which may be far from its call.
  const isLazy = stub && functionOf(stub.declaration)?.asteriskToken && !(call && ts.isForOfStatement(call.parent));
  return !!fails && !isLazy && !isInStub(model, node) && !mayBeAssigned(model, implementer, member);
}

function isInStub(model: Model, node: ts.Node): boolean {
  const isStub = (outer: ts.Node): boolean =>
    (ts.isClassElement(outer) || ts.isObjectLiteralElement(outer)) && stubOf(model, outer) !== undefined;
  return ts.findAncestor(node, isStub) !== undefined;
}

/** An assignment through a contract's type could reach any of its implementers. */
function mayBeAssigned(model: Model, implementer: ImplementerNode, member: string): boolean {
  const { declaration } = supportOf(model, implementer, member);
  if (declaration && ts.isAccessor(declaration)) return false;
  return contractsFulfilledBy(model, implementer)
    .flatMap((contract) => membersOf(model, contract).get(member)?.declarations ?? [])
    .concat(declaration ?? [])
    .some((one) => writesTo(model, one).some((write) => !model.isInTest(write)));
}
