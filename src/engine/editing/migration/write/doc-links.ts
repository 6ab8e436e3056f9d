import ts from "typescript";
import { resolveAlias } from "../../../reading/program/symbols";
import { descendants, nodeAt } from "../../../reading/syntax/nodes";
import { commentRangesIn } from "../../edits/comments";
import { contractNow, type WriteContext } from "./context";

/** `{@link Store.put}` becomes `{@link Writable.put}`. */
export function writeDocLinks(context: WriteContext): void {
  const { edit, removals } = context;
  const { model } = edit;
  const moved = removals.filter(({ move, whole, isDead }) => !move.declared && !whole && !isDead);
  const mayLink = ({ text }: ts.SourceFile): boolean =>
    text.includes("{@") && moved.some(({ move }) => text.includes(move.contract.name));
  for (const file of model.files.filter((one) => mayLink(one) && model.canEdit(one))) {
    for (const { start, type, member } of memberLinksIn(file)) {
      const removal = moved.find(({ move }) => move.contract.name === type && move.names.includes(member));
      if (!removal) continue;
      const found = model.checker.resolveName(
        type,
        nodeAt(file, start),
        ts.SymbolFlags.Type | ts.SymbolFlags.Alias,
        false,
      );
      if (!found || resolveAlias(model, found) === contractNow(context, removal.move.contract).symbol)
        edit.replaceRange(file, start, start + type.length, removal.name);
    }
  }
}

/** The links to `Type.member` and `Type#member`. Programs are parsed without JSDoc, so each comment is parsed here. */
function memberLinksIn(file: ts.SourceFile): { start: number; type: string; member: string }[] {
  return commentRangesIn(file, { start: 0, end: file.end }).flatMap(({ pos, end }) => {
    // The parser has no node for `{@inheritDoc}`, so that becomes a link of the same length. It also takes the link in
    // `@throws {@link A.b}` for a type, and skips code spans, so block tags and backticks are blanked out.
    const comment = file.text
      .slice(pos, end)
      .replaceAll("{@inheritDoc", "{@link      ")
      .replace(/(?<!\{)@|`/g, " ");
    if (!comment.includes("{@link")) return [];
    const docs = ts.createSourceFile("doc.ts", comment, ts.ScriptTarget.Latest, true).endOfFileToken.getChildren();
    return docs
      .flatMap((doc) => descendants(doc, (node) => ts.isQualifiedName(node) || ts.isJSDocMemberName(node)))
      .filter((name) => ts.findAncestor(name, ts.isJSDocLinkLike))
      .map(({ left, right }) => ({ start: pos + left.getStart(), type: left.getText(), member: right.text }));
  });
}
