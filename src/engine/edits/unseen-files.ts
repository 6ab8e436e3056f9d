import ts from "typescript";
import { isWordIn } from "../safety/text-mentions";
import { cannotCheck, canReach } from "../safety/unseen-files";
import { displayName, memberName } from "../syntax/names";
import { hasModifier, walk } from "../syntax/nodes";
import type { Draft } from "./draft";

/**
 * Refuses an edit that takes something away from a name which a file outside the program mentions, such as a
 * `.vue` file. The compiler cannot see that use, so the type check cannot vouch for it.
 */
export function refuseIfUsedUnseen(draft: Draft): void {
  const { model } = draft.project;
  const filesOf = (program: ts.Program): ts.SourceFile[] =>
    [...draft.texts.keys()].flatMap((name) => program.getSourceFile(name) ?? []);
  const kept = new Set(
    filesOf(draft.model.program)
      .flatMap(offersOf)
      .map(({ key }) => key),
  );
  const lost = filesOf(model.program)
    .flatMap(offersOf)
    .filter(({ key }) => !kept.has(key));
  for (const file of lost.length > 0 ? model.surroundings.files : []) {
    if (!/\.(vue|svelte|astro|[cm]?tsx?)$/.test(file.fileName)) continue;
    const used = lost.find(({ word, node }) => isWordIn(file.text, word) && canReach(model, file, node));
    if (used) throw cannotCheck(model, file, used.word, used.node);
  }
}

/** What a file offers to others, each with the word that a user of it has to spell. */
function offersOf(file: ts.SourceFile): { key: string; word: string; node: ts.Node }[] {
  const offers: { key: string; word: string; node: ts.Node }[] = [];
  walk(file, (node) => {
    const name = memberName(node);
    if (name === undefined) return;
    if (ts.isClassLike(node.parent) || ts.isObjectLiteralExpression(node.parent)) {
      const owner = displayName(node.parent);
      offers.push({ key: `${file.fileName} ${owner}.${name}`, word: owner, node });
    } else if (ts.isTypeElement(node) || hasModifier(node, ts.SyntaxKind.ExportKeyword))
      offers.push({ key: name, word: name, node });
  });
  return offers;
}
