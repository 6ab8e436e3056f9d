// What a finding can offer for a stub. A scan proves no uses, so it goes by what commonly makes a removal refuse.
import ts from "typescript";
import { presenceTestsOf } from "../analysis/capabilities/groups-of-optionals";
import { accessesOf } from "../analysis/flags/accesses";
import { sitesFor } from "../analysis/notes/gaps";
import { protocols } from "../analysis/proofs/unchecked-mentions";
import { missingBaseOf } from "../analysis/proofs/unseen-code";
import { rootOf } from "../analysis/stubs/failures";
import type { Stub } from "../analysis/stubs/stubs";
import { contractsOver, stubsNamed } from "../analysis/support/clues";
import { overridesWithNever } from "../analysis/support/deliberate-stubs";
import { isNullObject } from "../analysis/support/null-objects";
import { obstacleToRemoving } from "../editing/migration/stub-obstacles";
import { contractsOfType, membersOf, type Contract } from "../reading/contracts/contracts";
import { presentTypeOf } from "../reading/program/declared-types";
import type { Model } from "../reading/program/model";
import { memberUsesOf } from "../reading/program/references";
import { functionOf } from "../reading/program/symbols";
import { accessName, isAccess, lastName, memberName } from "../reading/syntax/names";
import { descendants, enclosingFunction, isBinary, isCall, isThis, unwrap } from "../reading/syntax/nodes";

/** Whether a stub is a fault of the project's own design, and there is a place for a note on it. */
export function deservesWarning(model: Model, stub: Stub): boolean {
  const isDemandedByDependency = stub.contracts.some(({ declaration }) => !model.owns(declaration));
  const isDeliberate = isDemandedByDependency || overridesWithNever(model, stub) || isNullObject(model, stub.owner);
  return !isDeliberate && sitesFor(model, stub).length > 0;
}

export function canRemove(model: Model, stub: Stub): boolean {
  return !obstacleToRemoving(model, stub) && !isHeldByUses(model, stub);
}

/** Whether the uses of a member are likely to keep its stub in place, or cannot be checked. */
export function isHeldByUses(model: Model, stub: Stub): boolean {
  if (missingBaseOf(model.program) || protocols.test(stub.name) || isTestedFor(model, stub)) return true;
  return !hasCopyableError(model, stub) && needsCheck(model, stub.name);
}

/** Whether clients could tell if a stub went: they test for the method, or use it though it is optional. */
function isTestedFor(model: Model, { contracts, name, declaration }: Stub): boolean {
  const isKeyTestOn = (contract: Contract, { parent }: ts.Node): boolean =>
    isBinary(parent, ts.SyntaxKind.InKeyword) &&
    contractsOfType(model, presentTypeOf(model, parent.right)).includes(contract);
  return contracts.some((contract) =>
    membersOf(model, contract).get(name)?.optional
      ? accessesOf(model, contract, name).length > 0
      : memberUsesOf(model, name).some((use) => isKeyTestOn(contract, use)) ||
        (!ts.isAccessor(declaration) && presenceTestsOf(model, contract, name).length > 0),
  );
}

/** A parameter can ask for the capability instead. Most other values need a check at run time. */
function needsCheck(model: Model, name: string): boolean {
  model.note(name);
  return memberUsesOf(model, name).some(({ parent: use }) => {
    if (!isAccess(use) || model.isInTest(use)) return false;
    const receiver = unwrap(use.expression);
    return !ts.isNewExpression(receiver) && !isParameterName(receiver);
  });
}

/** Whether one check could throw what each stub of the member throws, going by their syntax. */
function hasCopyableError(model: Model, stub: Stub): boolean {
  const contracts = contractsOver(model, stub);
  const others = stubsNamed(model, stub.name).filter((other) =>
    contractsOver(model, other).some((contract) => contracts.includes(contract)),
  );
  const isInContract = (name: string): boolean =>
    name === "constructor" || contracts.some((contract) => membersOf(model, contract).has(name));
  const isLocal = (node: ts.Node): boolean =>
    isThis(node) ? !(isAccess(node.parent) && isInContract(accessName(node.parent))) : isParameterName(node);
  // Where the stubs' messages differ, a check gets a new one.
  const keepsMessage = others.every(({ failure }) => failure.site.getText() === stub.failure.site.getText());
  const locals = descendants(stub.failure.site, (node): node is ts.Node => isLocal(node));
  return (
    others.every((other) => onlyFails(other) && errorMakerOf(other) === errorMakerOf(stub)) &&
    !(keepsMessage && locals.length > 0)
  );
}

function isParameterName(node: ts.Node): boolean {
  if (!ts.isIdentifier(node) || (isAccess(node.parent) && lastName(node.parent) === node)) return false;
  return enclosingFunction(node)?.parameters.some((parameter) => memberName(parameter) === node.text) === true;
}

function onlyFails({ declaration }: Stub): boolean {
  const body = functionOf(declaration)?.body;
  const statements = body && ts.isBlock(body) ? body.statements : [];
  return statements.slice(0, -1).every((one) => ts.isExpressionStatement(one) && ts.isVoidExpression(one.expression));
}

/** The name of the class or function that makes a stub's error. */
function errorMakerOf({ failure }: Stub): string | undefined {
  const makers = descendants(rootOf(failure).site, isCall).map(({ expression }) => lastName(expression)?.text);
  return makers.find((name) => name !== "reject" && name !== "Promise");
}
