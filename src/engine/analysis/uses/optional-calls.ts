// Calls of optional methods that the compiler lets through, and checks for them that a stub gets through.
import ts from "typescript";
import {
  contractsOfType,
  isMethod,
  membersOf,
  publicMembersOf,
  type Contract,
} from "../../reading/contracts/contracts";
import {
  contractsFulfilledBy,
  implementerOf,
  type Implementer,
  type ImplementerNode,
} from "../../reading/contracts/implementers";
import { presentTypeOf } from "../../reading/program/declared-types";
import { cached, type Model } from "../../reading/program/model";
import { writesTo } from "../../reading/program/references";
import { declarationAt } from "../../reading/program/symbols";
import { indexOf } from "../../reading/syntax/file-index";
import { accessName, enclosingName, isAccess, type Access } from "../../reading/syntax/names";
import { callOf, descendants, isSelf, unwrap } from "../../reading/syntax/nodes";
import { presenceTestsOf } from "../capabilities/groups-of-optionals";
import { accessesOf } from "../flags/accesses";
import { branchesTo, knownAt } from "../flags/known-at-use";
import { isExpected } from "../stubs/expected-failures";
import { inheritorsOf } from "../stubs/stub-kinds";
import type { Stub } from "../stubs/stubs";
import { implementersOf } from "../support/all-implementers";
import { optionalMethodsIn } from "../support/clues";
import { supportOf } from "../support/support";
import { isTemplate } from "../support/templates";
import { mayArriveAt } from "./arrivals";
import { memberGuardsOn } from "./guarded-members";

/** A call with no check of an optional method that some implementer lacks. */
export interface UncheckedCall {
  readonly access: Access;
  readonly lackedBy: readonly Implementer[];
}

const optionalNames = cached((model) => new Set(model.files.flatMap(optionalMethodsIn)));

/** With `strictNullChecks` there are none: the compiler reports them. */
export function uncheckedCallsIn(model: Model, file: ts.SourceFile): UncheckedCall[] {
  const { strict, strictNullChecks } = model.program.getCompilerOptions();
  // TypeScript 6 made `strict` the default.
  if (strictNullChecks ?? strict ?? Number.parseInt(ts.version) >= 6) return [];
  for (const name of optionalNames(model)) model.note(name);
  return [...indexOf(file).memberUses]
    .flatMap(([name, uses]) => (optionalNames(model).has(name) ? uses : []))
    .flatMap(({ parent }) => (isAccess(parent) && uncheckedCallAt(model, parent)) || []);
}

export function uncheckedCallAt(model: Model, access: Access): UncheckedCall | undefined {
  const [call, subject, name] = [callOf(access), unwrap(access.expression), accessName(access)];
  if (!call || call.questionDotToken || ts.isNonNullExpression(access.parent) || isSelf(subject)) return undefined;
  const [contract, other] = contractsOfType(model, presentTypeOf(model, subject));
  const member = contract && !other ? membersOf(model, contract).get(name) : undefined;
  if (!contract || !member?.optional || isExpected(access)) return undefined;
  // A cast says that its author knows what the value is, and a function that only passes the call on leaves the check to its callers.
  if (isCast(model, access.expression) || enclosingName(access).split(".").at(-1) === name) return undefined;
  // A test of any other optional member or flag is taken to stand for this one too.
  const { answers, narrowed } = knownAt(model, subject);
  const namesIt = (test: ts.Node): boolean =>
    descendants(test, (node) => ts.isMemberName(node) || ts.isStringLiteralLike(node)).some(
      ({ text }) => text === name,
    );
  const isTested =
    answers.some(({ check }) => !check.question.called) || branchesTo(model, access).some(({ test }) => namesIt(test));
  if (isTested || narrowed.has(name) || member.declarations.some((one) => writesTo(model, one).length > 0))
    return undefined;
  const lacking = implementersOf(model, contract).filter(
    ({ node, abstract }) => !abstract && supportOf(model, node, name).level === "absent",
  );
  const lackedBy = lacking.length > 0 ? mayArriveAt(model, contract, lacking, subject) : [];
  return lackedBy.length > 0 ? { access, lackedBy } : undefined;
}

function isCast(model: Model, value: ts.Expression): boolean {
  if (ts.isParenthesizedExpression(value)) return isCast(model, value.expression);
  const variable = ts.isIdentifier(value) ? declarationAt(model, value) : undefined;
  const source = variable && ts.isVariableDeclaration(variable) ? variable.initializer : value;
  return source !== undefined && ts.isAssertionExpression(source);
}

function stubsEveryMethod(model: Model, node: ImplementerNode, contract: Contract): boolean {
  const required = publicMembersOf(model, contract).filter((member) => !member.optional && isMethod(model, member));
  return required.length > 0 && required.every(({ name }) => supportOf(model, node, name).stub);
}

/** The tests for a method's presence that a stub of it passes, so that the call behind them throws. */
export function presenceTestsPassedBy(model: Model, stub: Stub): ts.Node[] {
  const { name, owner, declaration, contracts, kind } = stub;
  const inheritors = inheritorsOf(model, declaration).map(
    (subclass) => subclass.declaration as ts.ClassLikeDeclaration,
  );
  const passing = [owner, ...inheritors]
    .filter((node) => supportOf(model, node, name).stub === stub && !isTemplate(model, node) && !model.isInTest(node))
    .map((node) => implementerOf(model, node));
  // Where every method throws, a caller's other way ends no better.
  const hasNoOtherWay = contracts.length > 0 && contracts.every((contract) => stubsEveryMethod(model, owner, contract));
  if (kind === "abstract" || passing.length === 0 || hasNoOtherWay) return [];
  const guards = contractsFulfilledBy(model, owner)
    .filter((contract) => contracts.length > 0 && !contracts.includes(contract))
    .flatMap((contract) => memberGuardsOn(model, contract))
    .filter(({ members }) => members.some((one) => one.name === name))
    .filter(({ members }) => members.every((one) => supportOf(model, owner, one.name).level !== "absent"));
  // A required method is tested for too, by callers who hope that this tells a stub from the real thing.
  const tested = contracts.filter(
    (contract) =>
      membersOf(model, contract).get(name)?.optional ||
      (!ts.isAccessor(declaration) && presenceTestsOf(model, contract, name).length > 0),
  );
  return [
    ...guards.flatMap(({ uses }) => uses),
    ...tested.flatMap((contract) => {
      const calls = accessesOf(model, contract, name).filter(
        (use) => callOf(use) && !model.isInTest(use) && !isExpected(use),
      );
      return calls.flatMap((use) => {
        const subject = unwrap(use.expression);
        const { answers } = knownAt(model, subject);
        // Where more than its presence is asked, the other answer may keep the stub away.
        if (isSelf(subject) || answers.some(({ check }) => check.question.key !== name)) return [];
        const test = answers.find(({ yes }) => yes)?.at ?? (callOf(use)?.questionDotToken && use);
        return test && mayArriveAt(model, contract, passing, subject).length > 0 ? [test] : [];
      });
    }),
  ];
}
