import ts from "typescript";
import { styleOf } from "../edits/style";

/** The tags by which `stripInternal`, API Extractor and TypeDoc decide who gets to see a declaration. */
const releaseTag = /(?<=^|[\s*])@(internal|hidden|alpha|beta|experimental|public)\b/;

export function releaseTagOf(declaration: ts.Node): string | undefined {
  const { text } = declaration.getSourceFile();
  const comments = ts.getLeadingCommentRanges(text, declaration.pos) ?? [];
  const last = comments.at(-1);
  return last && releaseTag.exec(text.slice(last.pos, last.end))?.[0];
}

/** A doc comment with the line break behind it, to stand above a new declaration. Empty where there is nothing to say. */
export function docComment(file: ts.SourceFile, indent: string, ...paragraphs: (string | undefined)[]): string {
  const { newline } = styleOf(file);
  const present = paragraphs.filter((paragraph) => paragraph !== undefined);
  if (present.length === 0) return "";
  const isOneLine = present.length === 1 && !file.text.includes(`/**${newline}`);
  const lines = isOneLine
    ? [`/** ${present.join("")} */`]
    : ["/**", ...present.flatMap((text, index) => [...(index > 0 ? [" *"] : []), ` * ${text}`]), " */"];
  return lines.map((line) => line + newline + indent).join("");
}
