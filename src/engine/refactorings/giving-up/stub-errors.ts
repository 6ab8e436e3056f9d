import ts from "typescript";
import { best, closure, groupBy } from "../../basics/collections";
import { membersOf, type Contract } from "../../contracts/contracts";
import { quote } from "../../edits/style";
import { freeNamesIn } from "../../edits/transplant";
import type { Model } from "../../program/model";
import { isStandard } from "../../program/shapes";
import { functionOfSymbol, initializerOf, isConst, quickSymbol } from "../../program/symbols";
import { neverReturns } from "../../stubs/callees";
import { rootOf, type Failure } from "../../stubs/failures";
import type { Stub } from "../../stubs/stubs";
import { accessName, isAccess, lastName } from "../../syntax/names";
import { descendants, enclosingFunction, isThis, nodeKey, soleExpression, walk } from "../../syntax/nodes";

/** The value that is being checked, in the place of a stub's `this`. */
export const checkedValue = Symbol("checked value");

/** Code for another place: text, and the declarations that have to be named there. */
export type Snippet = readonly (string | ts.Declaration | typeof checkedValue)[];

/** How a new check fails. */
export interface StubError {
  /** Statements without their semicolons, of which the last does not return. */
  readonly statements: readonly Snippet[];
  /** The stubs that said something else. */
  readonly differing: readonly Stub[];
}

/** Whether the place of the new check can name a declaration, by importing it if need be. */
export type CanName = (declaration: ts.Declaration) => boolean;

interface Scope {
  readonly model: Model;
  readonly root: Contract;
  readonly canName: CanName;
  /** What the parameters of an inlined helper stand for. */
  readonly values: ReadonlyMap<ts.Node, Snippet | undefined>;
  readonly depth: number;
}

/**
 * The stubs' own error, where they agree. Else it has their common class and `message`.
 * Undefined where not even the class can be named.
 */
export function errorOf(
  model: Model,
  root: Contract,
  stubs: readonly Stub[],
  message: string,
  canName: CanName,
): StubError | undefined {
  const scope: Scope = { model, root, canName, values: new Map(), depth: 0 };
  const copies = stubs.map((stub) => ({ stub, statements: statementsOf(scope, stub.failure) }));
  const groups = [...groupBy(copies, ({ statements }) => statements && keyOfCode(statements.flat())).values()];
  const commonest = best(groups, (same) => (same[0]?.statements ? same.length : 0));
  const statements = commonest?.[0]?.statements;
  const own = statements && {
    statements,
    differing: copies.filter((copy) => !commonest.includes(copy)).map(({ stub }) => stub),
  };
  if (own && own.differing.length === 0) return own;
  const type = commonClassOf(scope, stubs);
  const text = quote(root.declaration.getSourceFile(), message);
  return type ? { statements: [["throw new ", ...type, `(${text})`]], differing: stubs } : own;
}

/** The same for code that differs only in layout and quotes. */
function keyOfCode(code: Snippet): string {
  const text = code.map((piece) => (typeof piece === "object" ? nodeKey(piece) : piece.toString())).join("");
  return text.replace(/["'`]/g, '"').replace(/\s*,?\s*([)}\]])|([({[])\s+/g, "$1$2");
}

/** What a stub does on its way to the failure, and then the failure as a throw. */
function statementsOf(scope: Scope, { site, cause }: Failure): Snippet[] | undefined {
  const statement = ts.findAncestor(site, (node) => (ts.isFunctionLike(node) ? "quit" : ts.isStatement(node)));
  const block = statement?.parent;
  if (block && !(ts.isBlock(block) && ts.isFunctionLike(block.parent))) return undefined;
  const before = (block?.statements ?? []).filter((other) => other.end <= site.pos && !isIdle(other));
  const lead = before.map((other) => (ts.isExpressionStatement(other) ? copy(scope, other.expression) : undefined));
  const thrown = thrownAt(site);
  const value = thrown && copy(scope, thrown);
  const last = thrown ? value && [["throw ", ...value]] : failingCall(scope, site, cause);
  return last && lead.every((one) => one !== undefined) ? [...lead, ...last] : undefined;
}

/** `void key;` is there for the linter, and a constant is written out where it is used. */
function isIdle(statement: ts.Statement): boolean {
  return ts.isVariableStatement(statement) || /^void \w+;?$/.test(statement.getText());
}

function thrownAt(site: ts.Node): ts.Expression | undefined {
  if (ts.isThrowStatement(site)) return site.expression;
  const calls = ts.isNewExpression(site) ? descendants(site, ts.isCallExpression) : [site];
  const [call] = calls.filter(ts.isCallExpression);
  return call && (ts.isNewExpression(site) || lastName(call.expression)?.text === "reject")
    ? call.arguments[0]
    : undefined;
}

/** A helper that the compiler knows to fail is called as the stub called it. Any other is written out. */
function failingCall(scope: Scope, site: ts.Node, cause: Failure | undefined): Snippet[] | undefined {
  const call = ts.isCallExpression(site) ? site : undefined;
  const symbol = call && quickSymbol(scope.model, call.expression);
  const isNever = symbol !== undefined && neverReturns(symbol);
  const direct = call && (isNever || !cause) ? copy(scope, call) : undefined;
  if (direct) return [isNever ? ["return ", ...direct] : direct];
  const helper = cause && enclosingFunction(cause.site);
  const outer = helper && enclosingFunction(helper);
  const inner = helper && entering(scope, call && outer === functionOfSymbol(symbol) && outer ? outer : helper, call);
  return cause && inner && statementsOf(inner, cause);
}

function entering(scope: Scope, fn: ts.SignatureDeclaration, call: ts.CallExpression | undefined): Scope | undefined {
  const values = fn.parameters.map((parameter, index) => {
    const given = call?.arguments[index] ?? parameter.initializer;
    return [parameter, given && !parameter.dotDotDotToken ? copy(scope, given) : undefined] as const;
  });
  return scope.depth < 4 ? { ...scope, values: new Map(values), depth: scope.depth + 1 } : undefined;
}

/** An expression as the new check can write it; undefined where it needs what only the stub had. */
function copy(scope: Scope, expression: ts.Expression): Snippet | undefined {
  const { text } = expression.getSourceFile();
  const free = new Map<ts.Node, ts.Symbol>(freeNamesIn(scope.model, expression));
  const pieces: Snippet[number][] = [];
  let done = expression.getStart();
  let isWhole = true;
  walk(expression, (node) => {
    const replacement = replacementFor(scope, node, free);
    if (replacement === "keep") return isWhole;
    isWhole &&= replacement !== undefined;
    const key = ts.isShorthandPropertyAssignment(node.parent) ? `${node.getText()}: ` : "";
    pieces.push(text.slice(done, node.getStart()) + key, ...(replacement ?? []));
    done = node.end;
    return false;
  });
  return isWhole ? [...pieces, text.slice(done, expression.end)] : undefined;
}

function replacementFor(
  scope: Scope,
  node: ts.Node,
  free: ReadonlyMap<ts.Node, ts.Symbol>,
): Snippet | "keep" | undefined {
  const { model, root, canName, values } = scope;
  const isAdded = ts.isAssertionExpression(node) || ts.isNonNullExpression(node) || ts.isAwaitExpression(node);
  if (isAdded || node.kind === ts.SyntaxKind.SuperKeyword) return undefined;
  if (isThis(node)) {
    const name = isAccess(node.parent) ? accessName(node.parent) : "constructor";
    return name === "constructor" || membersOf(model, root).get(name)?.protected === false ? [checkedValue] : undefined;
  }
  if (ts.isCallExpression(node)) {
    const symbol = quickSymbol(model, node.expression);
    const fn = functionOfSymbol(symbol);
    const isHidden = symbol?.valueDeclaration && !canName(symbol.valueDeclaration);
    const result = fn && isHidden && soleExpression(fn);
    const inner = fn && result && entering(scope, fn, node);
    return (inner && copy(inner, result)) || "keep";
  }
  const symbol = free.get(node);
  const declaration = symbol?.valueDeclaration ?? symbol?.declarations?.[0];
  if (!declaration) return "keep";
  if (ts.isParameter(declaration)) return values.get(declaration);
  if (isGlobal(model, node, root)) return "keep";
  if (canName(declaration)) return [declaration];
  const value = isConst(declaration) && scope.depth < 4 ? initializerOf(declaration) : undefined;
  const inlined = value && copy({ ...scope, depth: scope.depth + 1 }, value);
  return inlined && (ts.isBinaryExpression(value) || ts.isConditionalExpression(value))
    ? ["(", ...inlined, ")"]
    : inlined;
}

function isGlobal({ checker }: Model, name: ts.Node, { declaration }: Contract): boolean {
  const resolve = (at: ts.Node | undefined): ts.Symbol | undefined =>
    checker.resolveName(name.getText(), at, ts.SymbolFlags.Value | ts.SymbolFlags.Type, false);
  return resolve(undefined) === resolve(name) && resolve(undefined) === resolve(declaration);
}

/** The nearest class that all the stubs' errors have, and that takes a message. */
function commonClassOf({ model, canName }: Scope, stubs: readonly Stub[]): Snippet | undefined {
  const { checker } = model;
  const lines = stubs.map(({ failure }) => {
    const thrown = thrownAt(rootOf(failure).site);
    const type = thrown && checker.getTypeAtLocation(thrown);
    const bases = (one: ts.Type): ts.Type[] => (one.isClassOrInterface() ? checker.getBaseTypes(one) : []);
    return closure(type ? [type] : [], bases).flatMap((one) => one.getSymbol() ?? []);
  });
  const takesMessage = (symbol: ts.Symbol): boolean =>
    checker
      .getTypeOfSymbol(symbol)
      .getConstructSignatures()
      .some(({ parameters: [first, ...others] }) => {
        const isText = first && checker.isTypeAssignableTo(checker.getStringType(), checker.getTypeOfSymbol(first));
        return (
          isText &&
          others.every(({ valueDeclaration: own }) => own && ts.isParameter(own) && checker.isOptionalParameter(own))
        );
      });
  const common = lines[0]?.find((symbol) => lines.every((line) => line.includes(symbol)));
  if (!common?.valueDeclaration) return ["Error"];
  if (!takesMessage(common)) return undefined;
  if (isStandard(model, common)) return [common.name];
  return canName(common.valueDeclaration) ? [common.valueDeclaration] : undefined;
}
