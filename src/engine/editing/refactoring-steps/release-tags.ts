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

/** A doc comment that has only a tag, with the line break after it. Empty without a tag. */
export function docCommentWith(tag: string | undefined, file: ts.SourceFile, indent: string): string {
  if (tag === undefined) return "";
  const { newline } = styleOf(file);
  const lines = file.text.includes(`/**${newline}`) ? ["/**", ` * ${tag}`, " */"] : [`/** ${tag} */`];
  return lines.map((line) => line + newline + indent).join("");
}
