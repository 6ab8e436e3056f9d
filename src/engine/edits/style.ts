import ts from "typescript";
import { best, groupBy, remembered } from "../basics/collections";
import { walk } from "../syntax/nodes";

/** How a file is written, so that new code looks the same. */
export interface Style {
  readonly newline: string;
  readonly indent: string;
  readonly quote: string;
  readonly semicolon: string;
  /** What stands inside the braces of an import. */
  readonly padding: string;
}

const borrowed = new WeakMap<ts.SourceFile, Style>();
const ownStyleOf = remembered(readStyle);

export function styleOf(file: ts.SourceFile): Style {
  return borrowed.get(file) ?? ownStyleOf(file);
}

/** Has a new file, which shows no style yet, written like another. */
export function borrowStyle(file: ts.SourceFile, from: ts.SourceFile): void {
  borrowed.set(file, styleOf(from));
}

/** Text to put before a node. Without semicolons, a line that starts with a bracket would continue the one above. */
export function safeAtStartOf(node: ts.Node, text: string): string {
  const statement = ts.findAncestor(node, ts.isStatement);
  if (!/^[([`]/.test(text) || statement?.getStart() !== node.getStart() || !("statements" in statement.parent))
    return text;
  return /[;{:]/.test(node.getSourceFile().text.charAt(statement.pos - 1)) || statement.pos === 0 ? text : `;${text}`;
}

function readStyle(file: ts.SourceFile): Style {
  const quotes: string[] = [];
  const endings: string[] = [];
  const indents: string[] = [];
  walk(file, (node) => {
    if (ts.isStringLiteral(node) && !ts.isJsxAttribute(node.parent)) quotes.push(file.text.charAt(node.end - 1));
    const ends =
      ts.isImportDeclaration(node) ||
      ts.isExportDeclaration(node) ||
      ts.isTypeAliasDeclaration(node) ||
      ts.isVariableStatement(node) ||
      ts.isExpressionStatement(node) ||
      ts.isReturnStatement(node);
    if (ends || (ts.isTypeElement(node) && ts.isInterfaceDeclaration(node.parent) && !ts.isAccessor(node))) {
      endings.push(/[;,]/.test(file.text.charAt(node.end - 1)) ? ";" : "");
    }
    if ((ts.isTypeElement(node) || ts.isClassElement(node) || ts.isStatement(node)) && startsLine(node)) {
      const step = indentOf(node).slice(indentOf(node.parent).length);
      if (step) indents.push(step);
    }
    return indents.length < 200;
  });
  const commonest = (values: readonly string[]): string | undefined =>
    best(groupBy(values, (v) => v).values(), (same) => same.length)?.[0];
  return {
    newline: commonest(file.text.match(/\r\n|\n|\r/g) ?? []) ?? "\n",
    indent: commonest(indents) ?? "  ",
    quote: commonest(quotes) ?? '"',
    semicolon: commonest(endings) ?? ";",
    padding: /^(import|export)( type)? \{[^\s}]/m.test(file.text) ? "" : " ",
  };
}

export function lineStart(file: ts.SourceFile, position: number): number {
  return position - file.getLineAndCharacterOfPosition(position).character;
}

/** The indentation of the line that a node starts on. */
export function indentOf(node: ts.Node): string {
  const file = node.getSourceFile();
  const start = node.getStart();
  return /^[ \t]*/.exec(file.text.slice(lineStart(file, start), start))?.[0] ?? "";
}

export function startsLine(node: ts.Node): boolean {
  const start = node.getStart();
  return start - lineStart(node.getSourceFile(), start) === indentOf(node).length;
}

export function quote(file: ts.SourceFile, text: string): string {
  const mark = styleOf(file).quote;
  const inner = JSON.stringify(text).slice(1, -1);
  return mark === '"' ? `"${inner}"` : `'${inner.replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}
