// Changes to JSON with comments. jsonc-parser's own `modify` reformats the lines around a change, and moves their comments.
import { createScanner, findNodeAtLocation, parseTree, type JSONPath, type Node } from "jsonc-parser";

/** Sets the value at a path, and adds the objects that lead to it. No other text moves. */
export function withValue(text: string, path: JSONPath, value: unknown): string {
  const root = parseTree(text);
  const node = root && findNodeAtLocation(root, path);
  if (node) return text.slice(0, node.offset) + inOneLine(value) + text.slice(node.offset + node.length);
  const [key, above] = [path.at(-1), path.slice(0, -1)];
  if (key === undefined) return `${text}${lineEndOf(text)}${inOneLine(value)}`;
  const parent = root && findNodeAtLocation(root, above);
  if (typeof key === "number")
    return parent?.type === "array" ? withItem(text, parent, inOneLine(value)) : withValue(text, above, [value]);
  return parent?.type === "object"
    ? withItem(text, parent, `${JSON.stringify(key)}: ${inOneLine(value)}`)
    : withValue(text, above, { [key]: value });
}

/** The item comes last: on a line of its own where the closing bracket has one, and so below any comment. */
function withItem(text: string, { offset, length, children = [] }: Node, item: string): string {
  const last = children.at(-1);
  const [end, close] = [last ? last.offset + last.length : offset + 1, offset + length - 1];
  const lineStart = (position: number): number => text.lastIndexOf("\n", position) + 1;
  const closeIndent = text.slice(lineStart(close), close);
  if (closeIndent.trim() !== "") return `${text.slice(0, end)}${last ? ", " : ""}${item}${text.slice(end)}`;

  const scanner = createScanner(text.slice(end), true);
  scanner.scan();
  const hasComma = text[end + scanner.getTokenOffset()] === ",";
  const indent = last ? /^[ \t]*/.exec(text.slice(lineStart(last.offset)))?.[0] : closeIndent + (closeIndent || "  ");
  const line = `${indent}${item}${hasComma ? "," : ""}${lineEndOf(text)}`;
  const comma = last && !hasComma ? "," : "";
  return text.slice(0, end) + comma + text.slice(end, lineStart(close)) + line + text.slice(lineStart(close));
}

function inOneLine(value: unknown): string {
  return JSON.stringify(value, null, 1)
    .replace(/(?<=\[)\n *|\n *(?=\])/g, "")
    .replace(/\n */g, " ");
}

export function lineEndOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? "\n";
}
