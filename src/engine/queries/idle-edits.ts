import ts from "typescript";
import { closure } from "../basics/collections";
import { isGenerated, type Model } from "../program/model";
import { localName } from "../program/references";
import { failingNames, holdsCandidate } from "../stubs/candidates";
import { asserting } from "../stubs/file-candidates";
import { projectClues } from "../support/clues";
import {
  changedStatements,
  commentAround,
  growthOf,
  type Difference,
  type Passage,
  type Stretch,
} from "../syntax/difference";
import { indexOf } from "../syntax/file-index";
import { accessName, displayName, isAccess, lastName } from "../syntax/names";
import {
  contains,
  descendants,
  isThis,
  isWritten,
  nodeAt,
  outermostRoutine,
  walk,
  type FunctionWithBody,
} from "../syntax/nodes";

/** The names that findings rested on. It holds no node, and so keeps no program alive. */
export interface Basis {
  readonly vocabularies: readonly ReadonlySet<string>[];
  readonly failing: ReadonlySet<string>;
}

export function basisOf(model: Model): Basis {
  return { vocabularies: [model.vocabulary, new Set(projectClues(model).keys())], failing: failingNames(model) };
}

/** The body that the edit which made a file was in. The next keystroke is likely there too, and needs no look at the old text. */
const lastBystanders = new WeakMap<ts.SourceFile, { readonly range: ts.TextRange; readonly basis: Basis }>();

/** Whether an edit to `old` has no bearing on the findings, as far as names tell. */
export function isIdle(old: ts.SourceFile, difference: Difference, basis: Basis): boolean {
  const { before, after } = difference;
  // An edit can open a comment or close a block, which changes all that follows.
  const isSame = (was: ts.TextRange | undefined, is: ts.TextRange | undefined): boolean =>
    was !== undefined && was.pos === is?.pos && was.end + growthOf(difference) === is.end;
  const body = bystanderAround(after, basis);
  if (body) {
    lastBystanders.set(after.file, { range: { pos: body.pos, end: body.end }, basis });
    const last = lastBystanders.get(old);
    if ((last?.basis === basis && isSame(last.range, body)) || isSame(bystanderAround(before, basis), body))
      return true;
  }
  if (isGenerated(before.file) !== isGenerated(after.file) || [before, after].some(isNearDirective)) return false;
  return (
    isSame(commentAround(before), commentAround(after)) ||
    (changedStatements(difference)?.every((passage) => isAside(passage, basis)) ?? false)
  );
}

/** Whether a comment that may silence a finding stands in a stretch, or between it and the code on either side. */
function isNearDirective({ file, start, end }: Stretch): boolean {
  const next = ts.forEachChild(nodeAt(file, end), (child) => (child.end > end ? child : undefined));
  const from = Math.min(next?.pos ?? start, file.text.lastIndexOf("\n", file.text.lastIndexOf("\n", start) - 1));
  return file.text.slice(Math.max(from, 0), Math.max(next?.getStart() ?? end, end)).includes("capabilities-");
}

/** The body around a stretch, where its function can be no stub, noop, guard, client or caller of interest. */
function bystanderAround({ file, start, end }: Stretch, basis: Basis): ts.Block | undefined {
  const routine = outermostRoutine(nodeAt(file, start));
  const body = routine?.body;
  if (!routine || !body || !ts.isBlock(body) || body.statements.length === 0) return undefined;
  const isInside = body.getStart() < start && end < body.end;
  return isInside && !isKnown(displayName(routine), basis) && isForeign(routine, basis) ? body : undefined;
}

/** Whether some statements have nothing to do with those around them that the findings rest on. */
function isAside({ list, statements }: Passage, basis: Basis): boolean {
  if (!statements.every((statement) => isForeign(statement, basis) && isPlain(statement, basis))) return false;
  const routine = outermostRoutine(list);
  if (routine && !hasSettledNature(routine, list.statements.length - statements.length, basis)) return false;
  if (statements.length === 0) return true;
  const involved = variablesInvolved(routine ?? list.getSourceFile(), basis);
  const isDeclarative = (statement: ts.Statement): boolean =>
    (ts.isDeclarationStatement(statement) && !ts.isFunctionDeclaration(statement)) || ts.isImportDeclaration(statement);
  return !statements.some(
    (statement) => isDeclarative(statement) || variablesIn(statement).some((name) => involved.has(name)),
  );
}

/** Whether a piece of code spells no name that the findings rest on, and declares nothing that could add one. */
function isForeign(code: ts.Node, basis: Basis): boolean {
  const { types, refusers, guards, assertedCalls } = indexOf(code.getSourceFile());
  const declares = [...types, ...refusers, ...guards, ...assertedCalls].some((node) => contains(code, node));
  return !declares && !holdsCandidate(code, basis.failing) && !spellsKnown(code, basis) && !forwards(code);
}

/** Whether code calls a namesake of the method that it is in, which can make a wrapper of that method's class. */
function forwards(code: ts.Node): boolean {
  const routine = outermostRoutine(code);
  return descendants(code, isAccess).some((access) => routine && accessName(access) === displayName(routine));
}

function spellsKnown(code: ts.Node, basis: Basis): boolean {
  const names = descendants(code, (node) => ts.isMemberName(node) || ts.isStringLiteralLike(node)).map(
    ({ text }) => text,
  );
  const members = descendants(code, isAccess).flatMap((access) => [
    accessName(access),
    ...(isWritten(access) ? [`${accessName(access)}=`] : []),
  ]);
  return [...names, ...members].some((name) => isKnown(name, basis));
}

function isKnown(name: string, { vocabularies }: Basis): boolean {
  return vocabularies.some((vocabulary) => vocabulary.has(name));
}

/** Whether control always goes on past a statement, and the object that it runs on is left alone. */
function isPlain(statement: ts.Statement, { failing }: Basis): boolean {
  let plain = true;
  walk(statement, (node) => {
    const leaves = ts.isThrowStatement(node) || ts.isReturnStatement(node) || ts.isBreakOrContinueStatement(node);
    const callee = ts.isCallExpression(node) ? lastName(node.expression)?.text : undefined;
    const fails = callee !== undefined && (failing.has(callee) || failing.has(asserting(callee)));
    plain &&= !leaves && !fails && !isThis(node) && node.kind !== ts.SyntaxKind.SuperKeyword;
    return plain && !ts.isFunctionDeclaration(node);
  });
  return plain;
}

/** One more statement can turn a noop, a stub, a guard or a flag into something else. */
function hasSettledNature(routine: FunctionWithBody, others: number, { failing }: Basis): boolean {
  return others >= 2 && !holdsCandidate(routine, failing);
}

/** The variables of a function that were followed, whose known members are used, or that are made from such. */
function variablesInvolved(routine: ts.Node, basis: Basis): ReadonlySet<string> {
  const declared = descendants(
    routine,
    (node) => ts.isParameter(node) || ts.isVariableDeclaration(node) || ts.isBindingElement(node),
  );
  const searched = declared.map(displayName).filter((name) => isKnown(localName(routine, name), basis));
  const receivers = descendants(routine, isAccess)
    .filter((access) => isKnown(accessName(access), basis))
    .flatMap((access) => variablesIn(access.expression));
  const typed = declared.filter((one) => spellsKnown(one, basis)).flatMap((one) => variablesIn(one.name));
  const variables = declared
    .filter(ts.isVariableDeclaration)
    .map((one) => ({ own: variablesIn(one.name), from: variablesIn(one) }));
  return new Set(
    closure([...searched, ...receivers, ...typed], (name) =>
      variables.flatMap(({ own, from }) => (from.includes(name) ? own : [])),
    ),
  );
}

function variablesIn(code: ts.Node): string[] {
  return descendants(code, ts.isIdentifier).flatMap((name) =>
    isAccess(name.parent) && lastName(name.parent) === name ? [] : [name.text],
  );
}
