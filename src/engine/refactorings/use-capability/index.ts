import type ts from "typescript";
import { unknownMemberCodes } from "../../../protocol";
import { Draft } from "../../editing/drafts/draft";
import { Edit } from "../../editing/edits/edit";
import type { Place, Refactoring } from "../../editing/refactoring-steps/refactoring";
import { refusalFrom } from "../../editing/refactoring-steps/refusals";
import type { Model } from "../../reading/program/model";
import { displayName } from "../../reading/syntax/names";
import { requestFor, writeRequests } from "./ask";
import { conversionFor, writeConversions } from "./convert";
import { printers } from "./example";
import { helperNameAt } from "./helper-names";
import { missingAt, missingIn, useAt, type MemberUse, type Missing } from "./missing";

export const useCapability: Refactoring = {
  id: "use-capability",
  title: "Ask for the capability, or convert to it",
  target: "a use of a member that only a capability has",
  errorCodes: unknownMemberCodes,
  changes: ["functions", "conversions", "package helpers"],
  reachesTests: true,
  manual: {
    details:
      "Fixes the error \"Property does not exist\" for a member that has moved to a capability. It finds the capability that has the member, in the workspace or in a dependency's declarations. Where every value that gets there is known to have it, the parameter, field or variable asks for it. Otherwise the value goes through the package's conversion, which throws if it lacks the capability. `--all` also covers test files. See [libraries](libraries.md#3-your-users-upgrade).",
    example: `${printers}
function bind(printer: Printer): void {
  printer.staple();
}
bind(laser);
printerNamed("hall").staple();
`,
    alone: true,
    broken: true,
    target: "--all",
  },
  at(model, cursor, asked) {
    const use = useAt(cursor);
    const missing = use && model.canEdit(use) ? missingAt(model, use) : undefined;
    const place = missing && placeOf(model, missing);
    return place && (asked || !place.refusal) ? [place] : [];
  },
  everywhere: (model, file) => missingIn(model, file).map((missing) => placeOf(model, missing)),
  perform: (run, nodes) =>
    run.attempt(
      nodes,
      (draft, uses) => fix(draft, uses, true),
      (draft, uses) => fix(draft, uses, false),
    ),
};

function placeOf(model: Model, missing: Missing): Place {
  const node = missing.use;
  const request = requestFor(model, missing);
  if (request) return { node, title: `Ask for ${request.capability.name}`, fixesError: true };
  let title: string | undefined;
  const refusal = refusalFrom(() => {
    const { helper, sibling } = conversionFor(model, missing);
    helperNameAt(new Edit(model), helper, node, sibling);
    title = `Convert with ${displayName(helper)}`;
  });
  return { node, title, refusal, fixesError: !refusal };
}

function fix(draft: Draft, uses: readonly ts.Node[], mayAsk: boolean): Draft {
  const { model } = draft;
  // An earlier fix of the same run may have given the value its capability.
  const all = uses.flatMap((use) => missingAt(model, use as MemberUse) ?? []);
  const requests = all.flatMap((missing) => (mayAsk && requestFor(model, missing)) || []);
  const conversions = all.flatMap((missing) =>
    mayAsk && requestFor(model, missing) ? [] : conversionFor(model, missing),
  );
  const next = draft.step((edit) => {
    writeRequests(edit, requests);
    writeConversions(edit, conversions);
  });
  const revealed = revealedBy(draft, next, uses);
  return revealed.length > 0 ? fix(next, revealed, mayAsk) : next;
}

/** The result of a missing member has no type, so the compiler says nothing about its uses until that is fixed. */
function revealedBy(before: Draft, after: Draft, uses: readonly ts.Node[]): MemberUse[] {
  const keyOf = ({ use, member }: Missing): string => `${Draft.spotOf(use.name).position} ${member}`;
  return [...new Set(uses.map((use) => use.getSourceFile()))].flatMap((old) => {
    const file = after.model.program.getSourceFile(old.fileName);
    if (!file || file === old) return [];
    const known = new Set(missingIn(before.model, old).map(keyOf));
    return missingIn(after.model, file).flatMap((missing) => (known.has(keyOf(missing)) ? [] : missing.use));
  });
}
