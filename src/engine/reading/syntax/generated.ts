import ts from "typescript";

const aboutFile =
  /@(auto-?)?generated\b|\bdo not (edit|modify)\b(?! (the|it|its|this (?!file)))|\b(file|code|module) (is|was|has been|are) (\w+[- ]?)?generated\b/i;
const aboutAnything = /\b(auto|automatically|machine)[- ]?generated\b|^\W*(code )?generated\b/im;

/** Whether the comments above a file's code say that a tool wrote it. */
export function isGenerated(file: ts.SourceFile): boolean {
  const first = file.statements.find((node) => !ts.isExpressionStatement(node) || !ts.isStringLiteral(node.expression));
  const header = file.text.slice(0, first?.getStart(file));
  // The first declaration's own documentation may speak of an auto-generated key.
  const own = first && !ts.isImportDeclaration(first) ? /\/\*\*(?:(?!\*\/)[^])*\*\/[ \t]*\r?\n?[ \t]*$/ : /$/;
  return aboutFile.test(header) || /\bDO NOT EDIT\b/.test(header) || aboutAnything.test(header.replace(own, ""));
}
