import ts from "typescript";
import { ancestryOf, contractNamedBy, membersOf, type Contract, type Member } from "../../reading/contracts/contracts";
import { cached, type Model } from "../../reading/program/model";
import { readsOf } from "../../reading/program/references";
import { atomsOf } from "../../reading/syntax/branches";
import { indexOf } from "../../reading/syntax/file-index";
import { accessName, isAccess } from "../../reading/syntax/names";
import { descendants, isBinary, returnedExpressions, type FunctionWithBody } from "../../reading/syntax/nodes";
import { bindingOf } from "../flow/flow";

/** A function that tells whether a value of a contract has some more members, by looking for them. */
export interface MemberGuard {
  readonly declaration: ts.Declaration;
  /** The type that it narrows to. */
  readonly capability: Contract;
  /** It says no unless a value has all of these. */
  readonly members: readonly Member[];
  /** It asks with `in`, which is true of any getter. */
  readonly asksForKey: boolean;
  /** Where code outside tests uses it. */
  readonly uses: readonly ts.Expression[];
}

export const memberGuardsOn = cached((model, contract: Contract): MemberGuard[] =>
  model.files.flatMap((file) => indexOf(file).guards).flatMap((fn) => memberGuardOf(model, fn, contract) ?? []),
);

function memberGuardOf(model: Model, fn: FunctionWithBody, contract: Contract): MemberGuard | undefined {
  const [parameter, other] = fn.parameters;
  const { type } = fn.type as ts.TypePredicateNode;
  const [body, otherResult] = returnedExpressions(fn).filter(({ kind }) => kind !== ts.SyntaxKind.FalseKeyword);
  const declaration = bindingOf(fn);
  if (!parameter || other || !type || !body || otherResult || !declaration || ts.isClassElement(declaration))
    return undefined;
  const named = (ts.isIntersectionTypeNode(type) ? [...type.types] : [type]).filter(ts.isTypeReferenceNode);
  const capability = named.map((reference) => contractNamedBy(model, reference)).findLast(Boolean);
  if (!capability || capability === contract || ts.isClassLike(capability.declaration)) return undefined;
  const written = parameter.type && ts.isTypeReferenceNode(parameter.type) ? parameter.type : undefined;
  const isAboutContract =
    ancestryOf(model, capability).includes(contract) || (written && contractNamedBy(model, written) === contract);
  if (!isAboutContract) return undefined;

  const tests = atomsOf(body, true, () => undefined).map(([atom]) => atom);
  const names = tests.flatMap((test) => {
    if (isBinary(test, ts.SyntaxKind.InKeyword)) return ts.isStringLiteralLike(test.left) ? [test.left.text] : [];
    return isBinary(test, ts.SyntaxKind.BarBarToken) ? [] : descendants(test, isAccess).map(accessName);
  });
  // One that asks for a member of the contract itself goes by a flag or a kind.
  if (names.some((name) => membersOf(model, contract).has(name))) return undefined;
  const members = [...membersOf(model, capability).values()].filter(({ name }) => names.includes(name));
  const uses = members.length > 0 ? readsOf(model, declaration).filter((use) => !model.isInTest(use)) : [];
  const asksForKey = tests.some((test) => isBinary(test, ts.SyntaxKind.InKeyword));
  return uses.length > 0 ? { declaration, capability, members, asksForKey, uses } : undefined;
}
