// Whether code tests for a member.
import ts from "typescript";
import { isTested } from "../../reading/syntax/branches";
import { isAccess, type Access } from "../../reading/syntax/names";
import { equality, isBinary } from "../../reading/syntax/nodes";
import { outermost } from "./expressions";

/** Whether a member is read to learn if it is there, so that the code would go another way without it. */
export function isPresenceTest(use: Access | ts.BindingElement): boolean {
  if (ts.isBindingElement(use)) return use.initializer !== undefined;
  const node = outermost(use);
  const { parent } = node;
  if (ts.isCallExpression(parent) || isAccess(parent))
    return parent.expression === node && parent.questionDotToken !== undefined;
  if (ts.isTypeOfExpression(parent) || (isTested(node) && !ts.isExpressionStatement(parent))) return true;
  const { AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken } = ts.SyntaxKind;
  if (isBinary(parent, AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken)) return parent.left === node;
  return (
    ts.isBinaryExpression(parent) &&
    (equality(parent) !== undefined || isBinary(parent, ts.SyntaxKind.InstanceOfKeyword))
  );
}
