import { isAdapter } from "../contracts/adapters";
import { type Contract } from "../contracts/contracts";
import {
  classesImplementing,
  contractsFulfilledBy,
  ImplementerNode,
  implementerOf,
  type Implementer,
} from "../contracts/implementers";
import { valuesImplementing } from "../contracts/value-implementers";
import { kept } from "../program/kept";
import { cached } from "../program/model";
import { literalsLike } from "./literals";

/** Fakes in tests included. A class contract is its own first implementer. */
export const allImplementersOf = cached((model, contract: Contract): Implementer[] => {
  return implementingNodes(model, contract).map((node) => implementerOf(model, node));
});

const implementingNodes = kept((model, contract: Contract): ImplementerNode[] => [
  ...classesImplementing(model, contract),
  ...literalsLike(model, contract).filter((node) => contractsFulfilledBy(model, node).includes(contract)),
  ...valuesImplementing(model, contract),
]);

/** The implementers that count as evidence. */
export const implementersOf = cached((model, contract: Contract): Implementer[] => {
  const inTest = model.isInTest(contract.declaration);
  return allImplementersOf(model, contract).filter(
    ({ node }) => (inTest || !model.isInTest(node)) && !isAdapter(model, node),
  );
});
