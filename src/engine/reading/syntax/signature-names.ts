// Where the compiler may give a value another type than the one that it was declared with.
// A search of the text spares dependencies a walk. Each pattern starts with its keyword, which makes the search fast.
import ts from "typescript";
import { remembered } from "../../basics/memo";
import { memberName } from "./names";
import { nodeAt } from "./nodes";

/** The names of the functions that narrow what they are given. */
export const guardNamesIn = remembered((file: ts.SourceFile) =>
  namesAt(file, / is\s(?<=\)\s*(?::|=>)\s*(?:asserts\s+)?[\w$]+ is\s)\s*\S/g),
);

/** The names of the members whose result mentions `this`. */
export const fluentNamesIn = remembered((file: ts.SourceFile) =>
  namesAt(file, /this\b(?![.:]| is\b)(?<=(?:[:<|&]|=>)\s*this)/g),
);

function namesAt(file: ts.SourceFile, pattern: RegExp): string[] {
  return [...file.text.matchAll(pattern)].flatMap(({ index, 0: text }) => {
    const type = nodeAt(file, index + text.length - 1);
    const owner = ts.findAncestor(type, (node) =>
      ts.isBlock(node) ? "quit" : !ts.isTypeNode(node) && !ts.isIdentifier(node) && !ts.isExpression(node),
    );
    return (owner && memberName(owner)) ?? [];
  });
}
