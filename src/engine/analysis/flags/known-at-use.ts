import ts from "typescript";
import { Dependencies } from "../../reading/program/dependencies";
import { cached, type Model } from "../../reading/program/model";
import {
  constValue,
  declarationAt,
  functionOfSymbol,
  isConst,
  propertyName,
  quickSymbol,
  symbolAt,
} from "../../reading/program/symbols";
import { atomsOf, Branches, type Branch } from "../../reading/syntax/branches";
import { isFilter, testOf, type Filter } from "../../reading/syntax/filters";
import { accessName, isAccess, lastName } from "../../reading/syntax/names";
import { isBinary, isThis, unwrap, walk } from "../../reading/syntax/nodes";
import { failureOfStatement, isAssertion } from "../stubs/failures";
import { checksOfHelper } from "./check-helpers";
import { checkInPattern, checksIn, comparedWith, oppositesOf, type Check } from "./checks";
import { guardCall, guardOf } from "./guards";

/** The answer that a check is known to have given. */
export interface Answer {
  readonly check: Check;
  readonly yes: boolean;
  /** The test in the user's code: the check itself, the call of the guard or helper that holds it, or a `case`. */
  readonly at: ts.Node;
}

/** What is known about a value at one place where it is mentioned. */
export interface Known {
  readonly answers: readonly Answer[];
  /** Members that the compiler already knows to be there, from guards and `instanceof`. */
  readonly narrowed: ReadonlySet<string>;
  /** Earlier statements that pass the value to a function, which may check it and throw. */
  readonly passedTo: readonly ts.CallExpression[];
}

const nothing: Known = { answers: [], narrowed: new Set(), passedTo: [] };

const branchTable = cached((model) => ({
  dependencies: new Dependencies(),
  branches: new Branches({
    asserts: (call) => isAssertion(model, call),
    fails: (statement) => failureOfStatement(model, statement) !== undefined,
  }),
}));

function lastBranchTo(model: Model, node: ts.Node): Branch | undefined {
  const { dependencies, branches } = branchTable(model);
  return model.noteInto(dependencies, () => branches.to(node));
}

/** The tests on the way to a node, innermost first. */
export function branchesTo(model: Model, node: ts.Node): Branch[] {
  const branches: Branch[] = [];
  for (let branch = lastBranchTo(model, node); branch; branch = branch.previous)
    if (!branch.isCall && !branch.clause) branches.push(branch);
  return branches;
}

/** What is known after each branch, for each value: by the symbol that its path starts from, and that path's text. */
const knownAfter = cached<[ts.Symbol | undefined, string], { known: Map<Branch, Known>; dependencies: Dependencies }>(
  () => ({
    known: new Map<Branch, Known>(),
    dependencies: new Dependencies(),
  }),
);

export const knownAt = cached((model, subject: ts.Expression): Known => {
  const filtered = isFilter(subject) ? knownBehind(model, subject) : nothing;
  const last = lastBranchTo(model, subject);
  if (!last || filtered !== nothing) return filtered;
  let start = unwrap(subject);
  while (isAccess(start) || ts.isCallExpression(start)) start = unwrap(start.expression);
  const { known, dependencies } = knownAfter(
    model,
    ts.isIdentifier(start) ? symbolAt(model, start) : undefined,
    subject.getText(),
  );
  const unseen: Branch[] = [];
  let seen: Branch | undefined = last;
  for (; seen && !known.has(seen); seen = seen.previous) unseen.push(seen);
  let learned = (seen && known.get(seen)) ?? nothing;
  model.noteInto(dependencies, () => {
    for (const branch of unseen.reverse()) known.set(branch, (learned = learn(model, learned, branch, subject)));
  });
  return learned;
});

/** What is known about the elements that a filter lets through. */
function knownBehind(model: Model, filter: Filter): Known {
  const written = testOf(filter);
  if (written) {
    const atoms = atomsOf(written.test, true, () => undefined);
    const answers = atoms.flatMap(([atom, truth]) => inferFromAtom(model, atom, truth, written.element).answers);
    return answers.length > 0 ? { ...nothing, answers } : nothing;
  }
  const [test] = filter.arguments;
  const fn = test && functionOfSymbol(quickSymbol(model, test));
  const guard = fn && guardOf(model, fn);
  if (!test || !guard) return nothing;
  return {
    ...nothing,
    answers: guard.checks.map((check) => ({ check, yes: check.positive, at: test })),
    narrowed: guard.grants,
  };
}

interface Inference {
  readonly answers: Answer[];
  readonly narrowed: string[];
}

function learn(model: Model, before: Known, branch: Branch, subject: ts.Expression): Known {
  const { test, truth, isCall, clause } = branch;
  const call = isCall && (test as ts.CallExpression);
  if (truth === undefined || (call && !call.arguments.some((argument) => isSameValue(model, argument, subject))))
    return before;
  const inferences =
    call && !guardCall(model, call)?.guard.predicate.assertsModifier
      ? [inferFromHelper(model, call, undefined, subject)]
      : clause
        ? inferFromCase(model, clause, truth, subject)
        : inferFromTest(model, test, truth, subject);
  const [answers, narrowed] = [
    inferences.flatMap((inference) => inference.answers),
    inferences.flatMap((inference) => inference.narrowed),
  ];
  if (!call && answers.length + narrowed.length === 0) return before;
  return {
    answers: [...answers, ...before.answers],
    narrowed: new Set([...before.narrowed, ...narrowed]),
    passedTo: call ? [...before.passedTo, call] : before.passedTo,
  };
}

function inferFromTest(model: Model, test: ts.Expression, truth: boolean, subject: ts.Expression): Inference[] {
  return atomsOf(test, truth, (name) => constValue(model, name)).map(([atom, value]) =>
    inferFromAtom(model, atom, value, subject),
  );
}

/** What it says about a value that a `switch` did or did not take a `case`. */
function inferFromCase(model: Model, clause: ts.CaseClause, truth: boolean, subject: ts.Expression): Inference[] {
  const test = unwrap(clause.parent.parent.expression);
  if (test.kind === ts.SyntaxKind.TrueKeyword) return inferFromTest(model, clause.expression, truth, subject);
  const answers = checksAt(model, (ts.isIdentifier(test) && constValue(model, test)) || test)
    .filter((check) => isSameValue(model, check.subject, subject))
    .flatMap((check) => comparedWith(model, check, clause.expression) ?? [])
    .flatMap((check) => answersOf(model, check, truth, clause));
  return [{ answers, narrowed: [] }];
}

/** What a helper's result says about its argument; with no `truth`, what follows from its not having thrown. */
function inferFromHelper(
  model: Model,
  call: ts.CallExpression,
  truth: boolean | undefined,
  subject: ts.Expression,
): Inference {
  const index = call.arguments.findIndex((argument) => isSameValue(model, argument, subject));
  const known = index < 0 ? [] : checksOfHelper(model, call, index, truth);
  return { answers: known.flatMap((check) => answersOf(model, check, true, call)), narrowed: [] };
}

function answersOf(model: Model, check: Check, truth: boolean, at: ts.Node): Answer[] {
  return [check, ...oppositesOf(model, check)].map((one) => ({ check: one, yes: one.positive === truth, at }));
}

/** What the outcome of one simple test says about a value. */
function inferFromAtom(model: Model, atom: ts.Expression, truth: boolean, subject: ts.Expression): Inference {
  const called = ts.isCallExpression(atom) && mentionsValue(model, atom, subject) ? guardCall(model, atom) : undefined;
  if (called && isSameValue(model, called.subject, subject)) {
    const { grants, checks } = called.guard;
    const answers =
      truth || checks.length === 1 ? checks.map((check) => ({ check, yes: check.positive === truth, at: atom })) : [];
    return { answers, narrowed: truth ? [...grants] : [] };
  }
  if (truth && isBinary(atom, ts.SyntaxKind.InstanceOfKeyword) && isSameValue(model, atom.left, subject)) {
    const constructor = quickSymbol(model, atom.right);
    const properties = constructor ? model.checker.getDeclaredTypeOfSymbol(constructor).getProperties() : [];
    return { answers: [], narrowed: properties.map((property) => propertyName(model, property)) };
  }
  const answers = checksAt(model, atom)
    .filter((check) => isSameValue(model, check.subject, subject))
    .flatMap((check) => answersOf(model, check, truth, check.node));
  const call = ts.isAwaitExpression(atom) ? unwrap(atom.expression) : atom;
  return answers.length === 0 && ts.isCallExpression(call)
    ? inferFromHelper(model, call, truth, subject)
    : { answers, narrowed: [] };
}

const checksAt = cached((model, atom: ts.Expression): Check[] => {
  const declaration = ts.isIdentifier(atom) && declarationAt(model, atom);
  const bound = declaration && ts.isBindingElement(declaration) && isConst(declaration) && checkInPattern(declaration);
  return bound ? [bound] : checksIn(model, atom);
});

/** Whether two expressions name the same variable, or the same path of properties from one. */
export function isSameValue(model: Model, first: ts.Expression, second: ts.Expression): boolean {
  const [a, b] = [unwrap(first), unwrap(second)];
  if (isAccess(a) && isAccess(b))
    return accessName(a) === accessName(b) && isSameValue(model, a.expression, b.expression);
  if (ts.isIdentifier(a) && ts.isIdentifier(b)) return a.text === b.text && symbolAt(model, a) === symbolAt(model, b);
  if (ts.isCallExpression(a) && ts.isCallExpression(b)) return a.getText() === b.getText();
  return isThis(a) && isThis(b);
}

/** Whether a test looks at a value in any way, itself or through the constants that it names. */
export function mentionsValue(model: Model, test: ts.Expression, subject: ts.Expression, depth = 0): boolean {
  let found = false;
  walk(test, (node) => {
    found ||= ts.isExpression(node) && isSameValue(model, node, subject);
    const declaration =
      !found && depth < 2 && ts.isIdentifier(node) && lastName(node.parent) !== node && declarationAt(model, node);
    const variable =
      declaration && ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
    if (
      variable &&
      ts.isVariableDeclaration(variable) &&
      variable.initializer &&
      !ts.isFunctionLike(variable.initializer)
    ) {
      found = mentionsValue(model, variable.initializer, subject, depth + 1);
    }
    return !found;
  });
  return found;
}
