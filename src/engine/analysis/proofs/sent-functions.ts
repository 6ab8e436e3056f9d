// A function that is sent as text, as to a browser page or a worker, cannot call a helper from outside itself.
import ts from "typescript";
import type { Model } from "../../reading/program/model";
import { isField, readsOf } from "../../reading/program/references";
import { declarationAt } from "../../reading/program/symbols";
import { isAmbient } from "../../reading/syntax/declarations";
import { accessName, isAccess, lastName } from "../../reading/syntax/names";
import {
  contains,
  descendants,
  hasBody,
  isBinary,
  isCall,
  isThis,
  valueParameters,
  type FunctionWithBody,
} from "../../reading/syntax/nodes";
import { bindingOf, callersOf, overloadsOf, signatureIn } from "../flow/flow";
import { signatureOf } from "../flow/flow-calls";
import { outermost } from "./expressions";
import { Obstacle } from "./obstacle";
import { membersBelow } from "./overrides";

export function sentFunctionAround(model: Model, node: ts.Node): Obstacle | undefined {
  const sent = ts.findAncestor(
    node,
    (outer) => hasBody(outer) && isSelfContained(model, outer) && mayBeSent(model, outer),
  );
  return (
    sent && new Obstacle("sent-as-text", "This function may be turned into text, and could then call no check", sent)
  );
}

/** One that names anything of the project's outside itself would not work as text today. */
function isSelfContained(model: Model, fn: FunctionWithBody): boolean {
  const isOutside = (name: ts.Identifier): boolean => {
    const declaration =
      lastName(name.parent) === name || ts.findAncestor(name, ts.isTypeNode) ? undefined : declarationAt(model, name);
    return (
      declaration !== undefined &&
      model.canEdit(declaration) &&
      !declaration.getSourceFile().isDeclarationFile &&
      !isField(declaration) &&
      !contains(fn, declaration)
    );
  };
  return descendants(fn.body, isThis).length === 0 && !descendants(fn.body, ts.isIdentifier).some(isOutside);
}

function mayBeSent(model: Model, fn: FunctionWithBody): boolean {
  const mentions = new Set(callersOf(model, fn).handed);
  for (const mention of mentions) {
    const { parent } = outermost(mention);
    if (ts.isTemplateSpan(parent) || isBinary(parent, ts.SyntaxKind.PlusToken)) return true;
    if (isAccess(parent) && accessName(parent) === "toString") return true;
    if (!isCall(parent) || parent.expression === outermost(mention)) continue;
    if (parent.expression.getText() === "String") return true;
    const signature = signatureOf(model, parent);
    if (signature && model.isInLib(signature)) continue;
    if (!signature || !model.owns(signature) || isAmbient(signature)) return true;
    const binding = bindingOf(signature);
    const below = binding ? membersBelow(model, binding).flatMap((member) => signatureIn(member) ?? []) : [];
    for (const callee of [signature, ...overloadsOf(model, signature), ...below]) {
      const parameter = valueParameters(callee)[parent.arguments?.indexOf(outermost(mention)) ?? -1];
      for (const read of parameter ? readsOf(model, parameter) : []) mentions.add(read);
    }
  }
  return false;
}
