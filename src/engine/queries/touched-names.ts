// What an edit can have changed, in the words in which answers note their dependencies.
import ts from "typescript";
import { bindingOf } from "../analysis/flow/flow";
import { mayHoldNote } from "../analysis/notes/note";
import { calleesThatDecide } from "../analysis/stubs/file-candidates";
import { logsUnsupported } from "../analysis/support/support";
import { closure } from "../basics/collections";
import { aspects } from "../reading/program/dependencies";
import { functionOf } from "../reading/program/symbols";
import {
  changedBodies,
  changedStatements,
  isInOneComment,
  type Difference,
  type Passage,
  type Stretch,
} from "../reading/syntax/difference";
import { indexOf } from "../reading/syntax/file-index";
import { isGenerated } from "../reading/syntax/generated";
import { accessName, displayName, isAccess, lastName } from "../reading/syntax/names";
import {
  callOf,
  contains,
  descendants,
  enclosingFunction,
  isSelf,
  isWritten,
  nodeAt,
  outermostRoutine,
  walk,
} from "../reading/syntax/nodes";

/** Undefined where an edit may change anything, as one to a declaration does. */
export function namesTouchedBy(difference: Difference): ReadonlySet<string> | undefined {
  const { before, after } = difference;
  if (before.start === before.end && after.start === after.end) return new Set();
  if (isGenerated(before.file) !== isGenerated(after.file) || [before, after].some(isNearDirective)) return undefined;
  const sides = isInOneComment(difference)
    ? [namesByComment(after)]
    : (changedStatements(difference) ?? changedBodies(difference))?.map(namesByPassage);
  return sides?.every((names) => names !== undefined)
    ? new Set([aspects.text(after.file.fileName), ...sides.flat()])
    : undefined;
}

/** Whether a support note, or a comment that may silence a finding, stands in a stretch, or between it and the code on either side. */
function isNearDirective({ file, start, end }: Stretch): boolean {
  const next = ts.forEachChild(nodeAt(file, end), (child) => (child.end > end ? child : undefined));
  const from = Math.min(next?.pos ?? start, file.text.lastIndexOf("\n", file.text.lastIndexOf("\n", start) - 1));
  const near = file.text.slice(Math.max(from, 0), Math.max(next?.getStart() ?? end, end));
  return near.includes("capabilities-") || mayHoldNote(near);
}

/** A comment can say that a stub must be overridden, or be the heading of some members. In JavaScript it can be a type. */
function namesByComment({ file, start }: Stretch): string[] | undefined {
  if (/\.[cm]?jsx?$/.test(file.fileName)) return undefined;
  const binding = nodeAt(file, start);
  const next = ts.forEachChild(binding, (child) => (child.end > start ? child : undefined));
  const type = indexOf(file).types.findLast((one) => contains(one, binding));
  const described = ts.isSourceFile(binding) ? [] : [enclosingFunction(binding) ?? type, next];
  return described.flatMap((node) => (node ? [aspects.body(displayName(node))] : []));
}

function namesByPassage({ list, statements }: Passage): string[] | undefined {
  const fn = enclosingFunction(list);
  const isSmall = fn !== undefined && hasLittleBeside(fn, statements);
  const isPlain = !isSmall && statements.every(goesOn);
  const hasFarReach = fn ? isSpecial(fn) : !isPlain || statements.some(isDeclarative);
  if (hasFarReach || statements.some(mayChangeAnything)) return undefined;

  // Where control may take another way, all that the function does is touched.
  const touched: readonly ts.Node[] = isPlain || !fn ? statements : [fn];
  const around = isPlain && !statements.some(mentionsThis) ? [] : functionsAround(list);
  const owners = fn ? around : statements.flatMap(variablesIn);
  const namesTypes = statements.some((statement) => descendants(statement, ts.isTypeReferenceNode).length > 0);
  return [
    ...owners.map((owner) => aspects.body(displayName(owner))),
    ...(isSmall || namesTypes ? [aspects.outline(list.getSourceFile().fileName)] : []),
    ...failuresAt(list, statements, isPlain).map(aspects.failing),
    ...(fn && (isPlain || fn.type) ? [] : [aspects.inferredTypes]),
    ...searchesAt(list, touched),
    ...touched.flatMap(namesSpelledIn),
    ...namesBehind(outermostRoutine(list) ?? list.getSourceFile(), touched),
  ];
}

/** One more statement can turn a noop, a guard or a flag into something else. */
function hasLittleBeside(fn: ts.Node, changed: readonly ts.Statement[]): boolean {
  let others = 0;
  walk(fn, (node) => {
    if (others >= 2 || changed.some((statement) => statement === node)) return false;
    others += Number(ts.isStatement(node) && !ts.isBlock(node) && node !== fn);
    return true;
  });
  return others < 2;
}

/** Whether control always goes on past a statement. */
function goesOn(statement: ts.Statement): boolean {
  let leaves = false;
  walk(statement, (node) => {
    leaves ||= ts.isThrowStatement(node) || ts.isReturnStatement(node) || ts.isBreakOrContinueStatement(node);
    return !leaves && !ts.isFunctionLike(node);
  });
  return !leaves && !ts.isFunctionDeclaration(statement);
}

function isDeclarative(statement: ts.Statement): boolean {
  return ts.isDeclarationStatement(statement) || ts.isImportDeclaration(statement);
}

/** Whether code declares something that the engine looks for in all files, and not by its name. */
function mayChangeAnything(code: ts.Node): boolean {
  const { types, guards, specifiers } = indexOf(code.getSourceFile());
  // A call of a namesake can make a wrapper of the method's class.
  const methods = functionsAround(code).map(displayName);
  return (
    descendants(code, isAccess).some((access) => methods.includes(accessName(access))) ||
    /\)\s*(:|=>)\s*(never|asserts)\b/.test(code.getText()) ||
    [...types, ...guards, ...specifiers].some((node) => contains(code, node))
  );
}

function isSpecial(fn: ts.SignatureDeclaration): boolean {
  return (fn.type !== undefined && ts.isTypePredicateNode(fn.type)) || logsUnsupported(bindingOf(fn) ?? fn);
}

function functionsAround(node: ts.Node): ts.Node[] {
  return closure([node], (inner) => [enclosingFunction(inner) ?? node]).slice(1);
}

/** The callees on which it depends whether the changed code, or a function around it, always fails. */
function failuresAt(list: ts.Node, statements: readonly ts.Statement[], isPlain: boolean): string[] {
  const fn = enclosingFunction(list);
  const isChanged = (routine: ts.Node): boolean =>
    statements.some((statement) => contains(statement, routine)) ||
    (!isPlain && fn !== undefined && contains(routine, fn));
  const calls = statements.flatMap((statement) => descendants(statement, ts.isExpressionStatement));
  return [...indexOf(list.getSourceFile()).routines.filter(isChanged), ...calls].flatMap(calleesThatDecide);
}

function searchesAt(list: ts.Node, touched: readonly ts.Node[]): string[] {
  const { refusers, assertedCalls } = indexOf(list.getSourceFile());
  const isTouched = (node: ts.Node): boolean => touched.some((code) => contains(code, node));
  return [
    ...([...refusers].some(isTouched) ? [aspects.refusers] : []),
    ...(assertedCalls.some(isTouched) ? [aspects.assertedCalls] : []),
  ];
}

function namesSpelledIn(code: ts.Node): string[] {
  const names = descendants(code, (node) => ts.isMemberName(node) || ts.isStringLiteralLike(node));
  const members = descendants(code, isAccess).flatMap((access) =>
    isWritten(access) ? [accessName(access), aspects.writes(accessName(access))] : [accessName(access)],
  );
  const routines = indexOf(code.getSourceFile()).routines.filter(
    (routine) => contains(code, routine) && (ts.isObjectLiteralElement(routine) || functionOf(routine)),
  );
  return [
    ...names.map(({ text }) => text),
    ...members,
    ...routines.map((routine) => aspects.body(displayName(routine))),
  ];
}

/** A mention of a value can change what is known of the members used on it, and on the values that it is made from. */
function namesBehind(scope: ts.Node, touched: readonly ts.Node[]): string[] {
  const declared = variablesIn(scope).map((one) => ({ one, own: valuesIn(one.name) }));
  const declaring = (name: string): ts.Node[] => declared.flatMap(({ one, own }) => (own.includes(name) ? [one] : []));
  const values = new Set(closure(touched.flatMap(valuesIn), (name) => declaring(name).flatMap(valuesIn)));
  const used = descendants(scope, isAccess).filter(({ expression }) =>
    valuesIn(expression).some((name) => values.has(name)),
  );
  return [
    ...[...values].map((name) => aspects.local(displayName(scope), name)),
    ...[...values].flatMap(declaring).flatMap((one) => descendants(one, isAccess).map(accessName)),
    ...used.map(accessName),
  ];
}

function variablesIn(code: ts.Node): (ts.ParameterDeclaration | ts.VariableDeclaration)[] {
  return descendants(code, (node) => ts.isParameter(node) || ts.isVariableDeclaration(node));
}

function mentionsThis(code: ts.Node): boolean {
  return descendants(code, isSelf).length > 0;
}

/** The variables that some code mentions, the fields as `this.field`, and `this` where it stands alone or is called on. */
function valuesIn(code: ts.Node): string[] {
  const variables = descendants(code, ts.isIdentifier).filter(
    (name) => !isAccess(name.parent) || lastName(name.parent) !== name,
  );
  const fields = descendants(code, isSelf).map(({ parent }) =>
    isAccess(parent) && !callOf(parent) ? `this.${accessName(parent)}` : "this",
  );
  return [...variables.map(({ text }) => text), ...fields];
}
