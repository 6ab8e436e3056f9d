import ts from "typescript";
import { append, groupBy } from "../collections";
import { indexOf } from "../syntax/file-index";
import { lastName, memberName } from "../syntax/names";
import { hasBody, isNullish, nodeAt, soleExpression, unwrap } from "../syntax/nodes";
import { failureIn, type Judge } from "../syntax/outcomes";
import { cachedOnce, type Model } from "./model";
import { functionOf, initializerOf } from "./symbols";

// What may always fail, going by syntax and names alone. It is kept for each unchanged file, so that after a
// keystroke the checker is asked about a few members and not about all. Symbols have the last word.

interface FileSuspects {
  /** They fail whatever their callees do. */
  readonly direct: ts.NamedDeclaration[];
  /** They may fail if the name does. */
  readonly byCallee: Map<string, ts.NamedDeclaration[]>;
}

const failed = {};

function judgeBy(fails: (name: string) => boolean): Judge<object> {
  return { thrown: () => failed, value: (expression) => (mayFail(expression, fails) ? failed : undefined) };
}

function mayFail(expression: ts.Expression, fails: (name: string) => boolean): boolean {
  const node = unwrap(expression);
  if (ts.isAwaitExpression(node)) return mayFail(node.expression, fails);
  if (ts.isNewExpression(node)) return lastName(node.expression)?.text === "Promise";
  if (!ts.isCallExpression(node)) return false;
  const name = lastName(unwrap(node.expression))?.text;
  return name === "reject" || isFalsy(node.arguments[0]) || (name !== undefined && fails(name));
}

export function isFalsy(expression: ts.Expression | undefined): boolean {
  const node = expression && unwrap(expression);
  return (
    node !== undefined &&
    (node.kind === ts.SyntaxKind.FalseKeyword || isNullish(node) || (ts.isNumericLiteral(node) && node.text === "0"))
  );
}

function routineFails(routine: ts.NamedDeclaration, fails: (name: string) => boolean): boolean {
  const fn = functionOf(routine);
  const { type } = (fn ?? routine) as ts.SignatureDeclaration;
  if ((type && ts.isFunctionTypeNode(type) ? type.type : type)?.kind === ts.SyntaxKind.NeverKeyword) return true;
  const made = fn && soleExpression(fn);
  if (fn) return failureIn(judgeBy(fails), made && hasBody(made) ? made.body : fn.body) !== undefined;
  const value = ts.isVariableDeclaration(routine) ? undefined : initializerOf(routine);
  const name = value && lastName(ts.isCallExpression(value) ? value.expression : value);
  return name !== undefined && fails(name.text);
}

const byFile = new WeakMap<ts.SourceFile, FileSuspects>();

function suspectsOf(file: ts.SourceFile): FileSuspects {
  let found = byFile.get(file);
  if (!found) {
    const { direct, byCallee }: FileSuspects = (found = { direct: [], byCallee: new Map() });
    for (const routine of indexOf(file).routines) {
      const waitFor = (name: string): boolean => {
        append(byCallee, name, routine);
        return false;
      };
      if (routineFails(routine, waitFor)) direct.push(routine);
    }
    byFile.set(file, found);
  }
  return found;
}

const neverNames = new WeakMap<ts.SourceFile, string[]>();

/** The functions of a dependency that return `never`, such as `process.exit`. */
function neverNamesOf(file: ts.SourceFile): string[] {
  let names = neverNames.get(file);
  if (!names) {
    const positions = [...file.text.matchAll(/\)\s*(?::|=>)\s*never\b/g)].map(({ index }) => index);
    const signatures = positions.map((position) => ts.findAncestor(nodeAt(file, position), ts.isFunctionLike));
    names = signatures.flatMap((fn) => (fn && (memberName(fn) ?? memberName(fn.parent))) ?? []);
    neverNames.set(file, names);
  }
  return names;
}

const suspects = cachedOnce((model) => {
  const names = new Set(
    model.program
      .getSourceFiles()
      .flatMap((file) => (model.owns(file) && !file.isDeclarationFile ? [] : neverNamesOf(file))),
  );
  const routines = new Set<ts.NamedDeclaration>();
  const add = (routine: ts.NamedDeclaration): void => {
    routines.add(routine);
    names.add(memberName(routine) ?? "default");
    if (ts.getCombinedModifierFlags(routine) & ts.ModifierFlags.Default) names.add("default");
  };
  const files = model.files.map((file) => ({ ...suspectsOf(file), renames: indexOf(file).renames }));
  for (const { direct } of files) direct.forEach(add);
  for (const name of names) {
    for (const { byCallee, renames } of files) {
      for (const alias of renames.get(name) ?? []) names.add(alias);
      for (const routine of byCallee.get(name) ?? [])
        if (!routines.has(routine) && routineFails(routine, (callee) => names.has(callee))) add(routine);
    }
  }
  return { names, byFile: groupBy(routines, (routine) => routine.getSourceFile()) };
});

export function mayFailByName(model: Model, call: ts.CallExpression): boolean {
  return mayFail(call, (name) => suspects(model).names.has(name));
}

/** The members and functions of a file that may always fail, in source order. */
export function suspectsIn(model: Model, file: ts.SourceFile): ts.Declaration[] {
  return (suspects(model).byFile.get(file) ?? []).sort((a, b) => a.pos - b.pos);
}
