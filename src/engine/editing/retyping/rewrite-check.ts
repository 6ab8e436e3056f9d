import ts from "typescript";
import { checkOn } from "../../analysis/flags/checks";
import { capabilityCheckAt, mentionsAfter, type CapabilityCheck } from "../../analysis/uses/capability-checks";
import { isOptionalChain } from "../../analysis/uses/narrowing";
import { isTested } from "../../reading/syntax/branches";
import { filterOf } from "../../reading/syntax/filters";
import { isAssignment, isBinary, isNot, isNullish, unwrap, wrapped } from "../../reading/syntax/nodes";
import { commentsOf, endWithComments } from "../edits/comments";
import type { Edit } from "../edits/edit";
import { indentOf } from "../edits/lines";
import { removeFromList } from "../edits/name-lists";
import { safeAtStartOf, styleOf } from "../edits/style";

const { AmpersandAmpersandToken: and, BarBarToken: or } = ts.SyntaxKind;

/** Replaces a check with a call of its guard. */
export function rewriteCheck(
  edit: Edit,
  found: CapabilityCheck | Pick<CapabilityCheck, "check" | "truthyMeansYes">,
  guard: string,
): void {
  const { check, truthyMeansYes } = found;
  const { node } = check;
  const subject = check.subject.getText();
  const bang = ts.isNonNullExpression(check.subject.parent) ? "!" : "";
  const call = (yes: boolean): string => `${yes ? "" : "!"}${guard}(${subject}${bang})`;
  if (ts.isBindingElement(node)) return rewritePattern(edit, node, call(truthyMeansYes));
  if ("optionalCall" in found && found.optionalCall && ts.isCallExpression(node))
    return rewriteOptionalCall(edit, node, isOptionalChain(check) ? `${subject} && ${call(true)}` : call(true));

  const bare = ts.isParenthesizedExpression(node.parent) ? wrapped(node) : node;
  const negation = isNot(bare.parent) ? bare.parent : undefined;
  const replaced = negation ?? (ts.isNonNullExpression(bare) ? node : bare);
  const yes = truthyMeansYes !== (negation !== undefined);
  const [test] = (yes && filterOf(node, check.subject)?.arguments) || [];
  if (test) return replaceKeepingComments(edit, test, guard);
  if ("capability" in found && found.capability.optional) dropRepeats(edit, found);
  if (!isOptionalChain(check)) return replaceKeepingComments(edit, replaced, call(yes));

  const passesWhenMissing = isTrueWhenMissing(node) !== (negation !== undefined);
  const text = passesWhenMissing
    ? `!${subject} || ${call(yes)}`
    : `${isTested(replaced) ? "" : "!!"}${subject} && ${call(yes)}`;
  const { parent } = replaced;
  const binds =
    ts.isPrefixUnaryExpression(parent) ||
    (ts.isBinaryExpression(parent) && !isBinary(parent, or, ...(passesWhenMissing ? [] : [and])));
  replaceKeepingComments(edit, replaced, binds ? safeAtStartOf(replaced, `(${text})`) : text);
}

function replaceKeepingComments(edit: Edit, node: ts.Node, text: string): void {
  const { newline } = styleOf(node.getSourceFile());
  const comments = commentsOf(node);
  const kept = comments.map((comment) => ` ${comment}${comment.startsWith("//") ? newline + indentOf(node) : ""}`);
  edit.replace(node, text + kept.join(""));
}

/** The value of `subject?.flag …` where there is no subject. */
function isTrueWhenMissing(node: ts.Expression): boolean {
  if (!ts.isBinaryExpression(node)) return false;
  const withNothing = [node.left, node.right].some(
    (side) => isNullish(side) || /^["']undefined["']$/.test(side.getText()),
  );
  return withNothing === /^===?$/.test(node.operatorToken.getText());
}

/** In `port.pause && port.resume`, the guard for the first also answers the second. */
function dropRepeats(edit: Edit, found: CapabilityCheck): void {
  for (const { mention, answer } of mentionsAfter(edit.model, found)) {
    const node = checkOn(edit.model, mention)?.node;
    const repeat = node && answer.yes && capabilityCheckAt(edit.model, node);
    if (!repeat || repeat.capability !== found.capability || repeat.optionalCall || !ts.isExpression(node)) continue;
    const outer = wrapped(node);
    const operand = isNot(outer.parent) ? wrapped(outer.parent) : outer;
    const isTrue = repeat.truthyMeansYes === (operand === outer);
    const { parent } = operand;
    if (isBinary(parent, isTrue ? and : or) && parent.right === operand && isTested(parent)) {
      edit.replaceRange(parent.getSourceFile(), parent.left.end, parent.end, "");
    }
  }
}

function rewriteOptionalCall(edit: Edit, call: ts.CallExpression, test: string): void {
  const callee = call.expression;
  if (call.questionDotToken) edit.replace(call.questionDotToken, "");
  if (ts.isPropertyAccessExpression(callee) && callee.questionDotToken && !ts.isOptionalChain(callee.expression))
    edit.replace(callee.questionDotToken, ".");
  const statement = wrapped(call).parent;
  if (ts.isExpressionStatement(statement)) {
    // Without braces, an `else` behind it would come to belong to the new `if`.
    const isBare =
      "statements" in statement.parent ||
      (ts.isIfStatement(statement.parent) &&
        statement.parent.elseStatement === statement &&
        "statements" in statement.parent.parent);
    edit.insertBefore(statement, `${isBare ? "" : "{ "}if (${test}) `);
    if (!isBare) edit.insertAfter(statement, " }");
    return;
  }
  const { parent } = call;
  const standsAlone =
    !ts.isExpression(parent) ||
    ts.isParenthesizedExpression(parent) ||
    ts.isArrowFunction(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    isAssignment(parent) ||
    (ts.isCallExpression(parent) && unwrap(parent.expression) !== call);
  edit.insertBefore(call, safeAtStartOf(call, `${standsAlone ? "" : "("}${test} ? `));
  edit.insertAfter(call, ` : undefined${standsAlone ? "" : ")"}`);
}

/** `const { canSeek, name } = stream` becomes `const { name } = stream` and `const canSeek = isSeekable(stream)`. */
function rewritePattern(edit: Edit, element: ts.BindingElement, call: string): void {
  const file = element.getSourceFile();
  const { elements } = element.parent;
  const variable = element.parent.parent;
  const declaration = `${element.name.getText()} = ${call}`;
  if (elements.length === 1) return replaceKeepingComments(edit, variable, declaration);
  edit.apply(file, removeFromList(element.parent, new Set([element])));
  const statement = variable.parent.parent;
  const { newline, semicolon } = styleOf(file);
  const standsAlone = ts.isVariableStatement(statement) && statement.declarationList.declarations.length === 1;
  if (standsAlone)
    edit.insert(file, endWithComments(statement), `${newline}${indentOf(statement)}const ${declaration}${semicolon}`);
  else edit.insertAfter(variable, `, ${declaration}`);
}
