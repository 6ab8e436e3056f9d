import ts from "typescript";
import { capabilityWith } from "../analysis/capabilities/capabilities";
import { breakdownsOfValue } from "../analysis/capabilities/families";
import { saysYes } from "../analysis/flags/flag-links";
import { branchesTo, knownAt, type Answer } from "../analysis/flags/known-at-use";
import { crashAround, type Crash } from "../analysis/flow/crashes";
import { mayHaveEffect } from "../analysis/proofs/effects";
import { canReadAgain } from "../analysis/proofs/same-value";
import { asksAbout } from "../analysis/uses/capability-checks";
import { uncheckedCallAt, uncheckedCallsIn } from "../analysis/uses/optional-calls";
import { staleUse } from "../analysis/uses/stale-uses";
import type { Edit } from "../editing/edits/edit";
import { indentOf, startsLine } from "../editing/edits/lines";
import { removeStatement } from "../editing/edits/statements";
import { quote, styleOf } from "../editing/edits/style";
import { flagText } from "../editing/refactoring-steps/flag-text";
import { singleTarget } from "../editing/refactoring-steps/single-target";
import type { Model } from "../reading/program/model";
import { Refusal } from "../reading/program/refusal";
import { accessName, accessNameNode, isAccess, type Access } from "../reading/syntax/names";
import { callOf, contains, descendants, enclosingFunction, isCall, unwrap, wrapped } from "../reading/syntax/nodes";

type Writer = (edit: Edit) => void;

export const checkFirst = singleTarget<ts.Node, Writer>({
  id: "check-first",
  title: "Skip the call where it cannot work",
  target:
    "a call that can only fail, an unchecked call of an optional method, or a call after a check of its flag that another call may have outdated",
  changes: ["skips"],
  manual: {
    details:
      "Puts a check in front of a call that may fail. It is the quick fix of `stale-check`, `unsupported-call`, and `unchecked-capability` on an optional method. It changes what the program does: a call that would fail is left out. An optional method is called with `?.`, and any other call goes under a check of its flag. A statement that fails for every value is deleted, except for the calls in its receiver and its arguments. An earlier `if (…) return` is repeated. Where the result is needed, a `!` becomes a check that throws a plain error. Any other call whose result is needed is refused.",
    example: `
export function finish(stream: Stream, close: () => void): void {
  if (!stream.canSeek) return;
  close();
  stream.‸seek(0);
}
`,
  },
  subjectAt(model, cursor) {
    const { parent } = cursor;
    const isName = parent && isAccess(parent) && accessNameNode(parent) === cursor;
    if (isName && (uncheckedCallAt(model, parent) ?? earlierCheckOf(model, parent))) return parent;
    return crashAround(model, cursor)?.entry.node;
  },
  subjectsIn: (model, file) => uncheckedCallsIn(model, file).map(({ access }) => access),
  plan: checkFor,
  write: (draft, fix) => draft.step(fix),
});

/** `place` is a use, or the argument that leads to one. */
export function checkFor(model: Model, place: ts.Node): Writer {
  const crash = [crashAround(model, place)].find((one) => one?.entry.node === place);
  const use = crash?.path.at(-1)?.node ?? place;
  const fix =
    isAccess(use) &&
    model.canEdit(use) &&
    (crash ? avoidCrash(model, crash, use) : (chainCall(model, use) ?? repeatCheck(model, use)));
  if (!fix) throw new Refusal("Only you can say what takes the place of this call", use);
  return fix;
}

function chainCall(model: Model, use: Access): Writer | undefined {
  return uncheckedCallAt(model, use) && ((edit) => edit.insertAfter(wrapped(use), "?."));
}

function avoidCrash(model: Model, { implementer, stub, entry }: Crash, use: Access): Writer | undefined {
  if (!stub) return replaceAssertion(model, use);
  const call = skippableCall(model, use);
  if (!call) return undefined;
  const value = use.expression.getText();
  const present = ts.isOptionalChain(use) ? `${value} && ` : "";
  // A check reads the value a second time.
  for (const breakdown of mayHaveEffect(model, use.expression) ? [] : breakdownsOfValue(model, use.expression)) {
    const flag = capabilityWith(breakdown, accessName(use))?.flag;
    if (flag && !flag.question.awaited && saysYes(model, implementer, flag) === false)
      return (edit) => guard(edit, call, present + flagText(edit, breakdown.contract, flag, value, use));
  }
  // If the value arrives as an argument, other values may reach the same call, so it cannot be deleted.
  return entry.node === use ? dropCall(model, call, use) : undefined;
}

/** Deletes a call, but keeps the calls in its receiver and arguments, which may have side effects. */
function dropCall(model: Model, statement: ts.Node, use: Access): Writer | undefined {
  const operands = [use.expression, ...(callOf(use)?.arguments ?? [])];
  const kept = operands.map(unwrap).filter((one) => mayHaveEffect(model, one));
  const standsAlone = (one: ts.Node): boolean => isCall(one) || ts.isAwaitExpression(one);
  if (!("statements" in statement.parent) || !kept.every(standsAlone)) return undefined;
  const last = kept.at(-1);
  return (edit) => {
    if (!last) return removeStatement(edit, statement);
    const { semicolon } = styleOf(use.getSourceFile());
    const earlier = kept.slice(0, -1).map((one) => withGap(one.getText() + semicolon, statement));
    edit.replace(statement, earlier.join("") + last.getText() + (statement.getText().endsWith(";") ? ";" : ""));
  };
}

function replaceAssertion(model: Model, use: Access): Writer | undefined {
  if (skippableCall(model, use)) return (edit) => edit.replace(wrapped(use), `${use.getText()}?.`);
  const [file, statement] = [use.getSourceFile(), skippableStatementOf(model, use)];
  if (!statement || mayHaveEffect(model, use)) return undefined;
  const error = `new Error(${quote(file, `${accessName(use)} is not supported`)})`;
  return (edit) => {
    addStatementBefore(edit, statement, `if (!${use.getText()}) throw ${error}${styleOf(file).semicolon}`);
    edit.replace(wrapped(use), use.getText());
  };
}

function repeatCheck(model: Model, use: Access): Writer | undefined {
  const answer = earlierCheckOf(model, use);
  if (!answer) return undefined;
  const { at, yes, check } = answer;
  const [same, opposite] = [at.getText(), ts.isBinaryExpression(at) ? `!(${at.getText()})` : `!${at.getText()}`];
  const [works, fails] = yes === check.positive ? [same, opposite] : [opposite, same];
  // Handle a missing capability as the earlier `if` does: exit, or skip the statement.
  const earlier = ts.findAncestor(at, ts.isStatement);
  const then = earlier && ts.isIfStatement(earlier) && !earlier.elseStatement ? earlier.thenStatement : undefined;
  const body = then && ts.isBlock(then) ? then.statements : [then];
  const [[exit], statement] = [body, skippableStatementOf(model, use)];
  if (statement && exit && !contains(exit, use) && (ts.isReturnStatement(exit) || ts.isThrowStatement(exit)))
    return (edit) => addStatementBefore(edit, statement, `if (${fails}) ${exit.getText()}`);
  const isLast = statement && body.at(-1) === statement && !ts.isVariableStatement(statement);
  const skipped = isLast ? statement : skippableCall(model, use);
  return skipped && ((edit) => guard(edit, skipped, works));
}

/** An earlier check that protects this use, and that a call since may have outdated. */
function earlierCheckOf(model: Model, access: Access): Answer | undefined {
  const subject = unwrap(access.expression);
  const { answers } = knownAt(model, subject);
  const calls = descendants(enclosingFunction(access) ?? access.getSourceFile(), ts.isCallExpression);
  // A flag that is computed is read again only where a call is known to turn it off.
  const isPlain = ({ at }: Answer): boolean =>
    !mayHaveEffect(model, at) && calls.some(({ pos, end }) => at.end <= pos && end <= access.pos);
  return (answers.length > 0 && canReadAgain(model, subject) ? breakdownsOfValue(model, subject) : [])
    .flatMap((breakdown) => {
      const capability = capabilityWith(breakdown, accessName(access));
      if (!capability?.flag) return [];
      const own = answers.filter(({ check, yes }) => asksAbout(capability, check) && yes !== capability.flag?.negative);
      return staleUse(model, breakdown, capability, access)?.checked ?? own.filter(isPlain);
    })
    .find(({ at, check }) => at === check.node && ts.isExpression(at));
}

/** The statement of a block that cannot run without the use. */
function skippableStatementOf(model: Model, use: Access): ts.Statement | undefined {
  const outer = ts.findAncestor(
    use,
    (node) => ts.isStatement(node) || ts.isFunctionLike(node) || ts.isClassElement(node),
  );
  if (!outer || !ts.isStatement(outer) || !("statements" in outer.parent)) return undefined;
  return branchesTo(model, use).some(({ test }) => contains(outer, test)) ? undefined : outer;
}

/** The statement, or the body of an arrow function with no result, that only calls the member. */
function skippableCall(model: Model, use: Access): ts.Node | undefined {
  const call = callOf(use);
  if (!call) return undefined;
  const { parent } = ts.isAwaitExpression(call.parent) ? call.parent : call;
  if (ts.isExpressionStatement(parent)) return parent;
  const isBody = ts.isArrowFunction(parent) && parent.body === call;
  return isBody && model.checker.getTypeAtLocation(call).flags & ts.TypeFlags.Void ? call : undefined;
}

function guard(edit: Edit, node: ts.Node, test: string): void {
  const end = ts.isStatement(node) ? "" : styleOf(node.getSourceFile()).semicolon;
  const guarded = `if (${test}) ${node.getText()}${end}`;
  edit.replace(node, "statements" in node.parent ? guarded : `{ ${guarded} }`);
}

function addStatementBefore(edit: Edit, statement: ts.Statement, text: string): void {
  edit.insertBefore(statement, withGap(text, statement));
}

/** A new statement, with the separator that it needs before the next one. */
function withGap(text: string, next: ts.Node): string {
  const { newline } = styleOf(next.getSourceFile());
  return text + (startsLine(next) ? newline + indentOf(next) : text.endsWith(";") ? " " : "; ");
}
