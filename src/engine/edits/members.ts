import ts from "typescript";
import { isIdentifierName } from "../syntax/names";
import { followsBlankLine, memberRange, type Range } from "./comments";
import type { Edit } from "./edit";
import { quote } from "./style";

export type Body = ts.InterfaceDeclaration | ts.TypeLiteralNode | ts.ClassLikeDeclaration | ts.ObjectLiteralExpression;

export function elementsIn(body: Body): ts.NodeArray<ts.Node> {
  return ts.isObjectLiteralExpression(body) ? body.properties : body.members;
}

/** Each element of a body with the range that holds it and its comments. */
export function rangesIn(body: Body): Map<ts.Node, Range> {
  const elements = elementsIn(body);
  return new Map(elements.map((element, index) => [element, memberRange(element, elements[index - 1])]));
}

/** Takes elements out of a body with their comments, and leaves the rest spaced as it was. */
export function removeElements(edit: Edit, body: Body, removed: ReadonlySet<ts.Node>): void {
  const file = body.getSourceFile();
  const { text } = file;
  const ranges = [...rangesIn(body)];
  const blankStart = (position: number): number => {
    let start = position;
    while (/\s/.test(text.charAt(start - 1))) start--;
    return start;
  };

  for (let index = 0; index < ranges.length; index++) {
    const [element, first] = ranges[index] as [ts.Node, Range];
    if (!removed.has(element)) continue;
    const previous = ranges[index - 1]?.[0];
    const isFirst = index === 0;
    while (ranges[index + 1] && removed.has((ranges[index + 1] as [ts.Node, Range])[0])) index++;
    const [, last] = ranges[index] as [ts.Node, Range];
    const next = ranges[index + 1]?.[1];
    const isEmptied =
      isFirst &&
      !next &&
      text.slice(last.end, body.end - 1).trim() === "" &&
      blankStart(first.start) === elementsIn(body).pos;
    if (isEmptied) edit.replaceRange(file, blankStart(first.start), body.end - 1, "");
    else if (
      next &&
      (isFirst ||
        followsBlankLine(text, first.start) ||
        /\/\/.*$/.test(text.slice(first.start - 200, blankStart(first.start))))
    ) {
      edit.replaceRange(file, first.start, next.start, "");
    } else {
      edit.replaceRange(file, blankStart(first.start), last.end, "");
      if (!next && previous) dropAddedComma(edit, body, previous);
    }
  }
}

/** The comma behind what is now a literal's last property stays only where the literal ended in one. */
function dropAddedComma(edit: Edit, body: Body, last: ts.Node): void {
  if (!ts.isObjectLiteralExpression(body) || body.properties.hasTrailingComma) return;
  const comma = body.properties[body.properties.findIndex((property) => property === last) + 1]?.pos;
  if (comma !== undefined) edit.replaceRange(body.getSourceFile(), comma - 1, comma, "");
}

/** A member's name as its declaration writes it. */
export function keyOf(file: ts.SourceFile, name: string): string {
  return isIdentifierName(name) || name.startsWith("[") ? name : quote(file, name);
}
