import type ts from "typescript";
import { oversized } from "../../analysis/capabilities/oversized";
import { stubsIn, type Stub } from "../../analysis/stubs/stubs";
import { implementersOf } from "../../analysis/support/all-implementers";
import { projectStubs } from "../../analysis/support/clues";
import { ancestryOf, contractsIn, isClass, subtypesOf, type Contract } from "../../reading/contracts/contracts";
import { cached, type Model } from "../../reading/program/model";
import { packageOf, type Package } from "../../reading/program/packages";
import { introducerOf, isSparedNullObject } from "./stub-obstacles";

/** The stubs under a contract, under its bases and subtypes, and under the other parts of a combination. */
export const stubsOfFamily = cached((model, contract: Contract): Stub[] => {
  const below = [contract, ...subtypesOf(model, contract)];
  const combinations = below.filter((type) => type === contract || !isClass(type));
  const family = new Set([...below, ...combinations.flatMap((type) => ancestryOf(model, type))]);
  const packageWith = ({ declaration }: Contract): Package => packageOf(model, declaration.getSourceFile());
  // A default that a class introduces does not belong to its interfaces, or to its base in another package.
  const isSeparate = (root: Contract): boolean =>
    root !== contract &&
    isClass(root) &&
    (!isClass(contract) || (below.includes(root) && packageWith(root) !== packageWith(contract)));
  const all = model.isInTest(contract.declaration)
    ? stubsIn(model, contract.declaration.getSourceFile())
    : projectStubs(model);
  return all.filter(({ owner, name }) => {
    const root = introducerOf(model, owner, name);
    if (!root || !family.has(root) || isSeparate(root)) return false;
    // For a dependency's interface, only the stubs of this contract's own implementers count.
    return model.canEdit(root.declaration) || implementersOf(model, contract).some(({ node }) => node === owner);
  });
});

/** The contracts in a file that `--all` migrates. A lone "not implemented" is only unfinished work. */
export function dueIn(model: Model, file: ts.SourceFile): Contract[] {
  return contractsIn(model, file).filter(
    (contract) =>
      contract.declaration.getSourceFile() === file &&
      (oversized(model, contract) ?? stubbedRoots(model).has(contract)),
  );
}

const stubbedRoots = cached(
  (model) =>
    new Set(
      projectStubs(model)
        .filter((stub) => stub.kind !== "todo" && !isSparedNullObject(model, stub.owner))
        .map(({ owner, name }) => introducerOf(model, owner, name)),
    ),
);
