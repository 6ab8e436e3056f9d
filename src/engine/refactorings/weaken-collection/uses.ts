import ts from "typescript";
import { signatureOf } from "../../analysis/flow/flow-calls";
import { isAssigned } from "../../analysis/support/mutators";
import type { Model } from "../../reading/program/model";
import { referencesTo } from "../../reading/program/references";
import { Refusal } from "../../reading/program/refusal";
import { isConst } from "../../reading/program/symbols";
import { accessName, boundName, isAccess, type Access } from "../../reading/syntax/names";
import {
  callOf,
  enclosingFunction,
  equality,
  isBinary,
  isCall,
  isNot,
  valueParameters,
  wrapped,
  type Call,
} from "../../reading/syntax/nodes";

/**
 * What one mention does with an array, map or set: goes through it once, reads it in some other way, or passes it to a
 * parameter of the project that asks for a mutable one.
 */
export type CollectionUse = "walk" | "read" | ts.ParameterDeclaration;

const mutators = new Set(
  "push pop shift unshift splice sort reverse fill copyWithin set add delete clear getOrInsert getOrInsertComputed".split(
    " ",
  ),
);
const readonlyTypes = new Set(["ReadonlyArray", "ReadonlyMap", "ReadonlySet", "ArrayLike", "ConcatArray", "Iterable"]);
/** Standard functions whose signatures do not say that they only read. */
const readers =
  /^(console\.\w+|JSON\.stringify|Object\.(keys|values|entries)|Promise\.(all|allSettled|any|race)|String|Boolean)$/;

/** Throws a `Refusal` where a mention of the parameter or constant needs the collection to be mutable. */
export function collectionUsesOf(
  model: Model,
  slot: ts.ParameterDeclaration | ts.VariableDeclaration,
): CollectionUse[] {
  return referencesTo(model, slot).flatMap((mention) => {
    if (ts.isBindingElement(mention)) return [];
    const uses = usesAt(model, mention, slot.name.getText());
    const isRepeated = ts.isVariableDeclaration(slot) || repeatsIn(slot.parent, mention);
    return uses.map((use) => (use === "walk" && isRepeated ? "read" : use));
  });
}

function usesAt(model: Model, value: ts.Expression, name: string): CollectionUse[] {
  const node = wrapped(value);
  const { parent } = node;
  if (isAssigned(node)) throw new Refusal(`'${name}' is assigned here`, node);
  if (isAccess(parent) && parent.expression === node) {
    checkOnlyReads(model, parent, name);
    return ["read"];
  }
  if (ts.isForOfStatement(parent) || (ts.isYieldExpression(parent) && parent.asteriskToken)) return ["walk"];
  if (ts.isSpreadElement(parent)) return [ts.isArrayLiteralExpression(parent.parent) ? "walk" : "read"];
  if (isOnlyLookedAt(node)) return ["read"];
  if (
    ts.isConditionalExpression(parent) ||
    isBinary(parent, ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken)
  )
    return usesAt(model, parent, name);
  if (ts.isVariableDeclaration(parent) && !parent.type) {
    if (ts.isIdentifier(parent.name) && isConst(parent)) return ["read", ...collectionUsesOf(model, parent)];
    if (ts.isArrayBindingPattern(parent.name)) return ["read"];
    if (ts.isObjectBindingPattern(parent.name) && !parent.name.elements.some((part) => mutators.has(boundName(part))))
      return ["read"];
  }
  const use = isCall(parent) ? useByCall(model, parent, node) : isReadonly(writtenContextOf(model, node)) && "read";
  if (use) return [use];
  throw new Refusal(`'${name}' is handed on here as a mutable collection`, node);
}

function checkOnlyReads(model: Model, access: Access, name: string): void {
  if (mutators.has(accessName(access)) || isAssigned(access)) throw new Refusal(`'${name}' is changed here`, access);
  const [callback] = callOf(access)?.arguments ?? [];
  // A callback's next parameter is the collection itself.
  const most = accessName(access).startsWith("reduce") ? 3 : 2;
  const signatures = callback ? model.checker.getTypeAtLocation(callback).getCallSignatures() : [];
  const takesAll = callback && ts.isFunctionLike(callback) && ts.hasRestParameter(callback);
  if (takesAll || signatures.some(({ parameters }) => parameters.length > most))
    throw new Refusal(`This callback is given '${name}' itself`, callback ?? access);
}

function useByCall(model: Model, call: Call, argument: ts.Expression): CollectionUse | undefined {
  const signature = signatureOf(model, call);
  const parameters = signature ? valueParameters(signature) : [];
  const parameter = parameters[call.arguments?.indexOf(argument) ?? -1] ?? parameters.find((own) => own.dotDotDotToken);
  if (!parameter?.type) return undefined;
  const declared = model.checker.getTypeFromTypeNode(parameter.type);
  const expected = parameter.dotDotDotToken ? declared.getNumberIndexType() : declared;
  const callee = call.expression.getText();
  if (!model.owns(parameter) || parameter.getSourceFile().isDeclarationFile) {
    const isStandard = model.isInLib(parameter);
    if (readers.test(callee)) return "read";
    if (isStandard && (typeNamesOf(expected).includes("Iterable") || /^(Array\.from|Set|Map)$/.test(callee)))
      return "walk";
  }
  if (isReadonly(expected)) return "read";
  return model.canEdit(parameter) && !parameter.dotDotDotToken ? parameter : undefined;
}

function typeNamesOf(type: ts.Type | undefined): string[] {
  return (type?.isUnion() ? type.types : type ? [type] : []).map((part) => part.getSymbol()?.name ?? "");
}

function isReadonly(type: ts.Type | undefined): boolean {
  return typeNamesOf(type).some((name) => readonlyTypes.has(name));
}

/** The type that an annotation gives the place where a value stands. An inferred one would follow the value. */
function writtenContextOf(model: Model, node: ts.Expression): ts.Type | undefined {
  const { parent } = node;
  const isAnnotated = ts.isReturnStatement(parent)
    ? enclosingFunction(parent)?.type
    : ts.isVariableDeclaration(parent) || ts.isArrowFunction(parent)
      ? parent.type
      : isBinary(parent, ts.SyntaxKind.EqualsToken);
  return isAnnotated ? model.checker.getContextualType(node) : undefined;
}

function isOnlyLookedAt(node: ts.Expression): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent))
    return (
      equality(parent) !== undefined ||
      isBinary(parent, ts.SyntaxKind.InKeyword) ||
      (isBinary(parent, ts.SyntaxKind.AmpersandAmpersandToken) && parent.left === node)
    );
  return (
    [isNot, ts.isIfStatement, ts.isForInStatement, ts.isTemplateSpan, ts.isTypeOfExpression].some((is) => is(parent)) ||
    (ts.isConditionalExpression(parent) && parent.condition === node)
  );
}

/** Whether a mention can be evaluated more than once in one call of a function. */
function repeatsIn(fn: ts.Node, mention: ts.Node): boolean {
  for (let node = mention; node.parent !== fn; node = node.parent) {
    const { parent } = node;
    const isWalked = ts.isForOfStatement(parent) && parent.expression === node;
    if (ts.isFunctionLike(parent) || ts.isClassLike(parent) || (ts.isIterationStatement(parent, false) && !isWalked))
      return true;
  }
  return false;
}
