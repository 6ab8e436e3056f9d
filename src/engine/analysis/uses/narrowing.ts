import ts from "typescript";
import { contractsOfType } from "../../reading/contracts/contracts";
import { constantOf } from "../../reading/program/constants";
import { cached, type Model } from "../../reading/program/model";
import { writesTo } from "../../reading/program/references";
import { Refusal } from "../../reading/program/refusal";
import { declarationOf, isConst } from "../../reading/program/symbols";
import { isTested } from "../../reading/syntax/branches";
import { hasModifier } from "../../reading/syntax/declarations";
import { filterOf, isFilter } from "../../reading/syntax/filters";
import { accessNameNode, isAccess } from "../../reading/syntax/names";
import { contains, enclosingFunction, unwrap, wrapped } from "../../reading/syntax/nodes";
import type { Check } from "../flags/checks";
import { isBoolean } from "../flags/flags";
import { knownAt, type Answer } from "../flags/known-at-use";
import { canReadAgain, isPath } from "../proofs/same-value";
import { sentFunctionAround } from "../proofs/sent-functions";
import { unseenValuesOf } from "../proofs/unseen-values";
import { asksAbout, meansYes, usesUnder, type CapabilityCheck } from "./capability-checks";
import { whyPresenceDiffers } from "./presence-checks";

/** Whether the compiler would carry a guard's narrowing from the check to this mention. */
export function narrowingReaches(model: Model, answer: Answer, mention: ts.Expression): boolean {
  if (isFilter(mention)) return filterOf(answer.at, answer.check.subject) === mention;
  const subject = unwrap(answer.check.subject);
  const declaration = declarationOf(model, subject);
  const writes = declaration ? writesTo(model, declaration) : [];
  const isConstant =
    ts.isIdentifier(subject) &&
    declaration !== undefined &&
    (isConst(declaration) ||
      (ts.isParameter(
        ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration,
      ) &&
        writes.length === 0));
  const hoisted = ts.findAncestor(mention, (node) =>
    contains(node, answer.at) ? "quit" : ts.isFunctionDeclaration(node) || ts.isClassLike(node),
  );
  if (hoisted || (!isConstant && enclosingFunction(answer.at) !== enclosingFunction(mention))) return false;
  const alias = ts.findAncestor(answer.at, (node) => (ts.isStatement(node) ? "quit" : ts.isVariableDeclaration(node)));
  if (alias && !contains(alias, mention)) {
    const isReadonly = declaration !== undefined && hasModifier(declaration, ts.SyntaxKind.ReadonlyKeyword);
    return !(alias as ts.VariableDeclaration).type && (isConstant || isReadonly);
  }
  return !writes.some(
    (write) =>
      write.getSourceFile() === mention.getSourceFile() && answer.at.end <= write.pos && write.end <= mention.pos,
  );
}

/** Why a check cannot become a call of a guard with the same meaning. */
export const narrowingObstacle = cached((model, found: CapabilityCheck): Refusal | undefined => {
  const reason = whyNotNarrowed(model, found);
  return reason === undefined ? undefined : new Refusal(reason, found.check.node);
});

function whyNotNarrowed(model: Model, found: CapabilityCheck): string | undefined {
  const { check, capability, optionalCall } = found;
  if (capability.flag?.question.awaited)
    return `'${capability.flag.name}' answers with a promise, and a guard cannot wait`;
  const inForm = whyNotRewritten(model, check, capability.flag !== undefined, optionalCall);
  if (inForm) return inForm;
  const differs = capability.optional && !isRepeated(model, found) && whyPresenceDiffers(model, found);
  if (differs) return differs;
  if (optionalCall)
    return ts.isOptionalChain(wrapped(check.node as ts.Expression).parent)
      ? "The call is part of a longer optional chain"
      : undefined;

  if (isRepeated(model, found))
    return `It asks again inside another check of ${capability.name}, where the type is already narrowed`;
  return undefined;
}

/** Why a check's own form keeps a call of a guard from taking its place. */
export function whyNotRewritten(model: Model, check: Check, ofFlag: boolean, optionalCall = false): string | undefined {
  const { node } = check;
  const subject = check.subject.getText();
  if (!model.canEdit(node)) return "The check is in a file that cannot be edited";
  if (!isPath(check.subject))
    return `'${subject}' is evaluated anew each time, so it cannot be narrowed. Store it in a const first`;
  const isReadTwice = optionalCall || ts.isBindingElement(node) || isOptionalChain(check);
  if (isReadTwice && !canReadAgain(model, check.subject))
    return `'${subject}' runs a getter, which narrowing would run once more`;
  if (
    ts.isBindingElement(node) &&
    node.parent.elements.some((element) => ts.isBindingElement(element) && element.dotDotDotToken)
  )
    return "The rest of the pattern would gain the flag if the check left it";
  if (sentFunctionAround(model, node)) return "Its function may be turned into text, and could then call no guard";
  if (ts.isSwitchStatement(node.parent)) return "The compiler does not narrow by the cases of a switch";
  return ofFlag && !keepsValue(model, check)
    ? "Its value is not just true or false, so a guard would change it"
    : undefined;
}

export function isRepeated(model: Model, found: CapabilityCheck): boolean {
  return knownAt(model, found.check.subject).answers.some(
    (earlier) => asksAbout(found.capability, earlier.check) && meansYes(found, earlier),
  );
}

export function isOptionalChain({ subject }: Check): boolean {
  return ts.isOptionalChain(wrapped(subject).parent);
}

/** A flag that may be undefined has three answers, and a mask many. A guard has two. */
export function keepsValue(model: Model, check: Check): boolean {
  const { node, question: asked } = check;
  if (!check.compares) return isTested(node) || isBoolean(model.checker.getTypeAtLocation(node));
  if (asked.mask !== undefined || !ts.isBinaryExpression(node)) return true;
  const [read, other] = contains(node.left, check.subject) ? [node.left, node.right] : [node.right, node.left];
  const value = constantOf(model, other);
  const declared = isAccess(read) && model.checker.getSymbolAtLocation(accessNameNode(read));
  const type = declared ? model.checker.getTypeOfSymbol(declared) : model.checker.getTypeAtLocation(read);
  // A fake that was cast to the contract may lack the flag, which is then neither true nor false.
  const mayBeMissing = (): boolean =>
    contractsOfType(model, model.checker.getTypeAtLocation(check.subject)).some((one) => unseenValuesOf(model, one));
  return value === true || typeof value === "string" || (value === false && isBoolean(type) && !mayBeMissing());
}

/** Whether turning the check into a guard would let the compiler check something that it cannot today. */
export function isWorthNarrowing(model: Model, found: CapabilityCheck): boolean {
  if (narrowingObstacle(model, found)) return false;
  return (
    found.optionalCall ||
    usesUnder(model, found).some(({ answer, mention }) => narrowingReaches(model, answer, mention))
  );
}
