// The last net for the files that the type check cannot vouch for, because no program holds them.
import { Refusal } from "../program/refusal";
import { isWordIn, shownPath } from "../safety/text-mentions";
import { cannotCheck, canReach, isTypeScript } from "../safety/unseen-files";
import { Draft } from "./draft";
import { lossesOf } from "./losses";

/**
 * Refuses an edit that takes something from a name which a component or script outside the program mentions.
 * TypeScript outside the program can also break by types that it never names, so there an import is enough.
 */
export function refuseIfUsedUnseen(draft: Draft): void {
  const { model } = draft.project;
  const files = model.surroundings.files.filter(({ fileName }) =>
    /\.(vue|svelte|astro|mdx|[cm]?[jt]sx?)$/.test(fileName),
  );
  const losses = files.length > 0 ? lossesOf(draft) : [];

  for (const file of losses.length > 0 ? files : []) {
    // Plain JavaScript has no types to break, and its uses of members are judged before an edit is built.
    const isTyped = !/\.[cm]?jsx?$/.test(file.fileName);
    const loss = losses.find(
      ({ word, node, isValue }) =>
        (isTypeScript(file) || ((isTyped || isValue) && isWordIn(file.text, word))) && canReach(model, file, node),
    );
    if (!loss) continue;
    if (!isTypeScript(file)) throw cannotCheck(model, file, loss.word, loss.node);
    const advice = "Make the edit with the CLI or the language server, which read the whole workspace";
    const name = shownPath(model, file.fileName);
    throw new Refusal(
      `${name} depends on '${loss.word}', and the editor has not loaded that file. ${advice}`,
      loss.node,
    );
  }
}
