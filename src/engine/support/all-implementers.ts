import { isAdapter } from "../contracts/adapters";
import { type Contract } from "../contracts/contracts";
import { classesImplementing, contractsFulfilledBy, implementerOf, type Implementer } from "../contracts/implementers";
import { cached } from "../program/model";
import { literalsLike } from "./literals";

/** Fakes in tests included. A class contract is its own first implementer. */
export const allImplementersOf = cached((model, contract: Contract): Implementer[] => {
  const literals = literalsLike(model, contract).filter((node) => contractsFulfilledBy(model, node).includes(contract));
  return [...classesImplementing(model, contract), ...literals].map((node) => implementerOf(model, node));
});

/** The implementers that count as evidence. */
export const implementersOf = cached((model, contract: Contract): Implementer[] => {
  const inTest = model.isInTest(contract.declaration);
  return allImplementersOf(model, contract).filter(
    ({ node }) => (inTest || !model.isInTest(node)) && !isAdapter(model, node),
  );
});
