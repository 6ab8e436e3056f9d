// The last net for the files that the type check cannot vouch for, because no program holds them.
import ts from "typescript";
import type { Model } from "../program/model";
import { Refusal } from "../program/refusal";
import { isExported, requiredMembersOf } from "../program/symbols";
import { isWordIn, shownPath } from "../safety/text-mentions";
import { cannotCheck, canReach, isTypeScript } from "../safety/unseen-files";
import { displayName, memberName, qualifiedName } from "../syntax/names";
import { hasModifier, walk } from "../syntax/nodes";
import type { Draft } from "./draft";

/** Something that a file offers to others: an export, a member, or a parameter that takes their values. */
interface Offer {
  readonly key: string;
  /** What a user of it has to spell. */
  readonly word: string;
  readonly node: ts.Node;
}

/**
 * Refuses an edit that takes something from a name which a component or script outside the program mentions.
 * TypeScript outside the program can also break by types that it never names, so there an import is enough.
 */
export function refuseIfUsedUnseen(draft: Draft): void {
  const { model } = draft.project;
  const offersIn = ({ program }: Model): Offer[] =>
    [...draft.texts.keys()].flatMap((name) => program.getSourceFile(name) ?? []).flatMap(offersOf);
  const kept = new Map(offersIn(draft.model).map(({ key, node }) => [key, node]));
  const changed = offersIn(model).filter(({ key, node }) => {
    const now = kept.get(key);
    const differs = ts.isParameter(node) ? now && now.getText() !== node.getText() : !now;
    return differs && isExported(model, node);
  });
  for (const file of changed.length > 0 ? model.surroundings.files : []) {
    const reached = isTypeScript(file) && changed.find(({ node }) => canReach(model, file, node));
    if (reached) {
      const advice = "Make the edit with the CLI or the language server, which read the whole workspace";
      const name = shownPath(model, file.fileName);
      throw new Refusal(
        `${name} depends on '${reached.word}', and the editor has not loaded that file. ${advice}`,
        reached.node,
      );
    }
    if (!/\.(vue|svelte|astro|mdx|[cm]?jsx?)$/.test(file.fileName)) continue;
    // Plain JavaScript has no types to break, and its uses of members are judged before an edit is built.
    const isTyped = !/\.[cm]?jsx?$/.test(file.fileName);
    const used = changed.find(
      ({ key, word, node }) =>
        isWordIn(file.text, word) &&
        (isTyped
          ? asksMore(draft, node, kept.get(key))
          : ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) &&
        canReach(model, file, node),
    );
    if (used) throw cannotCheck(model, file, used.word, used.node);
  }
}

/** Whether an offer is gone, or is a parameter that now needs members which it did not. */
function asksMore(draft: Draft, before: ts.Node, after: ts.Node | undefined): boolean {
  const needs = (model: Model, node: ts.Node): Set<string> =>
    requiredMembersOf(model, model.checker.getTypeAtLocation(node).getNonNullableType());
  const had = after && needs(draft.project.model, before);
  return !had || [...needs(draft.model, after)].some((name) => !had.has(name));
}

function offersOf(file: ts.SourceFile): Offer[] {
  const offers: Offer[] = [];
  walk(file, (node) => {
    if (ts.isBlock(node)) return false;
    const name = memberName(node);
    if (name === undefined) return true;
    const { parent } = node;
    if (ts.isParameter(node)) {
      const key = `${file.fileName} ${qualifiedName(parent)} ${node.parent.parameters.indexOf(node)}`;
      // Overloads share a key, and a signature that moves to a capability takes its parameters along.
      if ("body" in parent && parent.body) offers.push({ key, word: displayName(parent), node });
    } else if (ts.isClassLike(parent) || ts.isObjectLiteralExpression(parent)) {
      const owner = displayName(parent);
      offers.push({ key: `${file.fileName} ${owner}.${name}`, word: owner, node });
    } else if (ts.isTypeElement(node) || hasModifier(node, ts.SyntaxKind.ExportKeyword))
      offers.push({ key: name, word: name, node });
    return true;
  });
  return offers;
}
