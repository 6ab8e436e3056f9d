import ts from "typescript";
import { remembered } from "../basics/collections";
import { spellingsOf } from "../syntax/file-index";
import { contains } from "../syntax/nodes";
import { applyChanges, orderChanges, type Change } from "./changes";
import type { Edit } from "./edit";
import { indentOf, styleOf } from "./style";

/** An expression that is to be worked out in a constant above its statement. */
export interface Hoisted {
  readonly node: ts.Expression;
  /** The name that the constant gets, or else one like it. */
  readonly wish: string;
  readonly type?: string;
}

const namesGiven = remembered<Edit, Map<ts.Node, Set<string>>>(() => new Map());

/**
 * Puts some expressions of a statement, in source order, into constants. Their text stays in place and the code before
 * them moves behind them, so that other changes can be made inside them. `changes` apply to that moving code.
 */
export function hoist(
  edit: Edit,
  statement: ts.Node,
  expressions: readonly Hoisted[],
  changes: readonly Change[] = [],
): void {
  const file = statement.getSourceFile();
  const { newline, semicolon } = styleOf(file);
  const lineBreak = semicolon + newline + indentOf(statement);
  const start = statement.getStart();
  const replacements = [...changes];
  let done = start;
  for (const { node, wish, type } of expressions) {
    const name = freeName(edit, wish, statement);
    const head = `${done > start ? lineBreak : ""}const ${name}${type ? `: ${type}` : ""} = `;
    edit.replaceRange(file, done, node.getStart(), head);
    replacements.push({ start: node.getStart(), end: node.end, text: name });
    done = node.end;
  }
  edit.insert(file, done, lineBreak + applyChanges(file.text.slice(0, done), orderChanges(replacements)).slice(start));
}

/** A name for a new constant above a statement, which nothing in its block can mean or hide. */
export function freeName(edit: Edit, wish: string, statement: ts.Node): string {
  const scope = statement.parent;
  const given = namesGiven(edit).get(scope) ?? new Set<string>();
  const isTaken = (name: string): boolean =>
    given.has(name) ||
    spellingsOf(scope.getSourceFile(), name).some(
      (one) => contains(scope, one) && ts.isVariableDeclaration(one.parent),
    ) ||
    edit.model.checker.resolveName(name, statement, ts.SymbolFlags.All, false) !== undefined;
  const stem = /^[a-z]\w*$/i.test(wish) ? wish : "value";
  let name = stem;
  for (let count = 2; isTaken(name); count++) name = `${stem}${count}`;
  namesGiven(edit).set(scope, given.add(name));
  return name;
}
