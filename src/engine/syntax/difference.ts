import ts from "typescript";
import { nodeAt } from "./nodes";

/** The one stretch in which two versions of a file differ. */
export interface Difference {
  readonly before: Stretch;
  readonly after: Stretch;
}

export interface Stretch {
  readonly file: ts.SourceFile;
  readonly start: number;
  readonly end: number;
}

/** Only the text of the old file is read, because tsserver moves its nodes into the new one. */
export function differenceOf({ text: old }: Pick<ts.SourceFile, "text">, after: ts.SourceFile): Difference {
  const { fileName, text, languageVersion } = after;
  let [start, oldEnd, end] = [0, old.length, text.length];
  while (start < oldEnd && old.charCodeAt(start) === text.charCodeAt(start)) start++;
  for (; oldEnd > start && end > start && old.charCodeAt(oldEnd - 1) === text.charCodeAt(end - 1); end--) oldEnd--;
  let parsed: ts.SourceFile | undefined;
  const before = {
    start,
    end: oldEnd,
    get file() {
      const options = { languageVersion, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
      return (parsed ??= ts.createSourceFile(fileName, old, options, true));
    },
  };
  return { before, after: { file: after, start, end } };
}

export function growthOf({ before, after }: Difference): number {
  return after.end - before.end;
}

export type StatementList = ts.Block | ts.SourceFile;

/** A run of one list's statements. */
export interface Passage {
  readonly list: StatementList;
  readonly statements: readonly ts.Statement[];
}

/** The statements that have come, gone or changed, in each version; undefined where the syntax around them differs too. */
export function changedStatements(difference: Difference): [Passage, Passage] | undefined {
  const growth = growthOf(difference);
  const { before, after } = difference;
  const [old, fresh] = [listAround(before), listAround(after)];
  if (old.pos !== fresh.pos || old.kind !== fresh.kind || old.end + growth !== fresh.end) return undefined;
  const isKept = (a: ts.Statement, b: ts.Statement): boolean =>
    a.kind === b.kind &&
    (a.end <= before.start
      ? a.getStart() === b.getStart() && a.end === b.end
      : before.end <= a.getStart() && a.getStart() + growth === b.getStart() && a.end + growth === b.end);
  const keptCount = (a: readonly ts.Statement[], b: readonly ts.Statement[]): number => {
    const index = a.findIndex((statement, at) => !b[at] || !isKept(statement, b[at]));
    return index < 0 ? a.length : index;
  };
  const head = keptCount(old.statements, fresh.statements);
  const tail = keptCount(old.statements.slice(head).reverse(), fresh.statements.slice(head).reverse());
  const passageOf = (list: StatementList): Passage => ({
    list,
    statements: list.statements.slice(head, list.statements.length - tail),
  });
  return [passageOf(old), passageOf(fresh)];
}

function listAround({ file, start, end }: Stretch): StatementList {
  const holds = (node: ts.Node): node is ts.Block => ts.isBlock(node) && node.getStart() < start && end < node.end;
  return ts.findAncestor(nodeAt(file, start), holds) ?? file;
}

/** The comment that holds a whole stretch. */
export function commentAround({ file, start, end }: Stretch): ts.CommentRange | undefined {
  const next = ts.forEachChild(nodeAt(file, start), (child) => (child.end > start ? child : undefined));
  const comments = next ? ts.getLeadingCommentRanges(file.text, next.pos) : undefined;
  return comments?.find((comment) => comment.pos + 2 <= start && end <= comment.end);
}
