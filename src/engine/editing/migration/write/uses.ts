// Turns flag checks into guards, and puts a conversion around each value that needs a check.
import ts from "typescript";
import { Obstacle } from "../../../analysis/proofs/obstacle";
import { Draft } from "../../drafts/draft";
import type { Edit } from "../../edits/edit";
import { convertInPlace, convertOnce, type ConversionCall } from "../../refactoring-steps/conversions";
import { relocate } from "../../refactoring-steps/relocation";
import { rewriteCheck } from "../../retyping/rewrite-check";
import { guardingAnswer, helperToDeclare, type CheckingFunction } from "../flag-checks";
import { checksOf } from "../removal";
import { typesFor } from "./annotations";
import { isInDeleted, type NamedRemoval, type WriteContext } from "./context";
import type { Helpers } from "./helpers";

export function writeUses(context: WriteContext, helpers: Helpers): void {
  const { edit, draft, removals } = context;
  const calls: ConversionCall[] = [];
  const isLive = (node: ts.Node): boolean => !isInDeleted(context, node);
  for (const removal of removals) {
    const narrowed = new Set<ts.Node>();
    for (const mention of removal.uses.guarded.filter(isLive))
      guardMention(context, helpers, removal, relocate(draft, mention), narrowed);
    for (const { node, value } of checksOf(removal).filter((need) => need.value && isLive(need.value))) {
      const located = relocate(draft, value as ts.Expression);
      const name = helpers.spell(context, removal, "conversion", located);
      const shared = removal.shared.find((values) => values[0] === value);
      if (shared)
        convertOnce(
          edit,
          shared.map((one) => relocate(draft, one)),
          removal.name,
          name,
        );
      else calls.push({ value: located, name });
      edit.remarks.checks.push(Draft.spotOf(node));
    }
    edit.remarks.changedErrors.push(...removal.errorsChanged);
  }
  convertInPlace(edit, calls);
}

function guardMention(
  context: WriteContext,
  helpers: Helpers,
  removal: NamedRemoval,
  mention: ts.Expression,
  done: Set<ts.Node>,
): void {
  const { edit } = context;
  const { flag } = removal.uses;
  const answer = flag && guardingAnswer(edit.model, flag, mention);
  if (!flag || !answer)
    throw new Obstacle("types", `This check can no longer be read as one of '${removal.name}'`, mention);
  const { check, at } = answer;
  if (done.has(check.node)) return;
  done.add(check.node);
  const helper = helperToDeclare(edit.model, answer, flag);
  if (helper?.parameter.type)
    return declareHelper(edit, helper, typesFor(context, helper.parameter.type, [removal]).join(" & "));
  const guard = helpers.spell(context, removal, "flagGuard", check.node);
  const truthyMeansYes = check.positive !== flag.negative;
  if (ts.isCaseClause(at)) rewriteSwitch(edit, at, truthyMeansYes, `${guard}(${check.subject.getText()})`);
  else rewriteCheck(edit, { check, truthyMeansYes }, guard);
}

/** Rewrites to `switch (true)`, whose cases narrow. The negative case becomes the default, so the flag is read once. */
function rewriteSwitch(edit: Edit, clause: ts.CaseClause, meansYes: boolean, test: string): void {
  const { clauses, parent } = clause.parent;
  const other = clauses.filter(ts.isCaseClause).find((one) => one !== clause);
  const [guarded, rest] = meansYes || !other ? [clause, other] : [other, clause];
  edit.replace(parent.expression, "true");
  edit.replace(guarded.expression, meansYes || other ? test : `!${test}`);
  if (rest) edit.replaceRange(rest.getSourceFile(), rest.getStart(), rest.expression.end, "default");
}

function declareHelper(edit: Edit, { fn, parameter, asserts }: CheckingFunction, type: string): void {
  const predicate = `${asserts ? "asserts " : ""}${parameter.name.getText()} is ${type}`;
  const closing = fn.getChildren().find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken);
  if (fn.type) edit.replace(fn.type, predicate);
  else if (closing) edit.insertAfter(closing, `: ${predicate}`);
}
