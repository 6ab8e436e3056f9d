import { unique } from "../../basics/collections";
import { contractOfClass, isMethod, publicMembersOf } from "../../reading/contracts/contracts";
import { contractsFulfilledBy, type ImplementerNode } from "../../reading/contracts/implementers";
import { cached } from "../../reading/program/model";
import { isMarkedAbstract } from "../../reading/syntax/declarations";
import { supportOf } from "./support";

/** Whether an implementer implements nothing: every method that its contracts promise is a stub or a noop. */
export const isNullObject = cached((model, node: ImplementerNode): boolean => {
  const contracts = contractsFulfilledBy(model, node);
  if (contracts.length === 0 || isMarkedAbstract(node)) return false;
  const own = contractOfClass(model, node);
  const members = [...contracts, ...(own ? [own] : [])].flatMap((contract) => publicMembersOf(model, contract));
  const methods = unique(members.filter((member) => isMethod(model, member)).map(({ name }) => name));
  const isIdle = (name: string): boolean => {
    const { level, deferred } = supportOf(model, node, name);
    return level !== "implemented" && level !== "conditional" && !deferred;
  };
  return methods.length > 0 && methods.every(isIdle);
});
