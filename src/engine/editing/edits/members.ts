import ts from "typescript";
import { isIdentifierName } from "../../reading/syntax/names";
import { rangeWithComments, type Range } from "./comments";
import type { Edit } from "./edit";
import { followsBlankLine, lookaround } from "./lines";
import { quote } from "./style";

export type Body = ts.InterfaceDeclaration | ts.TypeLiteralNode | ts.ClassLikeDeclaration | ts.ObjectLiteralExpression;

function elementsIn(body: Body): ts.NodeArray<ts.Node> {
  return ts.isObjectLiteralExpression(body) ? body.properties : body.members;
}

/** Each element of a body, with its range including comments. */
export function rangesIn(body: Body, withHeadings = false): Map<ts.Node, Range> {
  const elements = elementsIn(body);
  return new Map(
    elements.map((element, index) => [element, rangeWithComments(element, elements[index - 1], withHeadings)]),
  );
}

/** The range of a member with its comments. */
export function memberRangeOf(member: ts.Node, withHeadings = false): Range {
  const siblings = elementsIn(member.parent as Body);
  return rangeWithComments(member, siblings[siblings.indexOf(member) - 1], withHeadings);
}

/** Takes elements out of a body with their comments, and leaves the rest spaced as it was. */
export function removeElements(edit: Edit, body: Body, removed: ReadonlySet<ts.Node>, withHeadings = false): void {
  const file = body.getSourceFile();
  const { text } = file;
  const ranges = [...rangesIn(body, withHeadings)];
  const blankStart = (position: number): number => {
    let start = position;
    while (/\s/.test(text.charAt(start - 1))) start--;
    return start;
  };

  for (let index = 0; index < ranges.length; index++) {
    const [element, first] = ranges[index] as [ts.Node, Range];
    if (!removed.has(element)) continue;
    const previous = ranges[index - 1]?.[0];
    const isFirst = blankStart(first.start) === elementsIn(body).pos;
    // A comment that stays between two elements ends a run of them.
    const adjoins = (at: number): boolean => blankStart(ranges[at + 1]?.[1].start ?? 0) === ranges[at]?.[1].end;
    while (adjoins(index) && removed.has((ranges[index + 1] as [ts.Node, Range])[0])) index++;
    const [, last] = ranges[index] as [ts.Node, Range];
    const gapBelow = text.slice(last.end, body.end - 1).search(/\S/);
    const next = gapBelow < 0 ? undefined : last.end + gapBelow;
    const isLast = index === ranges.length - 1;
    const followsLineComment = /\/\/.*$/.test(
      text.slice(Math.max(first.start - lookaround, 0), blankStart(first.start)),
    );
    if (isFirst && next === undefined) edit.replaceRange(file, blankStart(first.start), body.end - 1, "");
    else if (next !== undefined && (isFirst || followsBlankLine(text, first.start) || followsLineComment))
      edit.replaceRange(file, first.start, next, "");
    else {
      edit.replaceRange(file, blankStart(first.start), last.end, "");
      if (isLast && previous && !removed.has(previous)) dropAddedComma(edit, body, previous);
    }
  }
}

/** The new last property keeps its comma only if the literal had a trailing comma. */
function dropAddedComma(edit: Edit, body: Body, last: ts.Node): void {
  if (!ts.isObjectLiteralExpression(body) || body.properties.hasTrailingComma) return;
  const comma = body.properties[body.properties.findIndex((property) => property === last) + 1]?.pos;
  if (comma !== undefined) edit.replaceRange(body.getSourceFile(), comma - 1, comma, "");
}

/** A member's name as its declaration writes it. */
export function keyText(file: ts.SourceFile, name: string): string {
  return isIdentifierName(name) || name.startsWith("[") ? name : quote(file, name);
}
