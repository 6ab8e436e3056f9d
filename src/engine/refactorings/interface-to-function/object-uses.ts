// What code does with an object beside calling its method, and would do differently with a function.
import ts from "typescript";
import { stepsOfInstances } from "../../analysis/flow/reach";
import type { FlowStep } from "../../analysis/flow/steps";
import { contractFor } from "../../analysis/uses/declarations-at";
import { capitalize, withArticle } from "../../basics/wording";
import { annotationOf } from "../../reading/contracts/clients";
import { typeOfContract, type Contract } from "../../reading/contracts/contracts";
import { elementsOf, type ImplementerNode } from "../../reading/contracts/implementers";
import { namesFor } from "../../reading/contracts/type-mentions";
import type { Model } from "../../reading/program/model";
import { referencesTo } from "../../reading/program/references";
import { Refusal } from "../../reading/program/refusal";
import { leavesOf } from "../../reading/program/shapes";
import { functionOf } from "../../reading/program/symbols";
import { callOf, equality, isNullish, walk } from "../../reading/syntax/nodes";

/** Separate objects become one function, which shows wherever they are compared or kept as keys. */
export function checkIdentityUnused(model: Model, contract: Contract, implementers: readonly ImplementerNode[]): void {
  const shared = implementers.filter((node) => ts.isClassLike(node) || !functionOf(elementsOf(node)[0]));
  if (shared.length === 0) return;
  const types = [contract, ...shared.filter(ts.isClassLike).map((node) => contractFor(model, node))];
  const symbols = types.map((type) => typeOfContract(model, type).getSymbol());
  const isOurType = (type: ts.Type | undefined): boolean =>
    (type?.isUnion() ? type.types : type ? [type] : []).some((part) => symbols.includes(part.getSymbol()));
  const isOurs = (value: ts.Expression | undefined): boolean =>
    isOurType(value && model.checker.getTypeAtLocation(value));
  const files = new Set(
    types.flatMap((type) => [type.declaration, ...namesFor(model, type)]).map((node) => node.getSourceFile()),
  );
  for (const file of files) {
    walk(file, (node) => {
      const compares =
        ts.isBinaryExpression(node) && equality(node) !== undefined && !isNullish(node.right) && isOurs(node.left);
      const isLookup =
        ts.isPropertyAccessExpression(node) &&
        /^(add|has|get|set|delete|includes|(last)?[iI]ndexOf)$/.test(node.name.text);
      const isKeyed = ts.isNewExpression(node) && /^(Weak)?(Set|Map)$/.test(node.expression.getText());
      const [key] = isKeyed ? ((model.checker.getTypeAtLocation(node) as ts.TypeReference).typeArguments ?? []) : [];
      if (compares || (isLookup && isOurs(callOf(node)?.arguments[0])) || isOurType(key))
        throw new Refusal(
          `The identity of ${withArticle(contract.name)} matters here, and separate objects would become one function`,
          node,
        );
    });
  }
}

/** A function has other keys, another `typeof` and no JSON, which shows where a value is taken for any object. */
export function checkShapeUnused(model: Model, contract: Contract, implementers: readonly ImplementerNode[]): void {
  for (const step of implementers.flatMap((node) => stepsOfInstances(model, node))) {
    const place = takenAsObjectAt(model, step);
    if (place)
      throw new Refusal(
        `${capitalize(withArticle(contract.name))} is used as an object here, and a function would behave differently`,
        place,
      );
  }
}

function takenAsObjectAt(model: Model, step: FlowStep): ts.Node | undefined {
  const isVague = (type: ts.Type): boolean =>
    (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive)) !== 0 ||
    ((type.flags & ts.TypeFlags.Object) !== 0 && type.getProperties().length === 0);
  if (step.kind === "use") return undefined;
  if (step.kind === "demand") return step.types.some(isVague) ? step.node : undefined;
  if (step.kind === "escape") {
    const { parent } = step.node;
    return ts.isSpreadAssignment(parent) || ts.isForInStatement(parent) || ts.isElementAccessExpression(parent)
      ? step.node
      : undefined;
  }
  const annotation = annotationOf(step.to);
  const leaves = annotation ? leavesOf(model, annotation) : [];
  if (leaves.some(({ node }) => isVague(model.checker.getTypeFromTypeNode(node)))) return step.node;
  return step.shape.length === 0
    ? referencesTo(model, step.to).find(({ parent }) => ts.isTypeOfExpression(parent))
    : undefined;
}
