import ts from "typescript";
import { isAdapter } from "../../reading/contracts/adapters";
import type { Contract } from "../../reading/contracts/contracts";
import {
  classesImplementing,
  contractsFulfilledBy,
  implementerOf,
  type Implementer,
  type ImplementerNode,
} from "../../reading/contracts/implementers";
import { valuesImplementing } from "../../reading/contracts/value-implementers";
import { kept } from "../../reading/program/kept";
import { cached } from "../../reading/program/model";
import { nameNode } from "../../reading/syntax/names";
import { literalsLike } from "./literals";
import { lacks, supportOf } from "./support";

/** Fakes in tests included. A class contract is its own first implementer. */
export const allImplementersOf = cached((model, contract: Contract): Implementer[] => {
  return implementingNodes(model, contract).map((node) => implementerOf(model, node));
});

const implementingNodes = kept((model, contract: Contract): ImplementerNode[] => [
  ...classesImplementing(model, contract),
  ...literalsLike(model, contract).filter((node) => contractsFulfilledBy(model, node).includes(contract)),
  ...valuesImplementing(model, contract),
]);

/** The implementers that count as evidence: no fakes, and no adapters. */
export const implementersOf = cached((model, contract: Contract): Implementer[] => {
  const inTest = model.isInTest(contract.declaration);
  const all = allImplementersOf(model, contract);
  // A literal that is given more members counts as its variable.
  const names = new Set<ts.Node>(all.map(({ node }) => node).filter(ts.isIdentifier));
  const isExtended = (node: ts.Node): boolean =>
    names.size > 0 && ts.isObjectLiteralExpression(node) && names.has(nameNode(node));
  return all.filter(({ node }) => (inTest || !model.isInTest(node)) && !isAdapter(model, node) && !isExtended(node));
});

/** Those of them that can be instantiated, and that stub a member or do not have it. */
export const concreteLacking = cached((model, contract: Contract, name: string): Implementer[] =>
  implementersOf(model, contract).filter(({ node, abstract }) => !abstract && lacks(supportOf(model, node, name))),
);
