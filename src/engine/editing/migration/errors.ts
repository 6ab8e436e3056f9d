// What a check throws: the expression of the stubs that it replaces, as it was written.
import ts from "typescript";
import { mayHaveEffect } from "../../analysis/proofs/effects";
import { Obstacle } from "../../analysis/proofs/obstacle";
import { neverReturns } from "../../analysis/stubs/callees";
import type { Failure } from "../../analysis/stubs/failures";
import type { Stub } from "../../analysis/stubs/stubs";
import { best, groupBy, unique } from "../../basics/collections";
import { membersOf } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { declarationOf, functionOfSymbol, isConst, quickSymbol, symbolAt } from "../../reading/program/symbols";
import { accessName, isAccess, lastName } from "../../reading/syntax/names";
import {
  contains,
  descendants,
  enclosingFunction,
  isBinary,
  isCall,
  isThis,
  isUndefined,
  nodeKey,
  valueParameters,
  walk,
} from "../../reading/syntax/nodes";
import { tokensOf, tokenText } from "../../reading/syntax/tokens";
import { freeNamesIn } from "../edits/transplant";
import { nameOfGap } from "./gaps";
import type { Move } from "./move";

/** One way to write a stub's failure. */
export interface FailureForm {
  /** `throw` takes an error, `return` a call that never returns, and nothing a failing assertion. */
  readonly keyword: "throw " | "return " | "";
  readonly expression: ts.Expression;
  /** The literals that a helper's parameters stand for, where the expression is that helper's. */
  readonly given: ReadonlyMap<ts.Node, ts.Expression>;
  /** The message argument, and the text that replaces it. */
  readonly reworded?: { readonly node: ts.Expression; readonly text: string };
}

export interface CheckError {
  readonly thrown: FailureForm;
  /** The stubs whose message was different. */
  readonly differing: readonly Stub[];
}

/** The error that one check can throw for some stubs, and the stubs that it cannot replace. */
export function errorFor(
  model: Model,
  move: Move,
  stubs: readonly Stub[],
  capability: string,
): { error?: CheckError; others: Map<Stub, Obstacle> } {
  const forms = new Map(stubs.map((stub) => [stub, formsOf(model, stub.failure, new Map())]));
  const canCopy = (thrown: FailureForm, except?: ts.Node): boolean =>
    dependenciesOf(model, move, thrown, except) !== undefined;
  const [first] = stubs;
  const exact = (first ? (forms.get(first) ?? []) : []).find(
    (thrown) =>
      canCopy(thrown) &&
      stubs.every((stub) => forms.get(stub)?.some((one) => keyOf(model, one) === keyOf(model, thrown))),
  );
  if (exact) return { error: { thrown: exact, differing: [] }, others: new Map() };

  // A message is replaced only if the stubs disagree on it.
  const isUnanimous = unique([...forms.values()].map((own) => own[0] && keyOf(model, own[0]))).length === 1;
  const copies = stubs.flatMap((stub) => {
    const thrown = isUnanimous ? undefined : forms.get(stub)?.findLast((one) => canCopy(one, messageOf(one)));
    return thrown ? [{ stub, thrown }] : [];
  });
  const alike = largest(copies, ({ thrown }) => keyOf(model, thrown, messageOf(thrown)));
  const others = stubs.filter((stub) => !alike.some((copy) => copy.stub === stub));
  const obstacleOf = (stub: Stub): Obstacle => {
    const why = copies.some((copy) => copy.stub === stub)
      ? `throws another kind of error than ${alike[0] && nameOfGap(alike[0].stub)}`
      : forms.get(stub)?.length
        ? "builds its error from values that only it has"
        : "does more than throw";
    return new Obstacle("error", `${nameOfGap(stub)} ${why}, so a check cannot take its place`, stub.declaration);
  };
  const error = others.length > 0 ? undefined : withOneMessage(model, move, alike, capability);
  return { error, others: new Map(others.map((stub) => [stub, obstacleOf(stub)])) };
}

function largest<T>(values: readonly T[], keyFor: (value: T) => string): T[] {
  return best(groupBy(values, keyFor).values(), ({ length }) => length) ?? [];
}

function withOneMessage(
  model: Model,
  move: Move,
  copies: readonly { stub: Stub; thrown: FailureForm }[],
  capability: string,
): CheckError | undefined {
  const stubs = copies.map(({ stub }) => stub);
  const common = largest(
    copies.filter(({ thrown }) => dependenciesOf(model, move, thrown)),
    ({ thrown }) => keyOf(model, thrown),
  );
  // A message may name its class, so reuse it only if most stubs and every class have it.
  const fitsAll =
    common.length * 2 > copies.length && stubs.every(({ owner }) => common.some(({ stub }) => stub.owner === owner));
  if (common[0] && fitsAll)
    return {
      thrown: common[0].thrown,
      differing: copies.filter((copy) => !common.includes(copy)).map(({ stub }) => stub),
    };
  const thrown = copies.find((copy) => messageOf(copy.thrown))?.thrown;
  const node = thrown && messageOf(thrown);
  const [only, more] = move.names;
  const text = `This ${move.contract.name} does not ${more ? `implement ${capability}` : `support ${only}`}`;
  return thrown && node && { thrown: { ...thrown, reworded: { node, text } }, differing: stubs };
}

/** The ways to reproduce a failure: by calling its helper as the stub did, or by inlining what that helper throws. */
function formsOf(model: Model, { site, cause }: Failure, given: FailureForm["given"]): FailureForm[] {
  const fn = enclosingFunction(site);
  const statement = ts.findAncestor(site, (node) => (node === fn ? "quit" : ts.isStatement(node)));
  // `void key;` is only there for the linter.
  const isIdle = (one: ts.Node): boolean => one === statement || /^void \w+;?$/.test(one.getText());
  if (
    statement &&
    !(ts.isBlock(statement.parent) && statement.parent.parent === fn && statement.parent.statements.every(isIdle))
  )
    return [];
  if (fn?.parameters.some(({ initializer }) => initializer && mayHaveEffect(model, initializer))) return [];
  if (ts.isThrowStatement(site)) return [{ keyword: "throw ", expression: site.expression, given }];
  const call = ts.isNewExpression(site)
    ? descendants(site, ts.isCallExpression)[0]
    : ts.isCallExpression(site)
      ? site
      : undefined;
  if (call && !cause && (call !== site || lastName(call.expression)?.text === "reject"))
    return call.arguments[0] ? [{ keyword: "throw ", expression: call.arguments[0], given }] : [];

  const symbol = call && quickSymbol(model, call.expression);
  const isNever =
    symbol !== undefined &&
    neverReturns(symbol) &&
    fn !== undefined &&
    !ts.isPropertyAssignment(site.parent) &&
    !ts.isPropertyDeclaration(site.parent);
  const direct: FailureForm[] =
    call && (isNever || !cause) ? [{ keyword: isNever ? "return " : "", expression: call, given }] : [];
  const helper = call ? functionOfSymbol(symbol) : undefined;
  const values = (helper ? valueParameters(helper) : []).flatMap((parameter, index) => {
    const argument = call?.arguments[index] ?? parameter.initializer;
    const value = argument && (given.get(declarationOf(model, argument) ?? argument) ?? argument);
    return value && ts.isLiteralExpression(value) && !parameter.dotDotDotToken ? [[parameter, value] as const] : [];
  });
  const isPure = call?.arguments.every((argument) => !mayHaveEffect(model, argument)) ?? true;
  return [...direct, ...(cause && isPure ? formsOf(model, cause, new Map(values)) : [])];
}

/** The argument that is a message, and not a code such as "ENOTSUP". */
function messageOf({ keyword, expression }: FailureForm): ts.Expression | undefined {
  const isSentence = (node: ts.Expression): boolean =>
    ts.isBinaryExpression(node)
      ? isBinary(node, ts.SyntaxKind.PlusToken) && [node.left, node.right].some(isSentence)
      : (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node)) && /\s/.test(node.getText());
  return keyword === "throw " && isCall(expression) ? expression.arguments?.find(isSentence) : undefined;
}

/** Equal for failures that differ only in formatting, in how they import a name, and in `except`. */
function keyOf(model: Model, { keyword, expression, given }: FailureForm, except?: ts.Node): string {
  const free = new Map<ts.Node, ts.Symbol>(freeNamesIn(model, expression));
  const words = tokensOf(expression).flatMap((token) => {
    if (except && contains(except, token)) return [];
    const declaration = free.get(token)?.declarations?.[0];
    const value = declaration && given.get(declaration);
    if (ts.isNoSubstitutionTemplateLiteral(token)) return JSON.stringify(token.text);
    return value ? tokenText(value) : declaration ? nodeKey(declaration) : tokenText(token);
  });
  return keyword + words.join(" ");
}

/**
 * The declarations that a check has to import to reproduce a failure. Undefined if it uses the stub's private state.
 */
export function dependenciesOf(
  model: Model,
  move: Move,
  { expression, given, reworded }: FailureForm,
  except: ts.Node | undefined = reworded?.node,
): ts.Declaration[] | undefined {
  const isCopied = (node: ts.Node): boolean => !except || !contains(except, node);
  const isOwn = (node: ts.Node): boolean => {
    if (!isThis(node))
      return (
        node.kind === ts.SyntaxKind.SuperKeyword ||
        ts.isAwaitExpression(node) ||
        ts.isNonNullExpression(node) ||
        ts.isAssertionExpression(node)
      );
    const name = isAccess(node.parent) ? accessName(node.parent) : "";
    const member =
      move.declared || move.contract.declaration.typeParameters || move.names.includes(name)
        ? undefined
        : membersOf(model, move.contract).get(name);
    return name !== "constructor" && member?.protected !== false;
  };
  const inside: ts.Node[] = [];
  walk(expression, (node) => void inside.push(node));
  if (inside.some((node) => isCopied(node) && isOwn(node))) return undefined;
  const free = freeNamesIn(model, expression)
    .filter(([name]) => isCopied(name))
    .flatMap(([, symbol]) => symbol.valueDeclaration ?? [])
    .filter((declaration) => !given.has(declaration));
  const isUnknown = (name: ts.Node): boolean =>
    ts.isIdentifier(name) &&
    isCopied(name) &&
    lastName(name.parent) !== name &&
    !ts.isPropertyAssignment(name.parent) &&
    !isUndefined(name) &&
    !symbolAt(model, name)?.declarations?.length;
  const isLocal = (declaration: ts.Node): boolean =>
    enclosingFunction(declaration) !== undefined ||
    (ts.isVariableDeclaration(declaration) && !isConst(declaration) && model.owns(declaration));
  if (free.some(isLocal) || inside.some(isUnknown)) return undefined;
  return unique(free.filter((declaration) => ts.isExternalModule(declaration.getSourceFile())));
}
