import ts from "typescript";
import { usesOf } from "../../analysis/support/member-family";
import { groupBy } from "../../basics/collections";
import { commentsIn } from "../../editing/edits/comments";
import type { Edit } from "../../editing/edits/edit";
import { nameAt } from "../../editing/edits/transplant";
import { typeArgumentsText } from "../../editing/edits/type-parameters";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import type { ContractDeclaration } from "../../reading/syntax/file-index";
import { isAccess, type Access } from "../../reading/syntax/names";
import { contains, isBinary, isThis } from "../../reading/syntax/nodes";

type MethodCall = ts.CallExpression & { readonly expression: Access };

/** The calls of a member outside its own declarations. Any other use is refused. */
export function callsOf(model: Model, name: string, declarations: readonly ts.Node[]): MethodCall[] {
  return usesOf(model, name, declarations)
    .filter((use) => !declarations.some((declaration) => contains(declaration, use)))
    .map((access) => {
      const call = access.parent;
      if (!isAccess(access) || !ts.isCallExpression(call) || call.expression !== access)
        throw new Refusal(`'${name}' is used here other than by a call`, access);
      return call as MethodCall;
    });
}

/** Refuses the calls that a call of a function cannot replace. */
export function checkCalls(
  model: Model,
  calls: readonly MethodCall[],
  signature: ts.SignatureDeclaration,
  declaringType: ContractDeclaration,
): void {
  const { checker } = model;
  const isGeneric = signature.typeParameters ?? declaringType.typeParameters;
  const required = isGeneric ? undefined : checker.getSignatureFromDeclaration(signature)?.getReturnType();
  for (const call of calls) {
    const receiver = call.expression.expression;
    if (receiver.kind === ts.SyntaxKind.SuperKeyword) throw new Refusal("This call goes through 'super'", call);
    if (commentsIn(call.getSourceFile(), { start: receiver.end, end: call.arguments.pos }).length > 0)
      throw new Refusal("A comment stands inside this call, where a function's call has no place for it", call);
    if (ts.isOptionalChain(call) && !canTestFirst(call))
      throw new Refusal("This call is in a chain of '?.' that a condition cannot replace", call);
    if (call.typeArguments && declaringType.typeParameters)
      throw new Refusal("This call writes its type arguments, and the function would need more of them", call);
    const given =
      required && !ts.isExpressionStatement(call.parent) && checker.getResolvedSignature(call)?.getReturnType();
    if (given && !checker.isTypeAssignableTo(required, given))
      throw new Refusal("This call relies on its class's result type, which is narrower than the contract's", call);
  }
}

/** Whether `a?.f()` can become `a ? f(a) : undefined`, which names the receiver twice. */
function canTestFirst(call: MethodCall): boolean {
  const receiver = call.expression.expression;
  const isField = ts.isPropertyAccessExpression(receiver) && isThis(receiver.expression);
  const goesOn = (isAccess(call.parent) || ts.isCallExpression(call.parent)) && call.parent.expression === call;
  return (ts.isIdentifier(receiver) || isField) && !call.questionDotToken && !goesOn;
}

export function rewriteCalls(edit: Edit, calls: readonly MethodCall[], fn: ts.Node, declaringType: ts.Node): void {
  // The calls of a chain all start at one position, and the last of them is the outermost.
  for (const chain of groupBy(calls, (call) => `${call.getSourceFile().fileName}:${call.getStart()}`).values()) {
    const opening = chain
      .sort((a, b) => b.end - a.end)
      .map(
        (call) =>
          `${conditionFor(edit, call)}${nameAt(edit, fn, call, true, declaringType)}${typeArgumentsText(call)}(`,
      );
    for (const call of chain) {
      const file = call.getSourceFile();
      const receiver = call.expression.expression;
      const isBracketed =
        ts.isParenthesizedExpression(receiver) && !isBinary(receiver.expression, ts.SyntaxKind.CommaToken);
      const skipped = isBracketed ? 1 : 0;
      edit.insertBefore(call, opening.join(""));
      if (isBracketed) edit.replaceRange(file, receiver.getStart(), receiver.getStart() + 1, "");
      const gap = /^\s/.test(file.text.charAt(call.arguments.pos)) ? "," : ", ";
      edit.replaceRange(file, receiver.end - skipped, call.arguments.pos, call.arguments.length > 0 ? gap : "");
    }
  }
}

/** What goes before the call in place of its `?.`. The rest of the condition is written behind it. */
function conditionFor(edit: Edit, call: MethodCall): string {
  if (!ts.isOptionalChain(call)) return "";
  const receiver = call.expression.expression.getText();
  const { parent } = call;
  if (ts.isExpressionStatement(parent) && "statements" in parent.parent) return `if (${receiver}) `;
  const isWhole =
    ts.isStatement(parent) ||
    ts.isVariableDeclaration(parent) ||
    ts.isArrowFunction(parent) ||
    ts.isCallExpression(parent);
  edit.insertAfter(call, ` : undefined${isWhole ? "" : ")"}`);
  return `${isWhole ? "" : "("}${receiver} ? `;
}
