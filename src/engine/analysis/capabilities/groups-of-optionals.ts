import { isMethod, membersOf, type Contract } from "../../reading/contracts/contracts";
import { kept } from "../../reading/program/kept";
import type { Model } from "../../reading/program/model";
import { isTested } from "../../reading/syntax/branches";
import type { Access } from "../../reading/syntax/names";
import { callOf, nodeKey, unwrap } from "../../reading/syntax/nodes";
import { accessesWhere, checksOfMember } from "../flags/accesses";
import type { Check } from "../flags/checks";
import { conditionAround } from "../flags/checks";
import { knownAt } from "../flags/known-at-use";
import { isHook } from "../topics/bags";
import type { Group } from "../topics/groups";
import { stemOfSpelled, termsOf } from "../topics/terms";
import { namesOf, supportTableOf, type Column } from "./columns";

/** The places where clients ask whether an optional method is there, the `?.` of a call included. */
export const presenceTestsOf = kept((model, contract: Contract, name: string): Check[] =>
  checksOfMember(model, contract, name, ({ node, compares, question }) =>
    question.called ? node.getText().includes("?.(") : compares || isTested(node),
  ),
);

const chainedCallsOf = kept((model, contract: Contract, name: string): Access[] =>
  accessesWhere(model, contract, name, (access) => callOf(access)?.questionDotToken !== undefined),
);

/** Whether clients call a method with `?.`, and test for it in no other way. */
export function isOnlyChained(model: Model, contract: Contract, name: string): boolean {
  const calls = chainedCallsOf(model, contract, name);
  const isUnderTest = ({ expression }: Access): boolean =>
    knownAt(model, unwrap(expression)).answers.some(({ check }) => check.question.key === name);
  return (
    calls.length > 0 &&
    !calls.some(isUnderTest) &&
    presenceTestsOf(model, contract, name).every(({ question }) => question.called)
  );
}

/**
 * Optional methods on one topic that the same implementers have are one capability. Others that clients test apart stay
 * apart. Many hooks are a listener, and stay in the core.
 */
export const groupsOfOptionals = kept((model, contract: Contract): Group[] => {
  const { rows, columns } = supportTableOf(model, contract);
  const all = columns.filter(({ member }) => member.optional && isMethod(model, member));
  const hooks = all.filter(({ member, name }) => isHook(member) || isOnlyChained(model, contract, name));
  const optional = hooks.length < model.options.minOptionalMethods ? all : all.filter((one) => !hooks.includes(one));
  const testsOf = new Map(optional.map((column) => [column, placesThatTest(model, contract, column.name)]));
  const isTestedByClients = (column: Column): boolean => testsOf.get(column) !== "";
  const keyOf = ({ name }: Column, part: "verb" | "nouns"): string =>
    [termsOf(contract, name)[part] ?? []].flat().map(stemOfSpelled).join();
  const belongTogether = (a: Column, b: Column): boolean => {
    const shareNoun = keyOf(a, "nouns") !== "" && keyOf(a, "nouns") === keyOf(b, "nouns");
    if (isTestedByClients(a) && testsOf.get(a) === testsOf.get(b)) return true;
    if (a.lacking !== b.lacking) return false;
    // With one implementer, any two methods that it has go together by chance.
    if (isTestedByClients(a) && isTestedByClients(b)) return shareNoun && rows.length > 1;
    if (!isTestedByClients(a) && !isTestedByClients(b)) return true;
    const [tested, untested] = isTestedByClients(a) ? [a, b] : [b, a];
    return shareNoun || testsAround(model, contract, untested.name).includes(tested.name);
  };
  // `setCard` and `setCards` are two forms of one operation, whoever has which.
  const operationOf = (column: Column): string => `${keyOf(column, "verb")} ${keyOf(column, "nouns") || column.name}`;
  const groups: Column[][] = [];
  // Each joins the first member of a group, since chains of likeness would join everything.
  for (const column of [...optional.filter(isTestedByClients), ...optional.filter((one) => !isTestedByClients(one))]) {
    const group =
      groups.find((members) => members.some((other) => operationOf(other) === operationOf(column))) ??
      groups.find(([leader]) => leader && belongTogether(leader, column));
    if (group) group.push(column);
    else groups.push([column]);
  }
  return groups.map((group) => ({ members: namesOf(group), optional: true }));
}, "compared");

/** The same text for methods that are always tested together, as in `if (port.pause && port.resume)`. */
function placesThatTest(model: Model, contract: Contract, name: string): string {
  const chained = chainedCallsOf(model, contract, name);
  const tests = presenceTestsOf(model, contract, name).filter(({ question }) => !question.called);
  return [...chained, ...tests.map((check) => conditionAround(check)?.test ?? check.node)]
    .filter((node) => !model.isInTest(node) || model.isInTest(contract.declaration))
    .map(nodeKey)
    .join();
}

/** The questions that clients ask before they use a method. They take one method's presence for that of another. */
const testsAround = kept((model, contract: Contract, name: string): string[] => {
  const passed = (use: Access): string[] =>
    knownAt(model, unwrap(use.expression)).answers.flatMap(({ check, yes }) => (yes ? [check.question.key] : []));
  const isOther = (key: string): boolean => key !== name && membersOf(model, contract).has(key);
  return accessesWhere(model, contract, name, (use) => passed(use).some(isOther)).flatMap(passed);
});
