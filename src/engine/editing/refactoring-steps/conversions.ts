// Wraps values in calls of conversions such as `asStapler`.
import ts from "typescript";
import { splitPrefix } from "../../analysis/topics/naming";
import { groupBy } from "../../basics/collections";
import { spellingsOf } from "../../reading/syntax/file-index";
import { isReserved } from "../../reading/syntax/names";
import { contains, isBinary } from "../../reading/syntax/nodes";
import { startWithComments } from "../edits/comments";
import type { Edit } from "../edits/edit";
import { unusedName } from "../edits/imports";
import { indentOf } from "../edits/lines";
import { styleOf } from "../edits/style";

/** A value, and the name of its conversion. */
export interface ConversionCall {
  readonly value: ts.Expression;
  readonly name: string;
}

export function convertInPlace(edit: Edit, calls: readonly ConversionCall[]): void {
  // Two conversions can open at one place, as in `asA(asB(x).b()).a()`. The outer one comes first.
  const outerFirst = calls.toSorted((a, b) => b.value.end - a.value.end);
  for (const same of groupBy(
    outerFirst,
    ({ value }) => `${value.getSourceFile().fileName} ${value.getStart()}`,
  ).values()) {
    const openings = same.map(({ value, name }) => {
      const hasOwn =
        ts.isParenthesizedExpression(value) &&
        !isBinary(value.expression, ts.SyntaxKind.CommaToken) &&
        same.length === 1;
      if (!hasOwn) edit.insertAfter(value, ")".repeat(same.filter((other) => other.value === value).length));
      return hasOwn ? name : `${name}(`;
    });
    const [{ value }] = same as [(typeof same)[number]];
    edit.insertBefore(value, openings.join(""));
  }
}

/** Converts a value once, into a constant named after the capability, and replaces its mentions with that. */
export function convertOnce(edit: Edit, values: readonly ts.Expression[], name: string, conversion: string): void {
  const [first] = values as [ts.Expression];
  const statement = ts.findAncestor(first, ts.isStatement) as ts.Statement;
  const file = statement.getSourceFile();
  const stem = splitPrefix(name)[1].replace(/^\p{Lu}+?(?=\p{Lu}?\P{Lu})/u, (start) => start.toLowerCase());
  const isTaken = (text: string): boolean =>
    isReserved(text) || spellingsOf(file, text).some((one) => contains(statement.parent, one));
  const constant = unusedName(edit.model, stem, statement, isTaken);
  const { semicolon, newline } = styleOf(file);
  edit.insert(
    file,
    startWithComments(statement),
    `const ${constant} = ${conversion}(${first.getText()})${semicolon}${newline}${indentOf(statement)}`,
  );
  for (const value of values) edit.replace(value, constant);
}
