import ts from "typescript";
import { hasBody, nodeAt, outermostRoutine, walk } from "./nodes";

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
  const fresh = { file: after, start, end };
  let parsed: ts.SourceFile | undefined;
  const before = {
    start,
    end: oldEnd,
    get file() {
      const options = { languageVersion, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
      return (parsed ??= ts.createSourceFile(fileName, nearEdit(old, fresh, oldEnd - end), options, true));
    },
  };
  return { before, after: fresh };
}

/**
 * The old text with blanks in the functions that an edit is not in, which spares the parser most of the file. An edit
 * inside a function needs no other declaration either. A `;` stands for those, so that an unclosed block still shows.
 */
function nearEdit(old: string, stretch: Stretch, shrinkage: number): string {
  const { file, start, end } = stretch;
  const routine = outermostRoutine(listAround(stretch))?.body;
  let [kept, position] = ["", 0];
  const blank = (from: number, to: number): void => {
    [kept, position] = [kept + old.slice(position, from) + (to > from ? ";" : "").padEnd(to - from), to];
  };
  walk(file, (node) => {
    if (routine && node.pos >= routine.end) return false;
    if (routine && node.end < routine.pos && (node.parent === file || ts.isClassElement(node))) {
      blank(node.getStart(file), node.end);
      return false;
    }
    if (!hasBody(node)) return true;
    const { body } = node;
    if (!ts.isBlock(body) || (body.pos <= end && start <= body.end)) return false;
    const shift = body.pos > end ? shrinkage : 0;
    blank(body.statements.pos + shift, body.statements.end + shift);
    return false;
  });
  return kept + (routine ? `${old.slice(position, routine.end + shrinkage)};` : old.slice(position));
}

function lengthChangeOf({ before, after }: Difference): number {
  return after.end - before.end;
}

/** Where a range of the old text is in the new; undefined where one of its ends has been edited away. */
export function shifted({ pos, end }: ts.TextRange, difference: Difference): ts.TextRange | undefined {
  const { start: from, end: to } = difference.before;
  const growth = lengthChangeOf(difference);
  if (end <= from) return { pos, end };
  if (pos >= to) return { pos: pos + growth, end: end + growth };
  return pos < from && end > to ? { pos, end: end + growth } : undefined;
}

export type StatementList = ts.Block | ts.SourceFile;

/** A run of one list's statements. */
export interface Passage {
  readonly list: StatementList;
  readonly statements: readonly ts.Statement[];
}

/** The statements that have come, gone or changed, in each version; undefined where the syntax around them differs too. */
export function changedStatements(difference: Difference): [Passage, Passage] | undefined {
  const growth = lengthChangeOf(difference);
  const { before, after } = difference;
  const [old, fresh] = [listAround(before), listAround(after)];
  if (old.kind !== fresh.kind || !isSameRange(difference, old, fresh)) return undefined;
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

/** All the statements of the function around an edit, where that still ends in the same place. */
export function changedBodies(difference: Difference): [Passage, Passage] | undefined {
  const bodyAround = ({ file, start, end }: Stretch): Passage | undefined => {
    const list = outermostRoutine(nodeAt(file, start))?.body;
    return list && ts.isBlock(list) && list.getStart() < start && end < list.end
      ? { list, statements: list.statements }
      : undefined;
  };
  const [old, fresh] = [bodyAround(difference.before), bodyAround(difference.after)];
  return old && fresh && isSameRange(difference, old.list, fresh.list) ? [old, fresh] : undefined;
}

export function isInOneComment(difference: Difference): boolean {
  const [old, fresh] = [commentAround(difference.before), commentAround(difference.after)];
  return old !== undefined && fresh !== undefined && isSameRange(difference, old, fresh);
}

/** An edit can open a comment or close a block, which changes all that follows. */
function isSameRange(difference: Difference, old: ts.TextRange, fresh: ts.TextRange): boolean {
  return old.pos === fresh.pos && old.end + lengthChangeOf(difference) === fresh.end;
}

function listAround({ file, start, end }: Stretch): StatementList {
  const holds = (node: ts.Node): node is ts.Block => ts.isBlock(node) && node.getStart() < start && end < node.end;
  return ts.findAncestor(nodeAt(file, start), holds) ?? file;
}

/** The comment that holds a whole stretch. */
function commentAround({ file, start, end }: Stretch): ts.CommentRange | undefined {
  const next = ts.forEachChild(nodeAt(file, start), (child) => (child.end > start ? child : undefined));
  const comments = next ? ts.getLeadingCommentRanges(file.text, next.pos) : undefined;
  return comments?.find((comment) => comment.pos + 2 <= start && end <= comment.end);
}
