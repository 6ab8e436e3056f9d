// The last net for the code that the type check cannot vouch for.
import ts from "typescript";
import { declarationsIn } from "../contracts/implementers";
import { Refusal } from "../program/refusal";
import { unseenObstacleTo, type UnseenUser } from "../proofs/unseen-code";
import { templatesOf } from "../safety/templates";
import { isWordIn } from "../safety/text-mentions";
import { displayName } from "../syntax/names";
import { Draft } from "./draft";
import { lossesOf } from "./losses";

/** Refuses an edit that takes away something which unseen code may depend on, unless the user has accepted that doubt. */
export function refuseIfUsedUnseen(draft: Draft, isAccepted?: (user: UnseenUser, word: string) => boolean): void {
  const { model } = draft.project;
  for (const { node, word, isValue } of lossesOf(draft)) {
    // A framework's compiler checks a template against the types of its component's fields.
    const template = (ts.isPropertyDeclaration(node) ? templatesOf(model) : []).find(
      ({ component, text }) =>
        component && isWordIn(text, word) && declarationsIn(model, component, word).some((one) => one === node),
    );
    if (template) throw new Refusal(`This template uses '${word}', whose type would change`, template.node);

    // Plain JavaScript and templates have no types to break.
    const isOnlyType = !isValue && (word === displayName(node) || ts.isParameter(node));
    const counts = (user: UnseenUser): boolean =>
      (!isOnlyType || /\.(vue|svelte|astro|mdx|[cm]?tsx?|json)$/.test(user.fileName)) && !isAccepted?.(user, word);
    const obstacle = unseenObstacleTo(model, node, word, counts);
    if (obstacle) throw obstacle;
  }
}
