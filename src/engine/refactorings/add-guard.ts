import ts from "typescript";
import { startWithComments } from "../edits/comments";
import type { Draft } from "../edits/draft";
import type { Edit } from "../edits/edit";
import { indentOf, quote, styleOf } from "../edits/style";
import { factsAt } from "../flags/known-at-use";
import type { Model } from "../program/model";
import { Refusal } from "../program/refusal";
import { flagText } from "../refactoring-steps/flag-text";
import type { Place, Refactoring } from "../refactoring-steps/refactoring";
import { isAccess } from "../syntax/names";
import { unwrap } from "../syntax/nodes";
import { asksAbout } from "../uses/capability-checks";
import {
  isGuardable,
  statementSureToUse,
  uncheckedUseAt,
  uncheckedUsesIn,
  type UncheckedUse,
} from "../uses/unchecked-uses";
import { narrow } from "./narrow-check";

export const addGuard: Refactoring = {
  id: "add-guard",
  title: "Check the capability first",
  target: "an unguarded use of a member that some implementer stubs",
  manual: {
    details:
      "The new check throws, as the stub did, so that a missing capability is never skipped in silence. It also throws for a dynamic flag that says no over a member that would have worked.",
    example: `
export function rewind(stream: Stream): void {
  stream.‸seek(0);
}
`,
  },
  at(model, node) {
    const access = ts.isMemberName(node) ? node.parent : node;
    const use = isAccess(access) && uncheckedUseAt(model, access);
    return use && use.capability.flag ? [placeOf(use)] : [];
  },
  everywhere: (model, file) =>
    uncheckedUsesIn(model, file)
      .filter(({ capability }) => capability.flag)
      .map(placeOf),
  perform(run, nodes) {
    for (const node of nodes) run.attempt([node], guardUse);
  },
};

function placeOf({ access, capability }: UncheckedUse): Place {
  const reason =
    "A check above this use would not say the same: the value is evaluated anew, or the use does not always run. Store it in a const first";
  return {
    node: access,
    title: `Check for ${capability.name} first`,
    refusal: isGuardable(access) ? undefined : new Refusal(reason, access),
  };
}

/** Writes the check as a flag check, which `narrow` then turns into a guard like any other. */
function guardUse(start: Draft, [node]: readonly ts.Node[]): Draft {
  const use = node && isAccess(node) ? uncheckedUseAt(start.model, node) : undefined;
  if (!use) return start;
  const checked = start.step((edit) => insertCheck(edit, use));
  const access = checked.locate(use.access);
  return access ? narrow(checked, checksBefore(checked.model, use, access.expression)) : checked;
}

function checksBefore(model: Model, { capability }: UncheckedUse, subject: ts.Expression): ts.Node[] {
  return factsAt(model, unwrap(subject))
    .answers.filter(({ check }) => asksAbout(capability, check))
    .map(({ at }) => at);
}

function insertCheck(edit: Edit, { access, capability, breakdown }: UncheckedUse): void {
  const holder = statementSureToUse(access);
  if (!holder || !capability.flag) return;
  const file = access.getSourceFile();
  const { newline, semicolon, indent } = styleOf(file);
  const subject = access.expression.getText();
  const yes = flagText(edit, breakdown.contract, capability.flag, subject, access);
  const no = yes.startsWith("!") ? yes.slice(1) : yes.includes(" ") ? `!(${yes})` : `!${yes}`;
  const check = `if (${no}) throw new Error(${quote(file, `${subject} is not ${capability.name}`)})${semicolon}`;
  edit.note(
    `Where '${subject}' is not ${capability.name}, the new check throws. Replace that with a fallback if there is one.`,
  );
  if ("statements" in holder.parent)
    return edit.insert(file, startWithComments(holder), check + newline + indentOf(holder));
  const outer = indentOf(holder.parent);
  const isValue = ts.isExpression(holder);
  const line = newline + outer + indent;
  const comments = file.text.slice(holder.pos, holder.getStart()).trim();
  edit.replaceRange(
    file,
    holder.pos,
    holder.getStart(),
    ` {${line}${check}${line}${comments && comments + line}${isValue ? "return " : ""}`,
  );
  edit.insert(file, holder.end, `${isValue ? semicolon : ""}${newline}${outer}}`);
}
