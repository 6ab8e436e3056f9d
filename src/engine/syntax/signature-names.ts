// Where the compiler may give a value another type than the one that it was declared with.
import ts from "typescript";
import { remembered } from "../basics/collections";
import { memberName } from "./names";
import { nodeAt } from "./nodes";

/** The names of the functions that narrow what they are given, and of the members whose result mentions `this`. */
export const signatureNamesIn = remembered((file: ts.SourceFile): { guards: string[]; fluent: string[] } => {
  // A search of the text spares dependencies a walk.
  const namesAt = (pattern: RegExp): string[] =>
    [...file.text.matchAll(pattern)].flatMap(({ index, 0: text }) => {
      const type = nodeAt(file, index + text.length - 1);
      const owner = ts.findAncestor(type, (node) =>
        ts.isBlock(node) ? "quit" : !ts.isTypeNode(node) && !ts.isIdentifier(node) && !ts.isExpression(node),
      );
      return (owner && memberName(owner)) ?? [];
    });
  return {
    guards: namesAt(/\)\s*(?::|=>)\s*(?:asserts\s+)?[\w$]+ is\s+\S/g),
    fluent: namesAt(/(?:[:<|&]|=>)\s*this\b(?![.:]| is\b)/g),
  };
});
