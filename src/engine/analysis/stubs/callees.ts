import ts from "typescript";
import { ownDeclarations } from "../../reading/contracts/implementers";
import type { Model } from "../../reading/program/model";
import { functionOf, initializerOf, quickSymbol, symbolAt } from "../../reading/program/symbols";
import { hasBody } from "../../reading/syntax/nodes";

/**
 * The function that a call runs, where it may be a helper that fails. A call of another object's method is a client of
 * that method, so it counts only for a plain object of functions, and where `mayNeverReturn` says so of its name.
 */
export function calleeSymbol(
  model: Model,
  callee: ts.Expression,
  mayNeverReturn: (name: string) => boolean,
): ts.Symbol | undefined {
  const quick = quickSymbol(model, callee);
  if (quick || !ts.isPropertyAccessExpression(callee)) return quick;
  const { expression, name } = callee;
  if (expression.kind === ts.SyntaxKind.SuperKeyword) return symbolAt(model, name);
  const receiver = quickSymbol(model, expression);
  const container = receiver?.valueDeclaration as ts.VariableDeclaration | undefined;
  if (!receiver || !container) return undefined;
  const value = initializerOf(container);
  if (!container.type && value && ts.isObjectLiteralExpression(value)) {
    const member = ownDeclarations(value, name.text).at(-1) as ts.ObjectLiteralElement | undefined;
    return member?.name && model.checker.getSymbolAtLocation(member.name);
  }
  // A receiver is looked into only where its type is written down. To infer it can cost as much as a full check.
  const isWritten = container.type ?? (value && ts.isNewExpression(value));
  const symbol =
    isWritten && mayNeverReturn(name.text) ? model.checker.getTypeOfSymbol(receiver).getProperty(name.text) : undefined;
  return symbol && neverReturns(symbol) ? symbol : undefined;
}

/** The signatures that callers see, from their declarations. */
export function signaturesOf(symbol: ts.Symbol): ts.SignatureDeclaration[] {
  const all = (symbol.declarations ?? []).flatMap((declaration) => {
    const { type } = declaration as ts.VariableDeclaration;
    if (ts.isFunctionLike(declaration)) return [declaration];
    return type && ts.isFunctionTypeNode(type) ? [type] : (functionOf(declaration) ?? []);
  });
  const overloads = all.filter((signature) => !hasBody(signature));
  return overloads.length > 0 ? overloads : all;
}

export function neverReturns(symbol: ts.Symbol): boolean {
  const signatures = signaturesOf(symbol);
  return signatures.length > 0 && signatures.every(({ type }) => type?.kind === ts.SyntaxKind.NeverKeyword);
}
