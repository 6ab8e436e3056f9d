import ts from "typescript";
import { contractOf, isAbstract, subclassesOf } from "../contracts/contracts";
import type { ImplementerNode } from "../contracts/implementers";
import { kept } from "../program/kept";
import type { Model } from "../program/model";
import { readsOf } from "../program/references";

/** Whether a class is there only to be extended: it is abstract, or it has subclasses and nothing makes one of its own. */
export const isTemplate = kept((model, node: ImplementerNode): boolean => {
  const contract = ts.isClassLike(node) ? contractOf(model, node) : undefined;
  if (!contract || isAbstract(contract)) return contract !== undefined;
  return subclassesOf(model, contract).length > 0 && !isInstantiated(model, node);
}, "compared");

/** Whether code outside tests calls a class with `new`. */
export function isInstantiated(model: Model, node: ImplementerNode): boolean {
  if (!ts.isClassDeclaration(node)) return true;
  return readsOf(model, node).some(
    (read) => ts.isNewExpression(read.parent) && read.parent.expression === read && !model.isInTest(read),
  );
}
