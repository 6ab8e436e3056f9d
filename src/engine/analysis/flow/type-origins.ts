import ts from "typescript";
import { closure } from "../../basics/collections";
import { annotationOf, clientsIn, type Client } from "../../reading/contracts/clients";
import type { Model } from "../../reading/program/model";
import { referencedSymbol } from "../../reading/program/references";
import { declarationAt, declarationOf } from "../../reading/program/symbols";
import { isFilter, type Filter } from "../../reading/syntax/filters";
import { isAccess } from "../../reading/syntax/names";
import { unwrap } from "../../reading/syntax/nodes";

/** The clients whose annotations give an expression its type, through variables that have none of their own. */
export function originsOf(model: Model, expression: ts.Expression): Client[] {
  return wayBackFrom(model, expression).flatMap((node) => clientsAt(model, node));
}

/** The filters that a value has come through since its type was last declared. */
export function filtersBehind(model: Model, expression: ts.Expression): Filter[] {
  return wayBackFrom(model, expression).filter(isFilter);
}

function wayBackFrom(model: Model, expression: ts.Expression): ts.Node[] {
  return closure<ts.Node>([expression], (node) =>
    annotationOf(node) || clientsAt(model, node).length > 0 ? [] : typeSourcesOf(model, node),
  );
}

function clientsAt(model: Model, node: ts.Node): Client[] {
  return ts.isExpression(node) ? [] : clientsIn(model, node as ts.Declaration);
}

function typeSourcesOf(model: Model, node: ts.Node): ts.Node[] {
  const own = (declaration: ts.Node | undefined): ts.Node[] =>
    declaration && model.owns(declaration) ? [declaration] : [];
  if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node)) {
    const loop = node.parent.parent;
    return own(ts.isForOfStatement(loop) ? loop.expression : node.initializer);
  }
  if (ts.isBindingElement(node)) {
    return ts.isObjectBindingPattern(node.parent)
      ? own(referencedSymbol(model, node)?.valueDeclaration)
      : [node.parent.parent];
  }
  if (ts.isParameter(node)) return ts.isCallExpression(node.parent.parent) ? [node.parent.parent.expression] : [];
  if (!ts.isExpression(node)) return [];
  const inner = unwrap(node);
  if (ts.isIdentifier(inner)) return own(declarationAt(model, inner));
  if (isAccess(inner)) {
    const member = own(declarationOf(model, inner));
    return member.length > 0 ? member : [inner.expression];
  }
  if (ts.isConditionalExpression(inner)) return [inner.whenTrue, inner.whenFalse];
  if (ts.isBinaryExpression(inner)) return [inner.left, inner.right];
  return ts.isCallExpression(inner) || ts.isAwaitExpression(inner) ? [inner.expression] : [];
}
