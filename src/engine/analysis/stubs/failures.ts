import ts from "typescript";
import { contractOf, makesPromises } from "../../reading/contracts/contracts";
import { overridesOf } from "../../reading/contracts/implementers";
import { Dependencies } from "../../reading/program/dependencies";
import { cached, type Model } from "../../reading/program/model";
import { hasPlatformTwin } from "../../reading/program/platform-twins";
import { isField, writesTo } from "../../reading/program/references";
import {
  constValue,
  functionOf,
  functionOfSymbol,
  initializerOf,
  isConst,
  quickSymbol,
} from "../../reading/program/symbols";
import { hasModifier, isPrivate, isStatic } from "../../reading/syntax/declarations";
import { lastName } from "../../reading/syntax/names";
import { descendants, hasBody, soleExpression, unwrap, type FunctionWithBody } from "../../reading/syntax/nodes";
import { failureIn, type Judge } from "../../reading/syntax/outcomes";
import { neverReturns, signaturesOf } from "./callees";
import { candidateCalledBy } from "./candidates";
import { isFalsy } from "./file-candidates";

/** How a piece of code is sure to throw or reject. */
export interface Failure {
  /** The `throw` statement, or the call that rejects, asserts or never returns. */
  readonly site: ts.Node;
  /** The failure of the helper that `site` calls. */
  readonly cause?: Failure;
}

const known = cached(() => ({
  answers: new Map<ts.Node, Failure | undefined>(),
  dependencies: new Dependencies(),
}));
/** Keeps a generated chain of helpers from overflowing the stack. Written ones are far shorter. */
const deepestHelper = 50;
let helperDepth = 0;

const judgeOf = cached((model): Judge<Failure> => ({
  thrown: (site) => ({ site }),
  value: (expression, observed) => failureOfValue(model, expression, observed),
}));

/** The failure of a function that throws or rejects on every path. */
export function failureOf(model: Model, fn: FunctionWithBody): Failure | undefined {
  const { answers, dependencies } = known(model);
  model.dependOn(dependencies);
  if (answers.has(fn) || helperDepth > deepestHelper) return answers.get(fn);
  answers.set(fn, undefined); // a function that calls itself is not known to fail
  helperDepth++;
  try {
    const failure = model.noteInto(dependencies, () => failureIn(judgeOf(model), fn.body));
    answers.set(fn, failure);
    return failure;
  } finally {
    helperDepth--;
  }
}

export function failureOfStatement(model: Model, ...statements: readonly ts.Statement[]): Failure | undefined {
  return failureIn(judgeOf(model), statements);
}

/** The failure of a member, also where it is a property that names a failing function or is made by one. */
export function failureOfMember(model: Model, member: ts.Declaration): Failure | undefined {
  const own = functionOf(member);
  if (own) return failureOf(model, own);
  const value = initializerOf(member);
  if (!value) return undefined;
  const named = functionOfSymbol(quickSymbol(model, ts.isCallExpression(value) ? value.expression : value));
  const fn = named && ts.isCallExpression(value) ? soleExpression(named) : named;
  const cause = fn && hasBody(fn) && !ts.isAccessor(fn) ? failureOf(model, fn) : undefined;
  return cause && { site: value, cause };
}

function failureOfValue(model: Model, expression: ts.Expression, observed: boolean): Failure | undefined {
  const node = unwrap(expression);
  if (ts.isAwaitExpression(node)) return failureOfValue(model, node.expression, true);
  if (ts.isNewExpression(node)) return observed && isRejectingPromise(model, node) ? { site: node } : undefined;
  if (!ts.isCallExpression(node) || node.questionDotToken) return undefined;
  const callee = unwrap(node.expression);
  if (ts.isPropertyAccessExpression(callee) && callee.name.text === "reject" && isPromise(model, callee.expression)) {
    return observed ? { site: node } : undefined;
  }

  const symbol = candidateCalledBy(model, node);
  if (!symbol) return undefined;
  const helper = functionOfSymbol(symbol);
  if (neverReturns(symbol)) return { site: node, cause: helper && failureOf(model, helper) };
  if (isFalsy(node.arguments[0]) && isAssertion(model, node, symbol)) return { site: node };
  if (!helper || helper.asteriskToken || ts.isAccessor(helper)) return undefined;
  const cause = failureOf(model, helper);
  const isPerPlatform = (): boolean =>
    helper.getSourceFile() !== node.getSourceFile() && hasPlatformTwin(model, helper.getSourceFile());
  return cause && !mayBeReplaced(model, helper) && !isPerPlatform() && (observed || !rejects(helper, cause))
    ? { site: node, cause }
    : undefined;
}

/** Whether a call of the helper may run another body: one that is assigned later, or an override. */
function mayBeReplaced(model: Model, helper: FunctionWithBody): boolean {
  const member = ts.isClassElement(helper) ? helper : helper.parent;
  if (ts.isVariableDeclaration(member) || ts.isBinaryExpression(member)) return !isConst(member);
  const container = ts.isMethodDeclaration(helper) ? helper : member;
  if (isField(container) && writesTo(model, container as ts.Declaration).some((write) => !model.isInTest(write)))
    return true;
  if (!ts.isClassElement(member) || !ts.isClassLike(member.parent) || isPrivate(member)) return false;
  if (overridesOf(model, member).length > 0) return true;
  if (isStatic(member)) return false;
  const owner = contractOf(model, member.parent);
  const isThrowHelper =
    hasModifier(member, ts.SyntaxKind.ProtectedKeyword) &&
    helper.parameters.length > 0 &&
    (!helper.type || helper.type.kind === ts.SyntaxKind.VoidKeyword);
  return owner !== undefined && makesPromises(model, owner) && !isThrowHelper;
}

function rejects(helper: FunctionWithBody, failure: Failure): boolean {
  if (ts.getCombinedModifierFlags(helper) & ts.ModifierFlags.Async) return true;
  const root = rootOf(failure).site;
  return ts.isNewExpression(root) || (ts.isCallExpression(root) && lastName(root.expression)?.text === "reject");
}

export function rootOf(failure: Failure): Failure {
  return failure.cause ? rootOf(failure.cause) : failure;
}

function isPromise(model: Model, expression: ts.Expression): boolean {
  const symbol = quickSymbol(model, expression);
  return symbol?.name === "Promise" && !symbol.declarations?.every((declaration) => model.owns(declaration));
}

/** `new Promise((_, reject) => reject(…))` */
function isRejectingPromise(model: Model, node: ts.NewExpression): boolean {
  const executor = node.arguments?.[0];
  if (!executor || !hasBody(executor) || !isPromise(model, node.expression)) return false;
  const [only, ...others] = ts.isBlock(executor.body) ? executor.body.statements : [];
  const call =
    only && others.length === 0 && ts.isExpressionStatement(only) ? only.expression : soleExpression(executor);
  const reject = executor.parameters[1];
  if (!call || !reject || !ts.isCallExpression(call)) return false;
  return quickSymbol(model, call.expression)?.valueDeclaration === reject;
}

/** Whether the call throws when its first argument is falsy. */
export function isAssertion(
  model: Model,
  call: ts.CallExpression,
  callee = quickSymbol(model, call.expression),
): boolean {
  if (!callee) return false;
  const declared = signaturesOf(callee).some(({ type, parameters }) => {
    if (!type || !ts.isTypePredicateNode(type) || !type.assertsModifier || type.type) return false;
    return type.parameterName.getText() === parameters[0]?.name.getText();
  });
  if (declared) return true;
  // Without its package's types, `assert` can be known only by where it is imported from.
  const imported =
    ts.isIdentifier(call.expression) && model.checker.getSymbolAtLocation(call.expression)?.declarations?.[0];
  const from = imported && ts.findAncestor(imported, ts.isImportDeclaration)?.moduleSpecifier;
  if (from && ts.isStringLiteral(from) && /^(node:)?assert(\/strict)?$/.test(from.text)) {
    return (
      ts.isImportClause(imported) || ts.isNamespaceImport(imported) || /^(ok|strict)$/.test(call.expression.getText())
    );
  }
  const helper = functionOfSymbol(callee);
  const [check] = helper && ts.isBlock(helper.body) ? helper.body.statements : [];
  if (!helper || !check || !ts.isIfStatement(check) || !ts.isPrefixUnaryExpression(check.expression)) return false;
  const tested = quickSymbol(model, check.expression.operand)?.valueDeclaration;
  return (
    tested !== undefined &&
    tested === helper.parameters[0] &&
    failureOfStatement(model, check.thenStatement) !== undefined
  );
}

/** The site of a failure, then those in the helpers that it goes through. */
export function sitesOf({ site, cause }: Failure): ts.Node[] {
  return cause ? [site, ...sitesOf(cause)] : [site];
}

type Word = ts.StringLiteralLike | ts.TemplateLiteralToken | ts.MemberName;

/** The texts and names in some code, and in the constants that it names. */
export function wordsIn(model: Model, code: ts.Node): Word[] {
  const isWord = (node: ts.Node): node is Word =>
    ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node) || ts.isMemberName(node);
  return descendants(code, isWord).flatMap((word) => {
    const value = ts.isIdentifier(word) ? constValue(model, word) : undefined;
    return value && !hasBody(value) ? [word, ...descendants(value, isWord)] : [word];
  });
}

/** The words of a failure's messages, error classes, helpers and constants. They choose a stub's kind, no more. */
export function wordingOf(model: Model, failure: Failure): string {
  const spaced = (name: string): string => name.replace(/([a-z])([A-Z])/g, "$1 $2").replaceAll("_", " ");
  const words = sitesOf(failure).flatMap((site) => wordsIn(model, site));
  return words.map((word) => (ts.isMemberName(word) ? spaced(word.text) : word.text)).join(" | ");
}
