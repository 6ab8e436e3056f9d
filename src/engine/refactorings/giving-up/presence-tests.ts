import ts from "typescript";
import { best, groupBy, unique } from "../../basics/collections";
import { typeReferencesTo } from "../../contracts/clients";
import { ancestryOf, contractsOfType, membersOf, type Contract } from "../../contracts/contracts";
import { elementsOf, ownDeclarations, type ImplementerNode } from "../../contracts/implementers";
import { callersOf } from "../../flow/flow";
import type { Model } from "../../program/model";
import { spellingsInProject } from "../../program/references";
import { indexOf } from "../../syntax/file-index";
import { memberName } from "../../syntax/names";
import { enclosingFunction, unwrap } from "../../syntax/nodes";
import type { Part } from "./parts";

/**
 * The members whose presence a guard tests, of which any one will do. One is enough for the implementers. More are
 * needed for fakes that have just the members which their test uses.
 */
export function witnessesOf(model: Model, part: Part, used: readonly string[]): string[] {
  const witnesses = [
    best(
      groupBy(used, (name) => name),
      ([, own]) => own.length,
    )?.[0] ??
      part.members[0] ??
      "",
  ];
  const holders = model.files.flatMap((file) => {
    const { literals, types } = indexOf(file);
    const classes = model.isInTest(file) ? types.filter(ts.isClassLike) : [];
    return [...unique(used).flatMap((name) => literals.get(name) ?? []), ...classes];
  });
  for (const holder of unique(holders)) {
    const has = (name: string): boolean => ownDeclarations(holder, name).some((own) => !part.deleted.has(own));
    const first = used.find(has);
    if (first && !witnesses.some(has) && mayPassFor(model, holder, part.root)) witnesses.push(first);
  }
  return witnesses;
}

/** Whether a class or literal may be used as a contract that it is not declared to be. */
function mayPassFor(model: Model, holder: ImplementerNode, root: Contract): boolean {
  if (model.isInTest(holder)) return true;
  const expected = ts.isObjectLiteralExpression(holder) ? model.checker.getContextualType(holder) : undefined;
  const names = [...groupBy(elementsOf(holder), memberName).keys()];
  return (
    (!expected ||
      !expected.getSymbol() ||
      ts.isAssertionExpression(holder.parent) ||
      expected.aliasSymbol !== undefined) &&
    names.every((name) => name === undefined || membersOf(model, root).has(name))
  );
}

/** Whether a proxy may stand for the contract. One with only a `get` trap has every member, and `in` finds none. */
export function mayBeProxied(model: Model, root: Contract): boolean {
  const isRoot = (type: ts.Type | undefined): boolean =>
    type !== undefined && contractsOfType(model, type).some((one) => ancestryOf(model, one).includes(root));
  const proxies = spellingsInProject(model, "Proxy")
    .map(({ parent }) => parent)
    .filter(ts.isNewExpression)
    .filter((proxy) => {
      const outer = ts.findAncestor(
        proxy.parent,
        (node) => !ts.isExpression(node.parent) || unwrap(node.parent) !== proxy,
      );
      const types = [proxy, outer ?? proxy].map((node) => model.checker.getTypeAtLocation(node));
      const isUntyped = types.some(({ flags }) => flags & ts.TypeFlags.Any) && model.isInTest(proxy);
      // A function that makes proxies says what they are only where it is called.
      const maker = enclosingFunction(proxy);
      const made = maker ? callersOf(model, maker).calls.map((call) => model.checker.getTypeAtLocation(call)) : [];
      return isUntyped || [...types, ...made, model.checker.getContextualType(proxy)].some(isRoot);
    });
  // `mock<Store>()` and its like make proxies.
  const mocks = typeReferencesTo(model, root).filter(
    (type) => ts.isCallExpression(type.parent) && model.isInTest(type),
  );
  return proxies.length + mocks.length > 0;
}
