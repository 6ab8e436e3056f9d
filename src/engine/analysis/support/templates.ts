import ts from "typescript";
import { contractOf, contractOfClass, isAbstract, subclassesOf } from "../../reading/contracts/contracts";
import { instantiationsOf, isInstantiated, type ImplementerNode } from "../../reading/contracts/implementers";
import { isPublic } from "../../reading/contracts/public-api";
import { kept } from "../../reading/program/kept";
import type { Model } from "../../reading/program/model";
import { packageOf } from "../../reading/program/packages";
import { isExported } from "../../reading/program/symbols";
import { isBinary } from "../../reading/syntax/nodes";

/** Whether a class is there only to be extended: it is abstract, or it has subclasses and nothing makes one of its own. */
export const isTemplate = kept((model, node: ImplementerNode): boolean => {
  const contract = contractOfClass(model, node);
  if (!contract || isAbstract(contract)) return contract !== undefined;
  return subclassesOf(model, contract).length > 0 && !isInstantiated(model, node);
}, "compared");

/** Whether a class has objects of its own. A base class that is made only where no subclass was given has none. */
export function isInUse(model: Model, node: ImplementerNode): boolean {
  const contract = ts.isClassDeclaration(node) ? contractOf(model, node) : undefined;
  if (!contract || subclassesOf(model, contract).length === 0) return !isTemplate(model, node);
  const isFallback = (made: ts.Node): boolean =>
    ts.isParameter(made.parent) ||
    ts.isBindingElement(made.parent) ||
    (isBinary(made.parent, ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken) &&
      made.parent.right === made);
  return !instantiationsOf(model, contract.declaration).every((made) => model.isInTest(made) || isFallback(made));
}

/** Whether other packages can extend a class, or nothing here makes one, so that its values come from elsewhere. */
export function mayHaveUnseenSubclasses(model: Model, node: ImplementerNode): boolean {
  if (!isExported(model, node)) return false;
  const { isPublished, entries } = packageOf(model, node.getSourceFile());
  // A private package with an entry has its users in the workspace, where a scan reads one project at a time.
  return (isPublished ? isPublic(model, node) : entries.length > 0) || !isInstantiated(model, node);
}
