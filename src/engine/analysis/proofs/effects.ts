// Whether code does anything but give a value.
import ts from "typescript";
import { decoratorsOf } from "../../reading/contracts/injection";
import type { Model } from "../../reading/program/model";
import { isStandard } from "../../reading/program/shapes";
import { isConst, memberSymbolOf, quickSymbol, symbolAt } from "../../reading/program/symbols";
import { isStatic } from "../../reading/syntax/declarations";
import { isAccess, type Access } from "../../reading/syntax/names";
import { isWritten, walk } from "../../reading/syntax/nodes";
import { membersBelow } from "./overrides";

/** Whether a test holds for any of the nodes that are evaluated with `root`. Bodies and instance fields wait. */
function isAnyEvaluated(root: ts.Node, test: (node: ts.Node) => boolean): boolean {
  let found = false;
  walk(root, (node) => {
    const isType = ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node);
    const isErased = ts.isHeritageClause(node) && node.token === ts.SyntaxKind.ImplementsKeyword;
    if (found || isType || isErased || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return false;
    const waits = ts.isFunctionLike(node) || (ts.isPropertyDeclaration(node) && !isStatic(node));
    if (!waits) return !(found = test(node));
    const early = [...(node.name && ts.isComputedPropertyName(node.name) ? [node.name] : []), ...decoratorsOf(node)];
    found = early.some((part) => isAnyEvaluated(part, test));
    return false;
  });
  return found;
}

/** Whether evaluating a module or a declaration does more than declare things. */
export function runsCode(root: ts.Node): boolean {
  return isAnyEvaluated(root, (node) => {
    if (ts.isNewExpression(node)) return !/^((Weak)?(Map|Set)|\w*(Error|Exception))$/.test(node.expression.getText());
    if (ts.isCallExpression(node)) return !/^(Symbol(\.for)?|Object\.freeze)$/.test(node.expression.getText());
    return (
      ts.isCallLikeExpression(node) ||
      ts.isExpressionStatement(node) ||
      ts.isAwaitExpression(node) ||
      ts.isThrowStatement(node) ||
      (ts.isImportDeclaration(node) && !node.importClause) ||
      isWrite(node)
    );
  });
}

/** Whether a module reads something as it loads that may be different, or missing, at another time. */
export function readsState(model: Model, file: ts.SourceFile): boolean {
  const isFixedName = (node: ts.Expression): boolean => {
    const symbol = quickSymbol(model, node);
    const { Module, Enum } = ts.SymbolFlags;
    return symbol !== undefined && ((symbol.flags & (Module | Enum)) !== 0 || isStandard(model, symbol));
  };
  return isAnyEvaluated(file, (node) => {
    if (isAccess(node))
      return !isFixedName(node.expression) || /^(globalThis|window|self|document)$/.test(node.expression.getText());
    if (ts.isSpreadElement(node) || ts.isSpreadAssignment(node) || ts.isBindingElement(node)) return true;
    if (!ts.isIdentifier(node) || ts.findAncestor(node, ts.isImportDeclaration)) return false;
    const source = symbolAt(model, node)?.valueDeclaration;
    if (!source || !ts.isVariableDeclaration(source) || source.getSourceFile() === file) return false;
    return model.owns(source) && (!isConst(source) || source.getSourceFile().isDeclarationFile);
  });
}

/** Whether leaving some code out, or running it at another time, could be noticed. Every call counts. */
export function mayHaveEffect(model: Model, code: ts.Node): boolean {
  return isAnyEvaluated(code, (node) => isEffect(model, node));
}

/** Whether some code itself writes to a variable or a field. */
export function assigns(code: ts.Node): boolean {
  return isAnyEvaluated(code, isWrite);
}

function isWrite(node: ts.Node): boolean {
  return (ts.isIdentifier(node) || isAccess(node)) && isWritten(node);
}

/** Whether one node has an effect, whatever its children do. */
export function isEffect(model: Model, node: ts.Node): boolean {
  if (ts.isCallLikeExpression(node) && !ts.isBinaryExpression(node)) return true;
  if (ts.isAwaitExpression(node) || ts.isYieldExpression(node) || ts.isSpreadElement(node)) return true;
  if (ts.isForOfStatement(node) && node.awaitModifier) return true;
  return isWrite(node) || (isAccess(node) && mayBeGetter(model, node));
}

/** A property of an interface may be a getter in any implementer. */
export function mayBeGetter(model: Model, access: Access): boolean {
  const declarations = memberSymbolOf(model, access)?.declarations ?? [];
  return declarations.some((one) => model.owns(one) && [one, ...membersBelow(model, one)].some(ts.isAccessor));
}
