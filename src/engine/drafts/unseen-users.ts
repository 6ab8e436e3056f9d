// The last net for the files that the type check cannot vouch for, because no program holds them.
import ts from "typescript";
import { declarationsIn } from "../contracts/implementers";
import { Refusal } from "../program/refusal";
import { templatesOf } from "../safety/templates";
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
  const losses = files.length + templatesOf(model).length > 0 ? lossesOf(draft) : [];

  // A framework's compiler checks a template against the types of its component's fields.
  for (const { node, word } of losses.filter((loss) => ts.isPropertyDeclaration(loss.node))) {
    const template = templatesOf(model).find(
      ({ component, text }) =>
        component && isWordIn(text, word) && declarationsIn(model, component, word).some((one) => one === node),
    );
    if (template) throw new Refusal(`This template uses '${word}', whose type would change`, template.node);
  }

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
