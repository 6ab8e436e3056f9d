import type ts from "typescript";
import { flagTopicsOf, isPlain } from "../../analysis/capabilities/flag-topics";
import { isMissing, shortfallsOf, type Shortfall } from "../../analysis/uses/missing-members";
import type { Edit } from "../../editing/edits/edit";
import { indentOf, startsLine } from "../../editing/edits/lines";
import { rangesIn } from "../../editing/edits/members";
import { styleOf } from "../../editing/edits/style";
import { isIdentifierName } from "../../reading/syntax/names";

/** Gives the class the flags that it lacks, each with the true answer. */
export function addFlags(edit: Edit, node: ts.ClassLikeDeclaration): void {
  const file = node.getSourceFile();
  const { newline, indent, semicolon } = styleOf(file);
  const flagsOf = ({ contract, missing }: Shortfall): string[] =>
    flagTopicsOf(edit.model, contract).flatMap(({ flag, members }) => {
      const { member, called } = flag.question;
      if (!isPlain(flag) || !missing.includes(member) || !isIdentifierName(member)) return [];
      const answer = members.every((name) => !isMissing(edit.model, node, name)) !== flag.negative;
      return called
        ? `${member}(): boolean { return ${answer}${semicolon} }`
        : `readonly ${member} = ${answer}${semicolon}`;
    });
  const lines = new Set(shortfallsOf(edit.model, node).flatMap(flagsOf));
  const [[first, range] = []] = rangesIn(node);
  if (lines.size === 0) return;
  if (first && range && startsLine(first))
    return edit.insert(file, range.start, [...lines].map((line) => line + newline + indentOf(first)).join(""));
  const text = [...lines].map((line) => newline + indentOf(node) + indent + line).join("");
  edit.insert(file, node.members.pos, text + newline + indentOf(node) + (first ? indent : ""));
}
