import ts from "typescript";
import { constantOf } from "../../reading/program/constants";
import { mayReturnThis } from "../../reading/program/declared-types";
import type { Model } from "../../reading/program/model";
import { promised } from "../../reading/program/shapes";
import { functionOf, memberSymbolOf } from "../../reading/program/symbols";
import { hasModifier } from "../../reading/syntax/declarations";
import { accessName, accessNameNode, isAccess, memberName, type Access } from "../../reading/syntax/names";
import { callOf, descendants, enclosingFunction, equality, isAssignment, isCall } from "../../reading/syntax/nodes";
import { expectedBy, transitionsIntoCall, writtenOptionsOf } from "./flow-calls";
import {
  transitionsIntoSlot,
  transitionsThroughContainer,
  transitionsThroughLoop,
  transitionsThroughPattern,
} from "./flow-containers";
import { carry, deepestShape, escape, flow, use, type Carried, type FlowStep, type Transition } from "./steps";

/** Follows a value out through the expressions around it, until it comes to rest. */
export function stepsFrom(
  model: Model,
  starts: readonly Transition[],
  stopsAt?: (value: Carried) => boolean,
): FlowStep[] {
  const steps: FlowStep[] = [];
  const pending = [...starts];
  for (const transition of pending) {
    if (transition.kind !== "carry") steps.push(transition);
    else if (stopsAt?.(transition)) continue;
    else if (transition.shape.length > deepestShape) steps.push(escape(transition, "is nested too deeply to follow"));
    else pending.push(...transitionsOf(model, transition));
  }
  return steps;
}

function transitionsOf(model: Model, value: Carried): Transition[] {
  const { node, shape } = value;
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent) || ts.isNonNullExpression(parent)) return [carry(value, parent)];
  if (ts.isSatisfiesExpression(parent)) return [...expectedBy(model, value), carry(value, parent)];
  if (ts.isAssertionExpression(parent)) {
    return ts.isConstTypeReference(parent.type)
      ? [carry(value, parent)]
      : [escape(value, "is cast here, which hides what is used")];
  }
  if (ts.isAwaitExpression(parent)) {
    return [
      shape[0]?.kind === "promise"
        ? carry({ ...value, subject: undefined }, parent, shape.slice(1))
        : carry(value, parent),
    ];
  }
  if (isAccess(parent) && parent.expression === node) {
    return shape.length > 0
      ? transitionsThroughContainer(model, value, parent)
      : transitionsOfAccess(model, value, parent);
  }
  if (isCall(parent)) {
    const index = parent.arguments?.indexOf(node) ?? -1;
    return index < 0 ? [escape(value, "is called here")] : transitionsIntoCall(model, value, parent, index);
  }
  if (ts.isBinaryExpression(parent)) return transitionsOfOperand(model, value, parent);
  if (ts.isConditionalExpression(parent)) return parent.condition === node ? [] : [carry(value, parent, shape, true)];
  if (ts.isVariableDeclaration(parent) && !ts.isIdentifier(parent.name) && !parent.type)
    return transitionsThroughPattern(value, parent.name);
  if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent)) return [flow(value, parent)];
  if (ts.isParameter(parent) || ts.isBindingElement(parent)) return [flow(value, parent, shape, true)];
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) return transitionsOfResult(value);
  if (ts.isForOfStatement(parent)) return transitionsThroughLoop(value, parent);
  if (ts.isArrayLiteralExpression(parent)) return [transitionsOfElement(model, value, parent)];
  if (ts.isSpreadElement(parent)) return transitionsOfSpread(model, value, parent);
  if (ts.isSpreadAssignment(parent) || ts.isJsxSpreadAttribute(parent) || ts.isForInStatement(parent)) {
    return [escape(value, "is spread here, so every member may be used")];
  }
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
    return transitionsOfProperty(model, value, parent);
  if (ts.isTypeQueryNode(parent) || ts.isQualifiedName(parent))
    return [escape(value, "lends its type to 'typeof' here")];
  if (ts.isExportAssignment(parent)) return [escape(value, "is exported here")];
  return onlyLooks(parent) ? [] : expectedBy(model, value);
}

function onlyLooks(parent: ts.Node): boolean {
  return (
    ts.isExpressionStatement(parent) ||
    ts.isIfStatement(parent) ||
    ts.isIterationStatement(parent, false) ||
    ts.isPrefixUnaryExpression(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isVoidExpression(parent) ||
    ts.isSwitchStatement(parent) ||
    ts.isCaseClause(parent) ||
    (ts.isTemplateSpan(parent) && !ts.isTaggedTemplateExpression(parent.parent.parent))
  );
}

function transitionsOfAccess(model: Model, value: Carried, access: Access): Transition[] {
  const key = accessNameNode(access);
  const plain =
    ts.isPropertyAccessExpression(access) || ts.isStringLiteralLike(key) || key.getText().startsWith("Symbol.");
  const type = plain ? undefined : model.checker.getTypeAtLocation(key);
  if (type && !type.isLiteral() && !(type.flags & ts.TypeFlags.UniqueESSymbol)) {
    return [escape(value, "is indexed dynamically here, so every member may be used")];
  }
  const transitions: Transition[] = [use(value, type?.isStringLiteral() ? type.value : accessName(access), access)];
  const call = callOf(access);
  // A member that returns `this` hands the same value on.
  const endsHere = ts.isExpressionStatement((call ?? access).parent) || !mayReturnThis(model, accessName(access));
  for (const declaration of (endsHere ? undefined : memberSymbolOf(model, access)?.declarations) ?? []) {
    const written = ((functionOf(declaration) ?? declaration) as ts.SignatureDeclaration).type;
    if (!written || ts.isTypePredicateNode(written) || descendants(written, ts.isThisTypeNode).length === 0) continue;
    return [...transitions, carry(value, call ?? access, /^Promise</.test(written.getText()) ? promised([]) : [])];
  }
  return transitions;
}

function transitionsOfOperand(model: Model, value: Carried, binary: ts.BinaryExpression): Transition[] {
  const isLeft = binary.left === value.node;
  if (isAssignment(binary)) {
    if (isLeft) return [];
    return [
      ...(transitionsIntoSlot(model, value, binary.left, value.shape) ?? [escape(value, "is destructured here")]),
      carry(value, binary),
    ];
  }
  switch (binary.operatorToken.kind) {
    case ts.SyntaxKind.BarBarToken:
    case ts.SyntaxKind.QuestionQuestionToken:
      return [carry(value, binary, value.shape, !isLeft)];
    case ts.SyntaxKind.AmpersandAmpersandToken:
    case ts.SyntaxKind.CommaToken:
      return isLeft ? [] : [carry(value, binary)];
    case ts.SyntaxKind.InKeyword:
      return !isLeft && ts.isStringLiteralLike(binary.left) ? [use(value, binary.left.text, binary)] : [];
    default:
      return equality(binary) !== undefined || isLeft || binary.operatorToken.kind === ts.SyntaxKind.PlusToken
        ? []
        : expectedBy(model, value);
  }
}

function transitionsOfResult(value: Carried): Transition[] {
  const fn = enclosingFunction(value.node);
  if (!fn || (fn as ts.FunctionLikeDeclaration).asteriskToken) return [escape(value, "is returned here")];
  return [flow(value, fn, hasModifier(fn, ts.SyntaxKind.AsyncKeyword) ? promised(value.shape) : value.shape)];
}

function transitionsOfElement(model: Model, value: Carried, array: ts.ArrayLiteralExpression): Transition {
  const index = array.elements.indexOf(value.node);
  const map = array.parent.parent;
  const isEntry =
    index === 1 &&
    ts.isArrayLiteralExpression(array.parent) &&
    ts.isNewExpression(map) &&
    map.expression.getText() === "Map";
  if (isEntry)
    return carry(value, map, [
      { kind: "map", key: array.elements[0] && constantOf(model, array.elements[0]) },
      ...value.shape,
    ]);
  const shifted = array.elements.slice(0, index).some(ts.isSpreadElement);
  return carry(value, array, [{ kind: "list", key: shifted ? undefined : index }, ...value.shape]);
}

function transitionsOfSpread(model: Model, value: Carried, spread: ts.SpreadElement): Transition[] {
  const [layer, ...inner] = value.shape;
  const enclosing = spread.parent;
  if (!layer) return [use(value, "[Symbol.iterator]", spread)];
  if (layer.kind !== "list") return [escape(value, "is spread here")];
  if (ts.isArrayLiteralExpression(enclosing)) return [carry(value, enclosing, [{ kind: "list" }, ...inner])];
  return transitionsIntoCall(
    model,
    { ...value, node: spread, shape: inner },
    enclosing,
    enclosing.arguments?.indexOf(spread) ?? 0,
    true,
  );
}

function transitionsOfProperty(
  model: Model,
  value: Carried,
  property: ts.PropertyAssignment | ts.ShorthandPropertyAssignment,
): Transition[] {
  const name = memberName(property) ?? "";
  const expected =
    writtenOptionsOf(model, property) ?? model.checker.getContextualType(property.parent)?.getNonNullableType();
  const [declaration, ...others] = expected?.getProperty(name)?.declarations ?? [];
  if (declaration && others.length === 0 && ts.isPropertySignature(declaration) && model.owns(declaration)) {
    const isGeneric = ts.findAncestor(declaration, (n) => (n as ts.InterfaceDeclaration).typeParameters !== undefined);
    if (!isGeneric) return [flow(value, declaration)];
  }
  if (expected?.getStringIndexType())
    return [carry(value, property.parent, [{ kind: "map", key: name }, ...value.shape])];
  if (declaration && declaration !== property) return expectedBy(model, value);
  return [flow(value, property), escape(value, "is stored here in an object whose type is inferred")];
}
