import ts from "typescript";
import { atomsOf, branchesTo, type Branch } from "../syntax/branches";
import { accessName, isAccess } from "../syntax/names";
import { isBinary, isThis, unwrap, walk } from "../syntax/nodes";
import { checkInPattern, checksIn, type Check } from "./checks";
import { failureOfStatement, isAssertion } from "./failures";
import { guardCall } from "./guards";
import { cached, type Model } from "./model";
import { constValue, declarationAt, isConst, propertyName, quickSymbol, symbolAt } from "./symbols";

/** The answer that a check is known to have given. */
export interface Answer {
  readonly check: Check;
  readonly yes: boolean;
  /** The test in the user's code: the check itself, or the call of the guard that holds it. */
  readonly at: ts.Node;
  /** The check is made outside the function that holds the use. */
  readonly outside: boolean;
}

/** What is known about a value at one place where it is mentioned. */
export interface Facts {
  readonly answers: readonly Answer[];
  /** Members that the compiler already knows to be there, from guards and `instanceof`. */
  readonly narrowed: ReadonlySet<string>;
  readonly branches: readonly Branch[];
  /** Earlier statements that pass the value to a function, which may check it and throw. */
  readonly passedTo: readonly ts.CallExpression[];
}

export const factsAt = cached((model, subject: ts.Expression): Facts => {
  const answers: Answer[] = [];
  const narrowed = new Set<string>();
  const assertions: ts.CallExpression[] = [];
  const branches = branchesTo(subject, {
    asserts(call) {
      if (call.arguments.some((argument) => isSameValue(model, argument, subject))) assertions.push(call);
      return isAssertion(model, call);
    },
    fails: (statement) => failureOfStatement(model, statement) !== undefined,
  });

  const learn = (atom: ts.Expression, truth: boolean, outside: boolean): void => {
    const declaration = ts.isIdentifier(atom) && declarationAt(model, atom);
    const bound =
      declaration && ts.isBindingElement(declaration) && isConst(declaration) && checkInPattern(declaration);
    for (const check of bound ? [bound] : checksIn(model, atom)) {
      if (isSameValue(model, check.subject, subject))
        answers.push({ check, yes: check.positive === truth, at: check.node, outside });
    }
    const mentions = ts.isCallExpression(atom) && mentionsValue(model, atom, subject);
    const called = mentions ? guardCall(model, atom) : undefined;
    if (called && isSameValue(model, called.subject, subject)) {
      const { grants, checks } = called.guard;
      if (truth) for (const member of grants) narrowed.add(member);
      if (truth || checks.length === 1)
        answers.push(...checks.map((check) => ({ check, yes: check.positive === truth, at: atom, outside })));
    }
    if (truth && isBinary(atom, ts.SyntaxKind.InstanceOfKeyword) && isSameValue(model, atom.left, subject)) {
      const constructor = quickSymbol(model, atom.right);
      const instance = constructor && model.checker.getDeclaredTypeOfSymbol(constructor);
      for (const property of instance?.getProperties() ?? []) narrowed.add(propertyName(model, property));
    }
  };

  for (const { test, truth, outside } of branches) {
    if (truth === undefined) continue;
    for (const [atom, value] of atomsOf(test, truth, (name) => constValue(model, name))) learn(atom, value, outside);
  }
  for (const call of assertions) if (guardCall(model, call)?.guard.predicate.assertsModifier) learn(call, true, false);
  return { answers, narrowed, branches, passedTo: assertions };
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
    const declaration = !found && depth < 2 && ts.isIdentifier(node) && declarationAt(model, node);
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
