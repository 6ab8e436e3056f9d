import ts from "typescript";
import { groupBy } from "../basics/collections";
import { isMethod, membersOf, type Contract } from "../contracts/contracts";
import { accessesWhere, checksOfMember } from "../flags/accesses";
import type { Check } from "../flags/checks";
import { knownAt } from "../flags/known-at-use";
import { kept, keptPair } from "../program/kept";
import { type Model } from "../program/model";
import { isTested } from "../syntax/branches";
import type { Access } from "../syntax/names";
import { callOf, isBinary, isNot, unwrap } from "../syntax/nodes";
import type { Group } from "../topics/groups";
import { topicsAmong } from "../topics/topics";
import { namesOf, supportTableOf, type Column } from "./columns";

/** The places where clients ask whether an optional method is there, the `?.` of a call included. */
export const presenceTestsOf = keptPair((model, contract: Contract, name: string): Check[] =>
  checksOfMember(model, contract, name, ({ node, compares, question }) =>
    question.called ? node.getText().includes("?.(") : compares || isTested(node),
  ),
);

const chainedCallsOf = keptPair((model, contract: Contract, name: string): Access[] =>
  accessesWhere(model, contract, name, (access) => callOf(access)?.questionDotToken !== undefined),
);

/** Optional methods that clients test apart are capabilities apart. The others go by who has them, and by topic. */
export const groupsOfOptionals = kept((model, contract: Contract): Group[] => {
  const { columns } = supportTableOf(model, contract);
  const optional = columns.filter(({ member }) => member.optional && isMethod(model, member));
  const testsOf = new Map(optional.map((column) => [column, placesThatTest(model, contract, column.name)]));
  const tested = optional.filter((column) => testsOf.get(column));
  const groups = [...groupBy(tested, (column) => testsOf.get(column)).values()];
  const untested: Column[] = [];
  for (const column of optional.filter((one) => !tested.includes(one))) {
    const home = groups.find(
      ([leader]) =>
        leader?.lacking === column.lacking && testsAround(model, contract, column.name).includes(leader.name),
    );
    (home ?? untested).push(column);
  }
  const topics = [...groupBy(untested, ({ lacking }) => lacking).values()].flatMap((same) =>
    topicsAmong(model, contract, namesOf(same)),
  );
  return [...groups.map(namesOf), ...topics].map((members) => ({ members, optional: true }));
}, "compared");

/** The same text for methods that are always tested together, as in `if (port.pause && port.resume)`. */
function placesThatTest(model: Model, contract: Contract, name: string): string {
  const chained = chainedCallsOf(model, contract, name);
  const tests = presenceTestsOf(model, contract, name).filter(({ question }) => !question.called);
  return [...chained, ...tests.map(({ node }) => wholeTestOf(node))]
    .filter((node) => !model.isInTest(node) || model.isInTest(contract.declaration))
    .map((node) => `${node.getSourceFile().fileName}:${node.pos}:${node.end}`)
    .join();
}

/** The test that says yes only if this one does: `a && b`, or `!a || !b`. */
function wholeTestOf(check: ts.Node): ts.Node {
  let whole = isNot(check.parent) ? check.parent : check;
  const isNegated =
    whole !== check || /!==?\s*["']function|[^!]==\s*["']?undefined/.test(check.getText().replace("===", "=="));
  const joins = isNegated ? ts.SyntaxKind.BarBarToken : ts.SyntaxKind.AmpersandAmpersandToken;
  while (isBinary(whole.parent, joins) || ts.isParenthesizedExpression(whole.parent)) whole = whole.parent;
  return whole;
}

/** The questions that clients ask before they use a method. They take one method's presence for that of another. */
const testsAround = keptPair((model, contract: Contract, name: string): string[] => {
  const passed = (use: Access): string[] =>
    knownAt(model, unwrap(use.expression)).answers.flatMap(({ check, yes }) => (yes ? [check.question.key] : []));
  const isOther = (key: string): boolean => key !== name && membersOf(model, contract).has(key);
  return accessesWhere(model, contract, name, (use) => passed(use).some(isOther)).flatMap(passed);
});
