// The ways in which an edit may change JavaScript.
import ts from "typescript";
import { stubOf } from "../../analysis/stubs/stubs";
import { isNoop } from "../../analysis/support/support";
import { displayName, memberName } from "../../reading/syntax/names";
import { descendants, walk } from "../../reading/syntax/nodes";
import type { Script } from "./script";
import { identifiersIn, nameOf, nodesIn, treesIn, type Tree, type TreeDifference } from "./trees";

/** A kind of difference that a refactoring declares. With none, the JavaScript stays as it is. */
export type ScriptChange =
  /** A stub or a noop goes, with the declarations that only it used. */
  | "stubs"
  /** A function is declared, exported or imported. */
  | "functions"
  /** `value` becomes `asStapler(value)`, in place or by way of a constant. */
  | "conversions"
  /** A guard or conversion counts as one by its declaration alone, and its package may be loaded for it. */
  | "package helpers"
  /** Statements go under a guard, or the guard takes the place of a test for a member. */
  | "branches"
  /** A check becomes a call of a guard that asks the same. */
  | "guards"
  /** A constant becomes another: a literal, or a name for one. */
  | "answers"
  /** A call is made optional, gets a check in front, or goes with its statement, whose other calls may stay. */
  | "skips"
  /** A test goes. */
  | "tests"
  /** A member comes, goes or is replaced, with the statement that sets it. */
  | "members"
  /** A method becomes a function, in its declaration and in its calls. */
  | "calls";

export interface Versions {
  readonly before: Script | undefined;
  readonly after: Script;
  readonly trees: readonly [Tree, Tree];
}

export function isAllowedAlone(
  versions: Versions,
  difference: TreeDifference,
  allowed: readonly ScriptChange[],
): boolean {
  const { before, after } = difference;
  const [gone, come] = [after ? undefined : before, before ? undefined : after];
  const tests: Partial<Record<ScriptChange, () => boolean | undefined>> = {
    stubs: () => gone && (isStub(versions, gone.node) || isLeftover(versions, gone)),
    functions: () => (come ? ts.isFunctionDeclaration(come.node) : isNewlyExported(difference)),
    answers: () => [before, after].every((tree) => tree && isConstant(tree.node)),
    skips: () => gone && ts.isExpressionStatement(gone.node),
    tests: () => gone && isTest(versions, gone.node),
    members: () => isInMember(versions, difference) || (gone && isLeftover(versions, gone)),
    calls: () => gone && !ts.isExpression(gone.node) && isUnused(versions, gone),
  };
  return allowed.some((change) => tests[change]?.());
}

function isConstant(node: ts.Node): boolean {
  return ts.isLiteralExpression(node) || ts.isIdentifier(node) || /^(true|false)$/.test(node.getText());
}

function isMember(node: ts.Node): node is ts.ClassElement | ts.ObjectLiteralElement {
  return ts.isClassElement(node) || ts.isObjectLiteralElement(node);
}

/** Asks the analysis, so a member that it wrongly takes for a stub passes here too. Only running the code shows that. */
function isStub({ before }: Versions, node: ts.Node): boolean {
  const isTwin = (member: ts.Declaration): boolean =>
    memberName(member) === memberName(node) &&
    (!ts.isClassDeclaration(member.parent) ||
      displayName(member.parent) === displayName(node.parent) ||
      !member.parent.name);
  const twins = before && isMember(node) ? descendants(before.source, isMember).filter(isTwin) : [];
  return twins.some((member) => before && (stubOf(before.model, member) ?? isNoop(member)));
}

/** A private member or a top-level declaration that nothing names any more, and that does nothing as it is declared. */
function isLeftover(versions: Versions, tree: Tree): boolean {
  const { node } = tree;
  if (!(ts.isClassElement(node) || ts.isSourceFile(node.parent)) || !isUnused(versions, tree)) return false;
  const isPrivate = (one: ts.ClassElement): boolean =>
    memberName(one) === nameOf(tree) && (ts.getCombinedModifierFlags(one) & ts.ModifierFlags.Private) !== 0;
  const source = versions.before?.source;
  const isHidden = ts.isClassElement(node)
    ? nameOf(tree)?.startsWith("#") || (source && descendants(source, ts.isClassElement).some(isPrivate))
    : !(ts.getCombinedModifierFlags(node as ts.Declaration) & ts.ModifierFlags.Export);
  let runs = false;
  walk(node, (inner) => {
    runs ||= ts.isClassStaticBlockDeclaration(inner) || ts.isAwaitExpression(inner) || ts.isDecorator(inner);
    return !ts.isFunctionLike(inner);
  });
  return Boolean(isHidden) && !runs;
}

function isUnused({ trees }: Versions, tree: Tree): boolean {
  const name = nameOf(tree);
  // Another class of the file may have a member of the same name.
  const owner = ts.isClassElement(tree.node) ? displayName(tree.node.parent) : undefined;
  const scope = treesIn(trees[1]).find(({ node }) => ts.isClassLike(node) && displayName(node) === owner) ?? trees[1];
  return name !== undefined && !identifiersIn(scope).includes(name);
}

function isNewlyExported({ before, after }: TreeDifference): boolean {
  const [modifiers, ...rest] = after?.children ?? [];
  const isExport = modifiers?.children.length === 1 && modifiers.children[0]?.node.kind === ts.SyntaxKind.ExportKeyword;
  return (
    isExport &&
    before?.label === after?.label &&
    rest.map(({ id }) => id).join() === before?.children.map(({ id }) => id).join()
  );
}

function isTest({ before }: Versions, node: ts.Node): boolean {
  const call = ts.isExpressionStatement(node) && ts.isCallExpression(node.expression) ? node.expression : undefined;
  return (
    before !== undefined && before.model.isInTest(before.source) && call?.arguments.some(ts.isFunctionLike) === true
  );
}

function isInMember(versions: Versions, { before, after, scope: [{ node: fn }] }: TreeDifference): boolean {
  const changed = [before, after].flatMap((tree) => tree?.node ?? []);
  const setsField = (node: ts.Node): boolean => ts.isStatement(node) && ts.isConstructorDeclaration(fn);
  const member = ts.isFunctionLike(fn) && ts.findAncestor(fn, isMember);
  return changed.every(isMember) || (!before && changed.every(setsField)) || (!!member && isStub(versions, member));
}

/** Whether a function's changes only add guard calls, and remove only the names that those guards read. */
export function isNarrowing({ after }: Versions, group: readonly TreeDifference[]): boolean {
  const [old, now] = group[0]?.scope ?? [];
  const mentions = nodesIn(now).flatMap(({ node }) => (ts.isExpression(node) ? [node] : []));
  const guards = mentions.flatMap((node) => {
    const fn =
      ts.isCallExpression(node.parent) && /^[\w$.]+$/.test(node.getText()) ? after.functionNamed(node) : undefined;
    return fn?.type && ts.isTypePredicateNode(fn.type) ? [{ names: node.getText().split("."), fn }] : [];
  });
  const own = guards.flatMap(({ names }) => names);
  const asked = guards.flatMap(({ fn }) => descendants(fn.body, ts.isMemberName).map(({ text }) => text));
  const [lost, added] = [
    group.flatMap(({ before }) => identifiersIn(before)),
    group.flatMap((one) => identifiersIn(one.after)),
  ];
  const calls = (side: "before" | "after"): string =>
    group
      .flatMap((one) => nodesIn(one[side]))
      .flatMap(({ node, children }) => (ts.isCallLikeExpression(node) ? [identifiersIn(children[0])] : []))
      .map((names) => names.join("."))
      .filter((callee) => ![...own, ...asked].includes(callee.split(".").at(-1) ?? ""))
      .sort()
      .join();
  const isParameter = (name: string): boolean =>
    group.some(({ before }) => treesIn(before).some((tree) => ts.isParameter(tree.node) && nameOf(tree) === name));
  const [namesBefore, namesAfter] = [identifiersIn(old), identifiersIn(now)];
  return (
    added.some((name) => own.includes(name)) &&
    added.every((name) => own.includes(name) || namesBefore.includes(name) || name === "undefined") &&
    lost.every(
      (name) => asked.includes(name) || namesAfter.includes(name) || name === "undefined" || isParameter(name),
    ) &&
    calls("before") === calls("after")
  );
}

/** Whether a function's changes only add a branch around its code, or replace a member test with a call. */
export function isBranching(group: readonly TreeDifference[]): boolean {
  const kept = new Set(group.flatMap(({ after }) => treesIn(after)).map(({ id }) => id));
  const isTest = ({ before, after }: TreeDifference): boolean =>
    !!before && !!after && ts.isPropertyAccessExpression(before.node) && ts.isCallExpression(after.node);
  const isBranch = ({ node }: Tree): boolean => ts.isIfStatement(node) || ts.isBlock(node);
  return group.every(
    (one) => isTest(one) || ((!one.before || kept.has(one.before.id)) && (!one.after || isBranch(one.after))),
  );
}

/** Whether a function's changes add no name except those of functions. */
export function isRegrouping({ after }: Versions, group: readonly TreeDifference[]): boolean {
  const known = new Set(["undefined", ...identifiersIn(group[0]?.scope[0])]);
  const added = group.flatMap((one) => identifiersIn(one.after));
  return group.every(({ before, after: tree }) => {
    const names = nodesIn(tree).filter(({ node }) => ts.isIdentifier(node) && !known.has(node.text));
    const isFunction = ({ node }: Tree): boolean =>
      [node, node.parent].some((callee) => after.functionNamed(callee) !== undefined);
    const isMoved =
      tree !== undefined ||
      !ts.isStatement(before?.node as ts.Node) ||
      identifiersIn(before).every((name) => added.includes(name));
    return names.every(isFunction) && isMoved;
  });
}

/**
 * Whether a function's changes keep every name, literal and operator, and add only `?.` or an `if`. A statement whose
 * result is unused may lose parts instead.
 */
export function isSkipping(group: readonly TreeDifference[]): boolean {
  const [old = [], now = []] = (group[0]?.scope ?? []).map(leavesIn);
  const countIn = (leaves: readonly string[], leaf: string): number => leaves.filter((one) => one === leaf).length;
  const keepsAll = old.every((leaf) => countIn(now, leaf) >= countIn(old, leaf));
  const checks = group
    .flatMap(({ after }) => treesIn(after).filter(({ node }) => ts.isIfStatement(node)))
    .flatMap(leavesIn);
  const isUnread = ({ before }: TreeDifference): boolean =>
    !before || ts.findAncestor(before.node, ts.isStatement)?.kind === ts.SyntaxKind.ExpressionStatement;
  return (
    (keepsAll || (checks.length === 0 && group.every(isUnread))) &&
    now.every((leaf) => old.includes(leaf) || checks.includes(leaf))
  );
}

function leavesIn(tree: Tree): string[] {
  return nodesIn(tree)
    .filter(({ node }) => ts.isToken(node) && !ts.isQuestionDotToken(node))
    .map(({ label }) => label);
}
