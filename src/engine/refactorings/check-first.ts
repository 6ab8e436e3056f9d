import ts from "typescript";
import { capabilityWith } from "../capabilities/capabilities";
import { breakdownsOfValue } from "../capabilities/families";
import { knownAt } from "../flags/known-at-use";
import type { Model } from "../program/model";
import { Refusal } from "../program/refusal";
import { singleTarget } from "../refactoring-steps/single-target";
import { accessName, accessNameNode, isAccess, type Access } from "../syntax/names";
import { callOf, unwrap } from "../syntax/nodes";
import { asksAbout } from "../uses/capability-checks";
import { uncheckedCallAt, uncheckedCallsIn } from "../uses/optional-calls";

interface Insertion {
  readonly position: number;
  readonly file: ts.SourceFile;
  readonly text: string;
}

export const checkFirst = singleTarget<Access, Insertion>({
  id: "check-first",
  title: "Skip the call where it cannot work",
  target: "an unchecked call of an optional method, or a call after a check of its flag",
  changes: ["skips"],
  manual: {
    details:
      "It is the quick fix of `stale-check`, and of `unchecked-capability` on an optional method. It changes what the program does: a call that would fail is left out. An optional method is called with `?.`, and a flag's check is repeated in front of the statement.",
    example: `
export function finish(stream: Stream, close: () => void): void {
  if (!stream.canSeek) return;
  close();
  stream.‸seek(0);
}
`,
  },
  subjectAt(model, cursor) {
    const { parent } = cursor;
    const isName = parent && isAccess(parent) && accessNameNode(parent) === cursor;
    return isName && (uncheckedCallAt(model, parent) ?? earlierCheckOf(model, parent)) ? parent : undefined;
  },
  subjectsIn: (model, file) => uncheckedCallsIn(model, file).map(({ access }) => access),
  plan: insertionAt,
  write: (draft, { file, position, text }) => draft.step((edit) => edit.insert(file, position, text)),
});

export function insertionAt(model: Model, access: Access): Insertion {
  const file = access.getSourceFile();
  const call = callOf(access);
  if (call && uncheckedCallAt(model, access)) return { file, position: call.expression.end, text: "?." };
  const statement = call && (ts.isAwaitExpression(call.parent) ? call.parent.parent : call.parent);
  const check = earlierCheckOf(model, access);
  if (!check || !statement || !ts.isExpressionStatement(statement) || !("statements" in statement.parent))
    throw new Refusal(`Only you can say what takes the place of '${accessName(access)}'`, access);
  return { file, position: statement.getStart(), text: `if (${check}) ` };
}

/** The text of a check that has said yes to this use. */
function earlierCheckOf(model: Model, access: Access): string | undefined {
  const subject = unwrap(access.expression);
  const { answers } = knownAt(model, subject);
  const capabilities = (answers.length > 0 ? breakdownsOfValue(model, subject) : []).flatMap(
    (breakdown) => capabilityWith(breakdown, accessName(access)) ?? [],
  );
  const answer = answers.find(
    ({ check, yes, at }) =>
      at === check.node &&
      ts.isExpression(at) &&
      capabilities.some((one) => one.flag && asksAbout(one, check) && yes !== one.flag.negative),
  );
  if (!answer) return undefined;
  const text = answer.at.getText();
  return answer.yes === answer.check.positive ? text : ts.isBinaryExpression(answer.at) ? `!(${text})` : `!${text}`;
}
