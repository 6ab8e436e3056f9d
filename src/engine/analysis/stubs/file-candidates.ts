import ts from "typescript";
import { append } from "../../basics/collections";
import { remembered } from "../../basics/memo";
import { functionOf, initializerOf } from "../../reading/program/symbols";
import { indexOf } from "../../reading/syntax/file-index";
import { isAssignedMember } from "../../reading/syntax/named-values";
import { lastName, memberName } from "../../reading/syntax/names";
import {
  enclosingFunction,
  hasBody,
  isNot,
  isNullish,
  isSelf,
  nodeAt,
  soleExpression,
  unwrap,
} from "../../reading/syntax/nodes";
import { failureIn, type Judge } from "../../reading/syntax/outcomes";

// What may always fail, going by syntax and names alone. It is kept for each unchanged file, so that after a
// keystroke the checker is asked about a few members and not about all. `failures.ts` confirms them by symbols.

interface FileCandidates {
  /** They fail whatever their callees do. */
  readonly direct: ts.NamedDeclaration[];
  /** The names that fail by their declared types, and those that may assert. */
  readonly names: string[];
  /** They may fail if the name does. */
  readonly byCallee: Map<string, ts.NamedDeclaration[]>;
}

/** Whether a name may fail. `callee` is there where the name is one that any file can use. */
export type NameTest = (name: string, callee?: ts.Expression) => boolean;

const failed = {};

function judgeBy(fails: NameTest): Judge<object> {
  return { thrown: () => failed, value: (expression) => (mayFail(expression, fails) ? failed : undefined) };
}

export function mayFail(expression: ts.Expression, fails: NameTest): boolean {
  const node = unwrap(expression);
  if (ts.isAwaitExpression(node)) return mayFail(node.expression, fails);
  if (ts.isNewExpression(node)) {
    const executor = lastName(node.expression)?.text === "Promise" ? node.arguments?.[0] : undefined;
    return (
      executor !== undefined &&
      hasBody(executor) &&
      executor.parameters.length > 1 &&
      (!ts.isBlock(executor.body) || executor.body.statements.length === 1)
    );
  }
  if (!ts.isCallExpression(node)) return false;
  const callee = unwrap(node.expression);
  const name = lastName(callee)?.text;
  if (name === undefined) return false;
  return name === "reject" || namesFailing(callee, fails) || (isFalsy(node.arguments[0]) && fails(asserting(name)));
}

/** Asks about the name that any file could call, then about the one that only the caller's own class or file could. */
function namesFailing(callee: ts.Expression, fails: NameTest): boolean {
  const name = lastName(callee)?.text;
  if (name === undefined) return false;
  if (fails(name, callee)) return true;
  if (ts.isIdentifier(callee)) return fails(inFile(callee, name));
  return ts.isPropertyAccessExpression(callee) && isSelf(callee.expression) && fails(onThis(name));
}

/** Stands for a call of a function with a falsy first argument. */
export function asserting(name: string): string {
  return `!${name}`;
}

// A helper that only its own file or class can call must not make a candidate of every namesake in the project.
function onThis(name: string): string {
  return `this.${name}`;
}

function inFile(node: ts.Node, name: string): string {
  return `${node.getSourceFile().fileName}:${name}`;
}

/** The name under which calls of a function or member are looked up. */
export function calledAs(declaration: ts.Node, name: string, isNever: boolean): string {
  const flags = ts.getCombinedModifierFlags(declaration as ts.Declaration);
  const file = declaration.getSourceFile();
  const { parent } = declaration;
  if (ts.isObjectLiteralElement(declaration) && !ts.isClassLike(parent) && !ts.isInterfaceDeclaration(parent)) {
    const container = parent.parent;
    return ts.isVariableDeclaration(container) && !enclosingFunction(container) ? name : onThis(name);
  }
  if (isAssignedMember(declaration)) return onThis(name);
  if (ts.isClassElement(declaration)) return isNever || flags & ts.ModifierFlags.Static ? name : onThis(name);
  if (!ts.isFunctionDeclaration(declaration) && !ts.isVariableDeclaration(declaration)) return name;
  const isListed = file.statements.some(
    (statement) =>
      (ts.isExportDeclaration(statement) || ts.isExportAssignment(statement)) && statement.getText().includes(name),
  );
  const isShared =
    flags & (ts.ModifierFlags.Export | ts.ModifierFlags.Ambient) ||
    file.isDeclarationFile ||
    !ts.isExternalModule(file) ||
    isListed;
  return isShared && !enclosingFunction(declaration) ? name : inFile(declaration, name);
}

function mayAssert(routine: ts.NamedDeclaration): boolean {
  const fn = functionOf(routine);
  const [first] = fn && ts.isBlock(fn.body) ? fn.body.statements : [];
  return (
    first !== undefined &&
    ts.isIfStatement(first) &&
    isNot(first.expression) &&
    ts.isIdentifier(first.expression.operand)
  );
}

export function isFalsy(expression: ts.Expression | undefined): boolean {
  const node = expression && unwrap(expression);
  return (
    node !== undefined &&
    (node.kind === ts.SyntaxKind.FalseKeyword || isNullish(node) || (ts.isNumericLiteral(node) && node.text === "0"))
  );
}

function isExportedInPlace(variable: ts.VariableDeclaration): boolean {
  return (ts.getCombinedModifierFlags(variable) & ts.ModifierFlags.Export) !== 0;
}

export function routineFails(routine: ts.NamedDeclaration, fails: NameTest): boolean {
  const fn = functionOf(routine);
  const made = fn && soleExpression(fn);
  if (fn) return failureIn(judgeBy(fails), made && hasBody(made) ? made.body : fn.body) !== undefined;
  const value = ts.isVariableDeclaration(routine) && !isExportedInPlace(routine) ? undefined : initializerOf(routine);
  return value !== undefined && namesFailing(ts.isCallExpression(value) ? value.expression : value, fails);
}

/** The names whose failing would make some code fail, or the empty one where it fails or asserts by itself. */
export function calleesThatDecide(code: ts.NamedDeclaration | ts.ExpressionStatement): string[] {
  const names: string[] = [];
  const record = (name: string): boolean => {
    names.push(name);
    return false;
  };
  const fails = ts.isExpressionStatement(code)
    ? mayFail(code.expression, record)
    : routineFails(code, record) || mayAssert(code);
  return fails ? [""] : names;
}

export const fileCandidatesOf = remembered((file: ts.SourceFile): FileCandidates => {
  const found: FileCandidates = { direct: [], names: [...neverNamesIn(file)], byCallee: new Map() };
  for (const routine of indexOf(file).routines) {
    const waitFor = (name: string): boolean => {
      append(found.byCallee, name, routine);
      return false;
    };
    if (routineFails(routine, waitFor)) found.direct.push(routine);
    if (mayAssert(routine)) found.names.push(asserting(memberName(routine) ?? ""));
  }
  return found;
});

/** The functions that return `never`, such as `process.exit`, or assert. A search of the text spares dependencies a walk. */
export const neverNamesIn = remembered((file: ts.SourceFile): readonly string[] =>
  [...file.text.matchAll(/(never|asserts)\b(?<=(\)\s*(?::|=>)\s*)(?:never|asserts))/g)].flatMap(
    ({ index, 1: keyword, 2: before = "" }) => {
      const fn = ts.findAncestor(nodeAt(file, index - before.length), ts.isFunctionLike);
      const isNamed = fn && (memberName(fn) !== undefined || !ts.isParameter(fn.parent));
      const name = isNamed ? (memberName(fn) ?? memberName(fn.parent)) : undefined;
      if (!fn || name === undefined) return [];
      return [
        keyword === "never" ? calledAs(memberName(fn) === undefined ? fn.parent : fn, name, true) : asserting(name),
      ];
    },
  ),
);
