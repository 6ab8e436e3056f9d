// Infers a style from code: each place that shows a convention is one vote for it.
import ts from "typescript";
import { best, groupBy } from "../../basics/collections";
import { remembered } from "../../basics/memo";
import { walk } from "../../reading/syntax/nodes";
import { indentOf, isFirstOnLine, startsLine } from "./lines";

export interface Conventions {
  readonly newline: string;
  readonly indent: string;
  readonly quote: string;
  readonly semicolon: string;
  /** What stands inside the braces of an import. */
  readonly padding: string;
  /** What follows the last of several parameters on their own lines. */
  readonly trailingComma: string;
  readonly isBraceOnOwnLine: boolean;
  readonly hasBracesOnEveryIf: boolean;
}

export interface StyleVotes {
  readonly votes: { readonly [Name in keyof Conventions]: Conventions[Name][] };
  /** The widths of the lines that a formatter could have wrapped. */
  readonly widths: readonly number[];
}

/** The majority is clear after this many, so a long file need not be read to its end. */
const enoughVotes = 200;

export const votesIn = remembered((file: ts.SourceFile): StyleVotes => {
  const { text } = file;
  const votes: StyleVotes["votes"] = {
    newline: text.match(/\r\n|\n|\r/g) ?? [],
    padding: [...text.matchAll(/^(?:import|export)(?: type)? \{( ?)[^\s}]/gm)].map(([, space = ""]) => space),
    indent: [],
    quote: [],
    semicolon: [],
    trailingComma: [],
    isBraceOnOwnLine: [],
    hasBracesOnEveryIf: [],
  };

  walk(file, (node) => {
    if (ts.isStringLiteral(node) && !ts.isJsxAttribute(node.parent)) votes.quote.push(text.charAt(node.end - 1));
    if (mayEndInSemicolon(node)) votes.semicolon.push(/[;,]/.test(text.charAt(node.end - 1)) ? ";" : "");
    if ((ts.isTypeElement(node) || ts.isClassElement(node) || ts.isStatement(node)) && startsLine(node)) {
      const step = indentOf(node).slice(indentOf(node.parent).length);
      if (step) votes.indent.push(step);
    }
    if (ts.isIfStatement(node)) votes.hasBracesOnEveryIf.push(ts.isBlock(node.thenStatement));
    const last = ts.isFunctionLike(node) && node.parameters.at(-1);
    if (last && startsLine(last) && !last.dotDotDotToken)
      votes.trailingComma.push(node.parameters.hasTrailingComma ? "," : "");
    const brace = braceOf(node);
    // A header of several lines may have its brace below it in any style.
    if (brace && !text.slice(brace.header, brace.position).trim().includes("\n"))
      votes.isBraceOnOwnLine.push(isFirstOnLine(file, brace.position));
    return votes.indent.length < enoughVotes;
  });
  const widths = text
    .split(/\r?\n/)
    .filter((line) => line.trim() !== "" && !/^\s*(\/?\*|import\b)|\/\/|`|["'][^"']{20,}["']/.test(line))
    .map((line) => line.replaceAll("\t", "    ").length);
  return { votes, widths };
});

function mayEndInSemicolon(node: ts.Node): boolean {
  return (
    ts.isImportDeclaration(node) ||
    ts.isExportDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isVariableStatement(node) ||
    ts.isExpressionStatement(node) ||
    ts.isReturnStatement(node) ||
    (ts.isTypeElement(node) && ts.isInterfaceDeclaration(node.parent) && !ts.isAccessor(node))
  );
}

/** Where a named declaration's header starts, and where the brace of its body of several lines is. */
function braceOf(node: ts.Node): { header: number; position: number } | undefined {
  const isFunction = ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node);
  if (!isFunction && !ts.isClassDeclaration(node) && !ts.isInterfaceDeclaration(node)) return undefined;
  const inside = isFunction ? node.body?.statements : node.members;
  if (!node.name || !inside || !node.getSourceFile().text.slice(inside.pos, node.end).includes("\n")) return undefined;
  return { header: node.name.end, position: inside.pos - 1 };
}

/** The majority for each convention. One without votes is left out. */
export function styleShownBy(samples: readonly StyleVotes[]): Partial<Conventions> {
  const names = Object.keys(samples[0]?.votes ?? {}) as (keyof Conventions)[];
  const shown = names.flatMap((name): [string, unknown][] => {
    const votes = samples.flatMap((one): unknown[] => one.votes[name]);
    const commonest = best(groupBy(votes, (vote) => vote).values(), (same) => same.length)?.[0];
    if (commonest === undefined) return [];
    return [[name, name === "hasBracesOnEveryIf" ? votes.every(Boolean) : commonest]];
  });
  return Object.fromEntries(shown);
}

const usualWidths = [80, 100, 120, 140, 160];

/**
 * Infers a line limit: the smallest usual one that at most 1 line in 300 exceeds, since formatters leave a few long
 * lines. At least 5 lines must come within 10 columns of it, or the code may just be narrow.
 */
export function widthShownBy(samples: readonly StyleVotes[]): number | undefined {
  const widths = samples.flatMap((one) => one.widths);
  const countAbove = (limit: number): number => widths.filter((width) => width > limit).length;
  const limit = usualWidths.find((width) => countAbove(width) <= widths.length / 300);
  if (limit === undefined) return usualWidths.at(-1);
  return limit > 120 || countAbove(limit - 10) - countAbove(limit) >= 5 ? limit : undefined;
}
