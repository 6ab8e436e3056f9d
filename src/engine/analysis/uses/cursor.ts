import ts from "typescript";
import { clientsIn, type Client } from "../../reading/contracts/clients";
import { contractOf, isContractDeclaration, type Contract } from "../../reading/contracts/contracts";
import { isImplementerNode, type ImplementerBody } from "../../reading/contracts/implementers";
import type { Model } from "../../reading/program/model";
import { functionOf, initializerOf } from "../../reading/program/symbols";
import { memberName, nameNode } from "../../reading/syntax/names";
import { contains, hasBody, type FunctionWithBody } from "../../reading/syntax/nodes";
import { stubsOfAnyKindIn, type Stub } from "../stubs/stubs";
import { capabilityCheckAt, type CapabilityCheck } from "./capability-checks";

// What a cursor stands on. Only a declaration's header counts, so that nothing is offered all over its body.

/** The declaration whose header holds the node, or the value that such a declaration is initialised with. */
function headerAt(node: ts.Node): ts.Node | undefined {
  const declaration = ts.findAncestor(node, (n) => {
    if (ts.isBlock(n) || ts.isParameter(n)) return "quit";
    return (
      isContractDeclaration(n) ||
      ts.isFunctionLike(n) ||
      ts.isVariableDeclaration(n) ||
      ts.isClassElement(n) ||
      ts.isObjectLiteralElement(n) ||
      ts.isTypeElement(n) ||
      ts.isObjectLiteralExpression(n)
    );
  });
  if (declaration && hasBody(declaration) && contains(declaration.body, node)) return undefined;
  return declaration;
}

export function contractAt(model: Model, node: ts.Node): Contract | undefined {
  const header = headerAt(node);
  const declaration =
    header &&
    (ts.isTypeElement(header) && !ts.isClassElement(header)
      ? ts.findAncestor(header, isContractDeclaration)
      : (initializerOf(header) ?? header));
  return declaration && isContractDeclaration(declaration) ? contractOf(model, declaration) : undefined;
}

/** The implementer whose header, or whose member's header, holds the node. */
export function implementerAt(node: ts.Node): ImplementerBody | undefined {
  const header = headerAt(node);
  if (!header || isImplementerNode(header)) return header;
  const value = initializerOf(header);
  if (value && isImplementerNode(value)) return value;
  const member = ts.isExpression(header) ? header.parent : header;
  return memberName(member) !== undefined && isImplementerNode(member.parent) ? member.parent : undefined;
}

/** The stub that holds the node, in its header or its body. */
export function stubAround(model: Model, node: ts.Node): Stub | undefined {
  return stubsOfAnyKindIn(model, node.getSourceFile()).find(({ declaration }) => contains(declaration, node));
}

export function functionAt(node: ts.Node): FunctionWithBody | undefined {
  const header = headerAt(node);
  const isOverload = header && (ts.isFunctionDeclaration(header) || ts.isMethodDeclaration(header)) && !header.body;
  const sameName = (other: ts.Node): boolean =>
    other.kind === header?.kind && nameNode(other).getText() === nameNode(header).getText();
  return isOverload
    ? ts.forEachChild(header.parent, (other) => (sameName(other) && hasBody(other) ? other : undefined))
    : functionOf(header);
}

export function parameterAt(node: ts.Node): ts.ParameterDeclaration | undefined {
  return ts.findAncestor(node, (n) => (ts.isBlock(n) || ts.isFunctionLike(n) ? "quit" : ts.isParameter(n))) as
    ts.ParameterDeclaration | undefined;
}

export function clientAt(model: Model, node: ts.Node): Client | undefined {
  const slot = parameterAt(node) ?? headerAt(node);
  return slot && !ts.isFunctionLike(slot) ? clientsIn(model, slot as ts.Declaration)[0] : undefined;
}

export function checkAt(model: Model, node: ts.Node): CapabilityCheck | undefined {
  const start = ts.isIfStatement(node) ? node.expression : node;
  const tests = [ts.isPrefixUnaryExpression(start) ? start.operand : start];
  // Six levels reach from a flag's name to its whole check, as in `!((a.caps & Cap.Seek) !== 0)`.
  for (
    let outer = start.parent;
    outer && tests.length < 7 && (ts.isExpression(outer) || ts.isBindingElement(outer)) && !ts.isFunctionLike(outer);
    outer = outer.parent
  ) {
    tests.push(outer);
  }
  return tests.map((test) => capabilityCheckAt(model, test)).find(Boolean);
}
