import ts from "typescript";
import { contractOf, isContractDeclaration } from "../../contracts/contracts";
import { overloadsOf } from "../../flow/flow";
import { cachedOnce, type Model } from "../../program/model";
import { declarationAt, functionOf, initializerOf, symbolAt } from "../../program/symbols";
import { declarationsUnder } from "../../support/member-family";
import { accessName, isAccess, memberName } from "../../syntax/names";
import { contains, isThis, isWritten, unwrap, walk, type FunctionWithBody } from "../../syntax/nodes";

/** The standard library's methods that change their receiver, or the world. */
const changes =
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set\w*|add|delete\w*|clear\w*|next|return|throw|assign|define\w+|freeze|then|catch|finally|call|apply|construct)$/;

/** Whether leaving an expression unevaluated could be noticed. What cannot be looked into counts as an effect. */
export function mayHaveEffect(model: Model, code: ts.Node): boolean {
  let found = false;
  walk(code, (node) => {
    // To fail one way or the other comes to the same, so making an error is no effect.
    if (ts.isThrowStatement(node) || (ts.isFunctionLike(node) && !isCallback(node))) return false;
    found ||= isEffect(model, node, code);
    return !found;
  });
  return found;
}

/** A function that is handed to a call may run during it. */
function isCallback({ parent }: ts.Node): boolean {
  return ts.isCallExpression(parent) || ts.isNewExpression(parent);
}

function isEffect(model: Model, node: ts.Node, scope: ts.Node): boolean {
  if (ts.isAwaitExpression(node) || ts.isYieldExpression(node) || ts.isTaggedTemplateExpression(node)) return true;
  if ((ts.isIdentifier(node) || isAccess(node)) && isWritten(node)) return !isOwnValue(model, node, scope);
  if (ts.isPropertyAccessExpression(node)) {
    const getter = symbolAt(model, node.name)?.declarations?.find(ts.isGetAccessor);
    return getter?.body !== undefined && bodyHasEffect(model, getter);
  }
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return false;
  const callee = model.checker.getResolvedSignature(node)?.declaration;
  if (!callee) return ts.isCallExpression(node) || model.checker.getTypeAtLocation(node).flags === ts.TypeFlags.Any;
  if (!model.program.isSourceFileDefaultLibrary(callee.getSourceFile())) {
    const bodies = ts.isFunctionLike(callee) ? bodiesOf(model, callee) : [];
    return bodies.length === 0 || bodies.some((body) => bodyHasEffect(model, body));
  }
  if (/\blib\.(dom|webworker)/.test(callee.getSourceFile().fileName)) return true;
  const { expression } = node;
  return isAccess(expression) && changes.test(accessName(expression)) && !isOwnValue(model, expression, scope);
}

/** The bodies that a call of a signature may run, as far as the project has them. */
function bodiesOf(model: Model, signature: ts.SignatureDeclaration): FunctionWithBody[] {
  const owner = isContractDeclaration(signature.parent) && contractOf(model, signature.parent);
  const name = memberName(signature);
  const all = owner && name !== undefined ? declarationsUnder(model, owner, name) : [];
  return [...overloadsOf(model, signature), ...all].flatMap((declaration) => functionOf(declaration) ?? []);
}

const knownEffects = cachedOnce(() => new Map<ts.Node, boolean>());
const deepestCall = 30;
let callDepth = 0;

function bodyHasEffect(model: Model, { body }: ts.FunctionLikeDeclaration): boolean {
  const known = knownEffects(model);
  if (!body || callDepth > deepestCall) return true;
  if (!known.has(body)) {
    known.set(body, false); // A function that calls itself has only the effects of its other code.
    callDepth++;
    try {
      known.set(body, mayHaveEffect(model, body));
    } finally {
      callDepth--;
    }
  }
  return known.get(body) === true;
}

/** Whether a path starts at a value that the code made itself, so that nobody else sees it change. */
function isOwnValue(model: Model, path: ts.Expression, scope: ts.Node): boolean {
  let start = unwrap(path);
  const isPart = isAccess(start);
  while (isAccess(start)) start = unwrap(start.expression);
  if (isThis(start)) return ts.isConstructorDeclaration(scope.parent);
  const declaration = ts.isIdentifier(start) ? declarationAt(model, start) : undefined;
  const isLocal = declaration && contains(ts.isFunctionLike(scope.parent) ? scope.parent : scope, declaration);
  const value = declaration ? isLocal && initializerOf(declaration) : start;
  const isFresh =
    value && [ts.isArrayLiteralExpression, ts.isObjectLiteralExpression, ts.isNewExpression].some((is) => is(value));
  return Boolean(isPart ? isFresh : isLocal);
}
