// Programs are parsed without their JSDoc, which saves much time. The few comments that matter are parsed here.
import ts from "typescript";

/** A tag with its text, by its positions in the file. */
export interface DocTag extends ts.TextRange {
  readonly name: string;
  /** Where the text behind the tag's name starts. */
  readonly textStart: number;
}

/** The comments on the lines above a node, and those before it on its own line. */
export function commentsBefore(node: ts.Node): ts.CommentRange[] {
  const { text } = node.getSourceFile();
  const inline = (ts.getTrailingCommentRanges(text, node.pos) ?? []).filter(
    ({ end }) => !/[\r\n]/.test(text.slice(end, node.getStart())),
  );
  return [...inline, ...(ts.getLeadingCommentRanges(text, node.pos) ?? [])];
}

/** The last doc comment before a declaration, which is the one that editors show. */
export function docCommentOf(node: ts.Node): ts.TextRange | undefined {
  const { text } = node.getSourceFile();
  return commentsBefore(node).findLast(({ pos }) => /^\/\*\*[^/]/.test(text.slice(pos, pos + 4)));
}

export function tagsIn({ text }: ts.SourceFile, comment: ts.TextRange): DocTag[] {
  const source = `${text.slice(comment.pos, comment.end)}\nfunction f() {}`;
  const [documented] = ts.createSourceFile("doc.ts", source, ts.ScriptTarget.Latest, true).statements;
  const tags = documented?.getChildren().find(ts.isJSDoc)?.tags ?? [];
  return tags.map(({ pos, tagName }, index) => {
    const next = tags[index + 1]?.pos ?? comment.end - comment.pos - "*/".length;
    return {
      name: tagName.text,
      pos: comment.pos + pos,
      textStart: comment.pos + tagName.end,
      end: endOfText(text, comment.pos + next),
    };
  });
}

/** Steps back from a position in a comment over blanks and the stars that start its lines. */
export function endOfText(text: string, position: number): number {
  let end = position;
  for (;;) {
    while (/\s/.test(text.charAt(end - 1))) end--;
    let start = end - 1;
    while (/[ \t]/.test(text.charAt(start - 1))) start--;
    if (text[end - 1] !== "*" || !/[\r\n]/.test(text.charAt(start - 1))) return end;
    end = start;
  }
}
