// A compiler reads every file as UTF-8. Text that an edit moves to or from a file in another encoding has to keep its meaning.
import { isUtf8 } from "node:buffer";
import ts from "typescript";
import { encodeAsWindows1252 } from "./encoding";

const nonAscii = /[^\0-\x7f]+/g;

/** The new text of a Windows-1252 file, with escapes in the strings and names that are new to it. Undefined where one cannot have them. */
export function withEscapes(fileName: string, before: string, after: string): string | undefined {
  const file = ts.createSourceFile(fileName, after, ts.ScriptTarget.Latest, true);
  const tokens: ts.Node[] = [];
  const visit = (node: ts.Node): void => void (ts.isToken(node) ? tokens.push(node) : ts.forEachChild(node, visit));
  visit(file);
  let text = after;
  for (const token of tokens.reverse()) {
    const written = token.getText();
    if (!written.match(nonAscii) || before.includes(written)) continue;
    const isRaw =
      ts.isJsxText(token) || ts.isJsxAttribute(token.parent) || ts.findAncestor(token, ts.isTaggedTemplateExpression);
    if (isRaw) return undefined;
    const escaped = written.replace(/\\[\0-\x7f]|\\?([^\0-\x7f])/g, (all, unit?: string) =>
      unit === undefined ? all : `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
    text = text.slice(0, token.getStart()) + escaped + text.slice(token.end);
  }
  return text;
}

/**
 * One stray byte makes a UTF-8 file read as Windows-1252, where "é" shows as "Ã©". This turns such text back,
 * where it is new to a file and comes from one of `sources`.
 */
export function withUtf8Restored(before: string, after: string, sources: readonly string[]): string {
  return after.replace(nonAscii, (run) => {
    const isMoved = !before.includes(run) && sources.some((source) => source.includes(run));
    const bytes = isMoved ? encodeAsWindows1252(run) : undefined;
    return bytes && isUtf8(bytes) ? bytes.toString("utf8") : run;
  });
}
