import ts from "typescript";
import { folderOf } from "../basics/paths";
import { ancestryOf, contractOf, contractsOfType, isClass, type Contract } from "../contracts/contracts";
import type { Implementer } from "../contracts/implementers";
import { branchesTo, mentionsValue } from "../flags/known-at-use";
import type { Model } from "../program/model";
import { isField } from "../program/references";
import { declarationOf, isExported } from "../program/symbols";
import { allCallsOf } from "../proofs/calls";
import { valuesGivenTo } from "../proofs/inflow";
import { implementersOf } from "../support/all-implementers";
import { descendants, equality, hasModifier, isBinary, isNullish, isPrivate, unwrap } from "../syntax/nodes";

/** Those of the implementers that lack a member which may be the value at one of its uses. */
export function mayArriveAt(
  model: Model,
  contract: Contract,
  lacking: readonly Implementer[],
  value: ts.Expression,
): Implementer[] {
  if (isSortedByKind(model, value) || isInFolderOfAnother(model, contract, lacking, value)) return [];
  const classes = classesGivenTo(model, value, 0);
  return lacking.filter(({ node }) => {
    const own = ts.isClassLike(node) ? contractOf(model, node) : undefined;
    return !classes || (own !== undefined && ancestryOf(model, own).some((base) => classes.includes(base)));
  });
}

/** Whether a test such as `driver.type === "postgres"` or `!(page instanceof BidiPage)` stands before the use. */
function isSortedByKind(model: Model, value: ts.Expression): boolean {
  const asksKind = (test: ts.BinaryExpression): boolean =>
    isBinary(test, ts.SyntaxKind.InstanceOfKeyword) ||
    (equality(test) !== undefined && /\.(type|kind|name|dialect|protocol|platform)$/.test(test.left.getText()));
  return branchesTo(model, value).some(({ test }) =>
    descendants(test, ts.isBinaryExpression).some((part) => asksKind(part) && mentionsValue(model, part.left, value)),
  );
}

/** Code in `cdp/`, beside `CdpPage` and apart from `Page` and `BidiPage`, is written for `CdpPage`. */
function isInFolderOfAnother(model: Model, contract: Contract, lacking: readonly Implementer[], use: ts.Node): boolean {
  const isIn = (folder: string, node: ts.Node): boolean => node.getSourceFile().fileName.startsWith(`${folder}/`);
  const others = [contract.declaration, ...lacking.map(({ node }) => node)];
  return implementersOf(model, contract)
    .filter(({ abstract }) => !abstract)
    .map(({ node }) => folderOf(node.getSourceFile().fileName))
    .some((folder) => isIn(folder, use) && !others.some((node) => isIn(folder, node)));
}

const deepest = 4;

/** The classes of all that is put in a variable, a private field or a local function's parameter. Undefined if unknown. */
function classesGivenTo(model: Model, expression: ts.Expression, depth: number): Contract[] | undefined {
  const value = unwrap(expression);
  if (isNullish(value)) return [];
  const slot = depth < deepest ? declarationOf(model, value) : undefined;
  const sources = ts.isConditionalExpression(value) ? [value.whenTrue, value.whenFalse] : slot && valuesOf(model, slot);
  const found = sources?.map((source) => classesGivenTo(model, source, depth + 1));
  if (found?.length && found.every((classes) => classes !== undefined)) return found.flat();
  const types = depth > 0 ? contractsOfType(model, model.checker.getTypeAtLocation(value)) : [];
  return types.length > 0 && types.every(isClass) ? types : undefined;
}

function valuesOf(model: Model, slot: ts.Declaration): readonly ts.Expression[] | undefined {
  const isOpenField = isField(slot) && !isPrivate(slot) && !hasModifier(slot, ts.SyntaxKind.ReadonlyKeyword);
  const fn = ts.isParameter(slot) ? slot.parent : undefined;
  const isOpenParameter = fn && (ts.isMethodDeclaration(fn) ? !isPrivate(fn) : isExported(model, fn));
  if (isOpenField || isOpenParameter || ts.isFunctionLike(slot) || !model.owns(slot)) return undefined;
  return fn && allCallsOf(model, fn).handed.length > 0 ? undefined : valuesGivenTo(model, slot);
}
