import ts from "typescript";
import type { Model } from "../program/model";
import { enclosingFunction, hasBody, soleExpression } from "../syntax/nodes";
import { ancestryOf, contractNamedBy } from "./contracts";

/**
 * Whether a literal is an adapter's: all that a function returns, which takes one capability and gives back a wider
 * contract that extends it. What such a literal cannot do follows from its parameter, and is no fault of the design.
 */
export function isAdapter(model: Model, node: ts.Node): boolean {
  const fn = ts.isObjectLiteralExpression(node) && enclosingFunction(node);
  if (!fn || !hasBody(fn) || fn.parameters.length !== 1 || soleExpression(fn) !== node) return false;
  const [narrow, wide] = [fn.parameters[0]?.type, fn.type].map(
    (type) => type && ts.isTypeReferenceNode(type) && contractNamedBy(model, type),
  );
  return !!narrow && !!wide && narrow !== wide && ancestryOf(model, wide).includes(narrow);
}
