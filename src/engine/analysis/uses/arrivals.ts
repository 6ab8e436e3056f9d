import ts from "typescript";
import { folderOf } from "../../basics/paths";
import { wordsOf } from "../../basics/wording";
import type { Contract } from "../../reading/contracts/contracts";
import { overridesOf, type Implementer } from "../../reading/contracts/implementers";
import type { Model } from "../../reading/program/model";
import { isExported } from "../../reading/program/symbols";
import { displayName } from "../../reading/syntax/names";
import { descendants, equality, isBinary } from "../../reading/syntax/nodes";
import { branchesTo, mentionsValue } from "../flags/known-at-use";
import { implementersOf } from "../support/all-implementers";
import { sourcesOf } from "./sources";

/** Those of the implementers that lack a member which may be the value at one of its uses. */
export function mayArriveAt(
  model: Model,
  contract: Contract,
  lacking: readonly Implementer[],
  value: ts.Expression,
): Implementer[] {
  if (isNarrowedByKind(model, value) || isWrittenForAnother(model, contract, lacking, value)) return [];
  const { possible } = sourcesOf(model, value, isExported);
  return lacking.filter((one) => (possible?.includes(one.node) ?? true) && !hasOwnVersion(model, one, value));
}

/** A `GraphBuilder` that overrides the method around a use keeps `GraphDialect` away from it. */
function hasOwnVersion(model: Model, implementer: Implementer, use: ts.Node): boolean {
  const method = ts.findAncestor(use, ts.isClassElement);
  const overrides = method ? overridesOf(model, method) : [];
  return overrides.some(({ parent }) => isNamedAfter(parent, implementer) && !isNamedAfter(use, implementer));
}

/** Whether the class around a node starts with the word that an implementer's name starts with. */
function isNamedAfter(node: ts.Node, { name }: Implementer): boolean {
  const [word] = wordsOf(name);
  return !!word && !!ts.findAncestor(node, ts.isClassLike)?.name?.text.toLowerCase().startsWith(word);
}

/** Whether a test such as `driver.type === "postgres"` or `!(page instanceof BidiPage)` stands before the use. */
function isNarrowedByKind(model: Model, value: ts.Expression): boolean {
  const asksKind = (test: ts.BinaryExpression): boolean =>
    isBinary(test, ts.SyntaxKind.InstanceOfKeyword) ||
    (equality(test) !== undefined && /\.(type|kind|name|dialect|protocol|platform)$/.test(test.left.getText()));
  return branchesTo(model, value).some(({ test }) =>
    descendants(test, ts.isBinaryExpression).some((part) => asksKind(part) && mentionsValue(model, part.left, value)),
  );
}

/** Code in `cdp/`, beside `CdpPage` and apart from `Page` and `BidiPage`, is written for `CdpPage`. So is a `CdpFrame`. */
function isWrittenForAnother(model: Model, contract: Contract, lacking: readonly Implementer[], use: ts.Node): boolean {
  const isIn = (folder: string, node: ts.Node): boolean => node.getSourceFile().fileName.startsWith(`${folder}/`);
  const others = [contract.declaration, ...lacking.map(({ node }) => node)];
  return implementersOf(model, contract).some((implementer) => {
    const { node, name, abstract } = implementer;
    const [folder, [word = ""]] = [folderOf(node.getSourceFile().fileName), wordsOf(name)];
    const isNamesake =
      isNamedAfter(use, implementer) && !others.some((other) => displayName(other).toLowerCase().includes(word));
    return !abstract && (isNamesake || (isIn(folder, use) && !others.some((other) => isIn(folder, other))));
  });
}
