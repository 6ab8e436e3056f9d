/** Text that stays text in Markdown, in a table's cell and in a doc comment. */
export function escapeMarkdown(text: string): string {
  return (
    text
      .replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, " ")
      .replace(/[\\`*~[\]<>{}|@$]|&(?=#?\w+;)|(?<=\*)\/|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, "\\$&")
      // `stripInternal` looks for this word anywhere in a comment, also behind a backslash.
      .replaceAll("\\@internal", "&#64;internal")
  );
}

export function unescapeMarkdown(text: string): string {
  return text.replace(/\\([!-/:-@[-`{-~])|&#64;/g, (_all, escaped?: string) => escaped ?? "@");
}
