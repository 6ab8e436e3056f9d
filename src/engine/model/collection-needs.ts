import ts from "typescript";
import { accessName, isAccess } from "../syntax/names";
import { callOf, enclosingFunction, equality, isBinary, isNot, isWritten, wrapped } from "../syntax/nodes";
import { signatureOf, valueParameters } from "./flow-calls";
import type { Model } from "./model";
import { Refusal } from "./refusal";

/** What one mention does with an array, map or set: goes through it once, or reads it in some other way. */
export type CollectionUse = "walk" | "read";

const mutators = new Set(
  "push pop shift unshift splice sort reverse fill copyWithin set add delete clear getOrInsert getOrInsertComputed".split(
    " ",
  ),
);
const readonlyTypes = new Set(["ReadonlyArray", "ReadonlyMap", "ReadonlySet", "ArrayLike", "ConcatArray", "Iterable"]);

/** Throws a `Refusal` where the mention needs the collection to be mutable. */
export function collectionUseAt(model: Model, mention: ts.Expression): CollectionUse {
  const node = wrapped(mention);
  const { parent } = node;
  const name = mention.getText();
  if (isWritten(node)) throw new Refusal(`'${name}' is assigned here`, node);
  if (isAccess(parent) && parent.expression === node) {
    if (mutators.has(accessName(parent)) || isWritten(parent) || isPatternTarget(parent))
      throw new Refusal(`'${name}' is changed here`, parent);
    const [callback] = callOf(parent)?.arguments ?? [];
    const most = accessName(parent).startsWith("reduce") ? 3 : 2;
    const takes = callback ? model.checker.getTypeAtLocation(callback).getCallSignatures() : [];
    if (takes.some(({ parameters }) => parameters.length > most))
      throw new Refusal(`This callback is given '${name}' itself`, callback ?? parent);
    return "read";
  }
  if (ts.isForOfStatement(parent) || (ts.isYieldExpression(parent) && parent.asteriskToken)) return "walk";
  if (ts.isSpreadElement(parent)) return ts.isArrayLiteralExpression(parent.parent) ? "walk" : "read";
  if (isTest(node) || (ts.isVariableDeclaration(parent) && !ts.isIdentifier(parent.name) && !parent.type))
    return "read";

  const call = ts.isCallExpression(parent) || ts.isNewExpression(parent) ? parent : undefined;
  const signature = call && signatureOf(model, call);
  const parameter = signature && valueParameters(signature)[call.arguments?.indexOf(node) ?? -1];
  const declared =
    parameter?.type && !parameter.dotDotDotToken ? model.checker.getTypeFromTypeNode(parameter.type) : undefined;
  const expected = call ? declared : writtenContextOf(model, node);
  const names = (expected?.isUnion() ? expected.types : expected ? [expected] : []).map(
    (type) => type.getSymbol()?.name ?? "",
  );
  const isStandard = signature && model.program.isSourceFileDefaultLibrary(signature.getSourceFile());
  if (isStandard && (names.includes("Iterable") || /^(Array\.from|new (Set|Map))\b/.test(parent.getText())))
    return "walk";
  if (names.some((type) => readonlyTypes.has(type))) return "read";
  throw new Refusal(`'${name}' is handed on here as a mutable collection`, node);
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

function isPatternTarget(access: ts.Expression): boolean {
  const outer = ts.findAncestor(access, ({ parent }) => !ts.isArrayLiteralExpression(parent));
  return outer !== undefined && ts.isArrayLiteralExpression(outer) && isWritten(outer);
}

function isTest(node: ts.Expression): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent))
    return (
      equality(parent) !== undefined ||
      (isBinary(parent, ts.SyntaxKind.AmpersandAmpersandToken) && parent.left === node)
    );
  return (
    isNot(parent) ||
    ts.isIfStatement(parent) ||
    ts.isTemplateSpan(parent) ||
    (ts.isConditionalExpression(parent) && parent.condition === node)
  );
}

/** Whether a mention can be evaluated more than once in one call of a function. */
export function repeatsIn(fn: ts.Node, mention: ts.Node): boolean {
  for (let node = mention; node.parent !== fn; node = node.parent) {
    const { parent } = node;
    const isWalked = ts.isForOfStatement(parent) && parent.expression === node;
    if (ts.isFunctionLike(parent) || ts.isClassLike(parent) || (ts.isIterationStatement(parent, false) && !isWalked))
      return true;
  }
  return false;
}
