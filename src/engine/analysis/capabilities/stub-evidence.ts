import { ancestryOf, isClass, type Contract } from "../../reading/contracts/contracts";
import { cached, type Model } from "../../reading/program/model";
import { isIgnored } from "../../reading/syntax/ignore-comments";
import { nameNode } from "../../reading/syntax/names";
import type { Stub } from "../stubs/stubs";
import { implementersOf } from "../support/all-implementers";
import { overridesWithNever } from "../support/deliberate-stubs";
import { isNullObject } from "../support/null-objects";
import { lacks, supportOf } from "../support/support";
import { isInUse } from "../support/templates";
import { breakdownOf, introduces, pendingCapabilities, type Breakdown } from "./capabilities";
import { declaredGroups } from "./declared";

/** The stubs that show a capability to be missing for good, and that are reported at this contract. */
export const stubsAsEvidence = cached((model, { contract, capabilities, core }: Breakdown): Stub[] => {
  const implementers = implementersOf(model, contract);
  const stubs = new Set<Stub>();
  for (const name of capabilities.flatMap(({ members, optional }) => (optional ? [] : members))) {
    const cells = implementers.map(({ node }) => supportOf(model, node, name));
    const works = cells.some((cell) => !lacks(cell) && !cell.deferred);
    // A base class's default says something only where one subclass overrides it and another does not.
    const varies = (): boolean =>
      works && implementers.some(({ node }, row) => cells[row]?.stub?.unfinished === false && isInUse(model, node));
    for (const { stub, deferred } of cells) {
      if (!stub || deferred || stub.unfinished || stubs.has(stub) || !isResponsibleFor(model, contract, stub)) continue;
      // A default named `_member` is a hook for subclasses, and promises nothing to clients.
      if (overridesWithNever(model, stub) || (stub.contracts.length === 0 && name.startsWith("_"))) continue;
      // Where a null object stubs all that there is, no split would leave it anything.
      if (core.length === 0 && isNullObject(model, stub.owner)) continue;
      if (!isIgnored(nameNode(stub.declaration), "throwing-stub") && (stub.kind !== "default" || varies()))
        stubs.add(stub);
    }
  }
  return [...stubs];
});

/** That is the contract which brings the member in, unless it is one whole capability of a combination. */
function isResponsibleFor(model: Model, contract: Contract, stub: Stub): boolean {
  const source = ancestryOf(model, contract).find((base) => introduces(model, base, stub.name));
  if (!source || !model.owns(source.declaration)) return false;
  const combination = stub.contracts.findLast(
    (one) => one !== source && ancestryOf(model, one).includes(source) && isCombination(model, one),
  );
  const isWhole = (): boolean => pendingCapabilities(model, breakdownOf(model, source)).length === 0;
  return contract === (combination && !isClass(source) && isWhole() ? combination : source);
}

function isCombination(model: Model, contract: Contract): boolean {
  return model.owns(contract.declaration) && (isClass(contract) || declaredGroups(model, contract).length > 0);
}
