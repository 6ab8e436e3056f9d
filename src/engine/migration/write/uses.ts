// Turns flag checks into guards, and puts a conversion around each value that needs a check.
import ts from "typescript";
import { groupBy } from "../../basics/collections";
import { Draft } from "../../drafts/draft";
import { startWithComments } from "../../edits/comments";
import { indentOf, styleOf } from "../../edits/style";
import { Obstacle } from "../../proofs/obstacle";
import { reserved } from "../../refactoring-steps/guard-text";
import { relocate } from "../../refactoring-steps/single-target";
import { rewriteCheck } from "../../retyping/rewrite-check";
import { spellingsOf } from "../../syntax/file-index";
import { contains, isBinary } from "../../syntax/nodes";
import { splitPrefix } from "../../topics/naming";
import type { SharedCheck } from "../checks";
import { declareHelper, guardingAnswer, helperToDeclare, rewriteSwitch } from "../flag-checks";
import { checksOf } from "../removal";
import { typesFor } from "./annotations";
import type { Helpers } from "./helpers";
import { isInDeleted, type NamedRemoval, type Writing } from "./writing";

export function writeUses(writing: Writing, helpers: Helpers): void {
  const { edit, draft, removals } = writing;
  const wrappings: { value: ts.Expression; name: string }[] = [];
  const isLive = (node: ts.Node): boolean => !isInDeleted(writing, node);
  for (const removal of removals) {
    const narrowed = new Set<ts.Node>();
    for (const mention of removal.uses.guarded.filter(isLive))
      narrow(writing, helpers, removal, relocate(draft, mention), narrowed);
    for (const { node, value } of checksOf(removal).filter((need) => need.value && isLive(need.value))) {
      const located = relocate(draft, value as ts.Expression);
      const name = helpers.spell(writing, removal, "conversion", located);
      const shared = removal.shared.find(({ values }) => values[0] === value);
      if (shared) share(writing, removal, shared, name);
      else wrappings.push({ value: located, name });
      edit.remarks.checks.push(Draft.spotOf(node));
    }
    edit.remarks.changedErrors.push(...removal.errorsChanged);
  }

  // Two conversions can open at one place, as in `asA(asB(x).b()).a()`. The outer one comes first.
  const outerFirst = wrappings.sort((a, b) => b.value.end - a.value.end);
  for (const same of groupBy(
    outerFirst,
    ({ value }) => `${value.getSourceFile().fileName} ${value.getStart()}`,
  ).values()) {
    const openings = same.map(({ value, name }) => {
      const hasOwn =
        ts.isParenthesizedExpression(value) &&
        !isBinary(value.expression, ts.SyntaxKind.CommaToken) &&
        same.length === 1;
      if (!hasOwn)
        edit.insert(value.getSourceFile(), value.end, ")".repeat(same.filter((other) => other.value === value).length));
      return hasOwn ? name : `${name}(`;
    });
    const [{ value }] = same as [(typeof same)[number]];
    edit.insert(value.getSourceFile(), value.getStart(), openings.join(""));
  }
}

function share({ edit, draft }: Writing, { name }: NamedRemoval, { values }: SharedCheck, conversion: string): void {
  const located = values.map((value) => relocate(draft, value));
  const [first] = located as [ts.Expression];
  const statement = ts.findAncestor(first, ts.isStatement) as ts.Statement;
  const file = statement.getSourceFile();
  const stem = splitPrefix(name)[1].replace(/^\p{Lu}+?(?=\p{Lu}?\P{Lu})/u, (start) => start.toLowerCase());
  const isTaken = (text: string): boolean =>
    reserved.test(text) ||
    spellingsOf(file, text).some((one) => contains(statement.parent, one)) ||
    edit.model.checker.resolveName(text, statement, ts.SymbolFlags.All, false) !== undefined;
  let constant = stem;
  for (let count = 2; isTaken(constant); count++) constant = `${stem}${count}`;
  const { semicolon, newline } = styleOf(file);
  edit.insert(
    file,
    startWithComments(statement),
    `const ${constant} = ${conversion}(${first.getText()})${semicolon}${newline}${indentOf(statement)}`,
  );
  for (const value of located) edit.replace(value, constant);
}

function narrow(
  writing: Writing,
  helpers: Helpers,
  removal: NamedRemoval,
  mention: ts.Expression,
  done: Set<ts.Node>,
): void {
  const { edit } = writing;
  const { flag } = removal.uses;
  const answer = flag && guardingAnswer(edit.model, flag, mention);
  if (!flag || !answer)
    throw new Obstacle("types", `This check can no longer be read as one of '${removal.name}'`, mention);
  const { check, at } = answer;
  if (done.has(check.node)) return;
  done.add(check.node);
  const helper = helperToDeclare(edit.model, answer, flag);
  if (helper?.parameter.type)
    return declareHelper(edit, helper, typesFor(writing, helper.parameter.type, [removal]).join(" & "));
  const guard = helpers.spell(writing, removal, "flagGuard", check.node);
  const truthyMeansYes = check.positive !== flag.negative;
  if (ts.isCaseClause(at)) rewriteSwitch(edit, at, truthyMeansYes, `${guard}(${check.subject.getText()})`);
  else rewriteCheck(edit, { check, truthyMeansYes }, guard);
}
