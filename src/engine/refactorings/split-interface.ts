import { breakdownOf } from "../analysis/capabilities/capabilities";
import { contractAt } from "../analysis/uses/cursor";
import type { Place, Refactoring } from "../editing/refactoring-steps/refactoring";
import { isDueForSplit, oversizedIn, split, splitAsChosen, splitObstacle } from "../editing/splitting";
import { contractOf, isContractDeclaration, type Contract } from "../reading/contracts/contracts";
import type { Model } from "../reading/program/model";

export const splitInterface: Refactoring = {
  id: "split-interface",
  title: "Split interface by capability",
  target: "an interface, an object type alias or a base class",
  manual: {
    details:
      "Gives each capability an interface of its own, and keeps the old name as their combination. With no stubs it splits by section comments, else by the members' nouns, else by which clients use what. Members that fall in no part stay on the old name. An alias is split into aliases. A class keeps its members and implements the new interfaces. Optional methods stay optional, and are required in their capability.",
    target: "Stream",
  },
  at(model, node, asked) {
    const contract = contractAt(model, node);
    return contract && (asked || isDueForSplit(model, contract)) ? [placeOf(model, contract)] : [];
  },
  everywhere: (model, file) => oversizedIn(model, file).map((contract) => placeOf(model, contract)),
  takesCapabilities: true,
  newNamesAt(model, node) {
    const contract = isContractDeclaration(node) && contractOf(model, node);
    const capabilities = contract ? breakdownOf(model, contract).capabilities : [];
    return capabilities.flatMap(({ name, declared }) => (declared ? [] : [name]));
  },
  perform: (run, nodes, { capabilities }) =>
    run.attempt(nodes, capabilities ? (draft, chosen) => splitAsChosen(draft, chosen, capabilities) : split),
};

function placeOf(model: Model, contract: Contract): Place {
  return { node: contract.declaration, refusal: splitObstacle(model, contract) };
}
