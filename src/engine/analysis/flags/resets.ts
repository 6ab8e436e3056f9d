import ts from "typescript";
import { declarationsIn, type ImplementerNode } from "../../reading/contracts/implementers";
import { constantOf } from "../../reading/program/constants";
import type { Model } from "../../reading/program/model";
import { declarationOf, functionOf } from "../../reading/program/symbols";
import { accessName, isAccess } from "../../reading/syntax/names";
import { isAssignment, isNullish, isThis, unwrap } from "../../reading/syntax/nodes";
import { constantAnswer, type Assignment, type Assignments } from "./answers";
import { saysYes } from "./flag-links";
import type { Flag } from "./flags";

/** Ends recursion. A `close` seldom goes through more helpers. */
const deepest = 3;

/** The fields that a member is sure to assign, itself or through the members that it calls on `this`. */
export function assignmentsOf(model: Model, node: ImplementerNode, member: string, depth = 0): Assignments {
  const body = declarationsIn(model, node, member).map(functionOf).find(Boolean)?.body;
  const statements = body && ts.isBlock(body) ? body.statements.filter(ts.isExpressionStatement) : undefined;
  const expressions = statements?.map(({ expression }) => expression) ?? (body ? [body as ts.Expression] : []);
  const entries = expressions.map(unwrap).flatMap((at): [ts.Node, Assignment][] => {
    const target = ts.isCallExpression(at) ? at.expression : isAssignment(at) ? at.left : at;
    if (!isAccess(target) || !isThis(target.expression)) return [];
    if (!isAssignment(at)) return depth < deepest ? [...assignmentsOf(model, node, accessName(target), depth + 1)] : [];
    const [field, value] = [declarationOf(model, target), isNullish(at.right) ? null : constantOf(model, at.right)];
    return field ? [[field, { value, at }]] : [];
  });
  return new Map(entries);
}

/** Whether assignments make a dynamic flag say no. */
export function saysNoAfter(model: Model, node: ImplementerNode, flag: Flag, assigned: Assignments): boolean {
  return (
    saysYes(model, node, flag) === undefined && constantAnswer(model, node, flag.question, assigned) === flag.negative
  );
}
