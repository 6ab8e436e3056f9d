// The last net for the code that the type check cannot vouch for.
import ts from "typescript";
import { Obstacle } from "../../analysis/proofs/obstacle";
import { templatesOf } from "../../analysis/proofs/templates";
import { isWordIn } from "../../analysis/proofs/text-mentions";
import { unseenUsersOf, type UnseenUser } from "../../analysis/proofs/unseen-code";
import { declarationsIn } from "../../reading/contracts/implementers";
import { Refusal } from "../../reading/program/refusal";
import { displayName } from "../../reading/syntax/names";
import type { Draft } from "./draft";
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
    const user = unseenUsersOf(model, node, word).find(counts);
    if (user) throw new Obstacle("unseen", `${user.reason}. ${user.next}`, node);
  }
}
